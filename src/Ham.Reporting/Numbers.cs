namespace Ham.Reporting;

/// <summary>Numbers as a reader wants them. Files for programs keep every digit instead.</summary>
internal static class Numbers
{
    public const string Missing = "n/a";

    /// <summary>Four decimals below 1 and three from there, as in the paper, with exponents only at the extremes.</summary>
    public static string Show(double value) => Math.Abs(value) switch
    {
        _ when !double.IsFinite(value) => Missing,
        0 => "0",
        < 0.0001 or >= 1e7 => $"{value:0.0e+0}",
        < 0.001 => $"{value:F5}",
        < 1 => $"{value:F4}",
        < 1000 => $"{value:F3}",
        _ => $"{value:F1}",
    };

    /// <summary>A cell of a table. A column of whole numbers has no decimals, a p-value is shown as such, and a printed figure gains no digit.</summary>
    public static Func<Cell, string> Column(Table table, int column)
    {
        var whole = table.Rows.All(row => row[column].Number is not { } number || (double.IsInteger(number) && Math.Abs(number) < 1e15));
        return cell => cell.Number is not { } number ? cell.Text ?? ""
            : table.Columns[column].EndsWith("p-value", StringComparison.Ordinal) ? PValue(number)
            : table.Columns[column] == "printed" ? $"{number:0.000###}"
            : whole ? $"{number:F0}"
            : Show(number);
    }

    public static bool IsNumeric(Table table, int column) => table.Rows.Any(row => row[column].Number is not null);

    public static string Statistic(double value) => double.IsFinite(value) ? $"{value:F3}" : Missing;

    public static string PValue(double? value) => value switch
    {
        null or double.NaN => Missing,
        < 0.001 => "<0.001",
        _ => $"{value:F3}",
    };
}
