namespace Ham.Models.Language;

/// <summary>What a process reads of one group's data, in the sample's rows and after them. It belongs to one thread.</summary>
internal sealed class ProcessData
{
    private readonly Sample sample;
    private readonly DataColumns inSample;

    /// <summary>The outside series that a step reads, by the least lag at which it reads them.</summary>
    private readonly ILookup<int, string> outside;

    private DataColumns? later;
    private int laterAsked, laterLength;

    public ProcessData(ProcessPlan plan, Sample sample)
    {
        this.sample = sample;
        Node[] stepped = [.. plan.Step.State, .. plan.Step.Values, .. plan.Raised];
        var follow = plan.Follow;
        var read = Dependencies.InPeriod([.. stepped, .. plan.Start, .. follow.Shocks, .. follow.Period.State, .. follow.Period.Values]);
        inSample = new DataColumns(sample, read.Where(node => node.Op == Op.Variable).Select(node => node.Lag).DefaultIfEmpty(0).Max());
        outside = Dependencies.InPeriod(stepped)
            .Where(node => plan.IsData(node) && node.Variable!.Kind is VariableKind.Series or VariableKind.Dividend && !plan.Makes(node.Variable))
            .GroupBy(node => node.Variable!.Kind == VariableKind.Dividend ? "the dividend" : node.Variable.Name)
            .ToLookup(reads => reads.Min(node => node.Lag), reads => reads.Key);
    }

    public string? RefuseRow(int row) =>
        outside.Select(names => LaterData.Refuse(sample, [.. names], row - names.Key)).FirstOrDefault(refusal => refusal is not null);

    /// <summary>After the sample the removed trend goes on, an outside series is the file's, and the fundamental keeps its last value.</summary>
    public double At(Node read, int row)
    {
        var (variable, beyond) = (read.Variable!, row - read.Lag - sample.Length);
        if (row < sample.Length || variable.Kind == VariableKind.RemovedTrend)
        {
            return inSample.At(read, row);
        }

        var column = new Column(variable, IsLagged: false);
        if (beyond < 0 || variable.Kind is not (VariableKind.Series or VariableKind.Dividend))
        {
            return inSample.At(column, Math.Min(row - read.Lag, sample.Length - 1));
        }

        if (beyond >= laterAsked)
        {
            var rows = sample.After(laterAsked = 2 * (beyond + 1));
            (later, laterLength) = rows is null ? (null, 0) : (new DataColumns(rows, deepestLag: 0), rows.Length);
        }

        return beyond < laterLength ? later!.At(column, beyond) : double.NaN;
    }
}
