namespace Ham.Models.Language;

/// <summary>The data that a <see cref="PeriodPlan"/> reads down one time series. The shocks are left to the caller.</summary>
internal sealed class InputColumns
{
    private readonly (Cell Cell, double[] Values)[] columns;
    private readonly (Cell Cell, double Value)[] atStart;

    public InputColumns(PeriodPlan plan, Sample rows)
    {
        static bool IsData((Node Read, Cell _) input) => input.Read.Variable!.IsData;
        var data = new DataColumns(rows, plan.Inputs.Concat(plan.StartInputs).Select(input => input.Read.Lag).DefaultIfEmpty().Max());
        double[] ColumnOf(Node read) => [.. Enumerable.Range(0, rows.Length).Select(row => data.At(read, row))];
        columns = [.. plan.Inputs.Where(IsData).Select(input => (input.Cell, ColumnOf(input.Read)))];
        atStart = [.. plan.StartInputs.Where(IsData).Select(input => (input.Cell, data.At(input.Read, 0)))];
    }

    public void LoadStart(CellMemory memory)
    {
        foreach (var (cell, value) in atStart)
        {
            memory[cell][0] = value;
        }
    }

    public void Load(CellMemory memory, int row)
    {
        foreach (var (cell, values) in columns)
        {
            memory[cell][0] = values[row];
        }
    }
}
