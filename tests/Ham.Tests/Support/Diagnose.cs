namespace Ham.Tests;

internal static class Diagnose
{
    public static Findings Sample(string entry, Sample sample)
    {
        var diagnostic = Studies.Bind($"{{models: [full], estimators: [xmm], diagnostics: [{entry}]}}").Samples[0].Diagnostics[0];
        return ((ISampleDiagnostic)diagnostic.Diagnostic).Run(sample, [], diagnostic.Options, Studies.Context);
    }

    /// <summary>A monthly sample from 1900 whose price and return are <paramref name="y"/>, and whose fundamental is <paramref name="x"/> or else y.</summary>
    public static Sample Series(double[] y, double[]? x = null) => new()
    {
        Dates = [.. y.Select((_, t) => new DateOnly(1900, 1, 1).AddMonths(t))],
        Price = [.. y],
        LaggedPrice = [.. y],
        Return = [.. y],
        Trend = [.. y],
        Fundamental = [.. x ?? y],
        LaggedFundamental = [.. x ?? y],
    };

    public static double Number(this Table table, string row, string column) => table.Cell(row, column).Number!.Value;

    public static Cell Cell(this Table table, string row, string column) => table.Rows.First(cells => cells[0].Text == row)[table.Columns.ToList().IndexOf(column)];
}
