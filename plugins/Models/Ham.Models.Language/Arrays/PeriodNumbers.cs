namespace Ham.Models.Language;

/// <summary>Fills a <see cref="PeriodPlan"/>'s parameters, aggregates and T. Without data, an aggregate is zero. It belongs to one thread.</summary>
internal sealed class PeriodNumbers
{
    private readonly PeriodPlan plan;
    private readonly double[] known;

    public PeriodNumbers(CompiledModel model, string purpose, PeriodPlan plan, Sample? sample, bool withGradient = false)
    {
        this.plan = plan;
        RowMean? MeanOf(Node read, int place) =>
            read.IsAggregate && sample is not null ? new(model, $"mean {place} of {purpose}", read, sample, withGradient) : null;
        Means = [.. plan.Numbers.Select((number, place) => MeanOf(number.Read, place))];
        var count = sample?.Calibration.CountedRows(model.Equations.BurnIn) ?? 0;
        known = Array.ConvertAll(plan.Numbers, number => number.Read.Op == Op.Count ? count : 0.0);
    }

    /// <summary>For each of the plan's numbers, what computes it if it is an aggregate.</summary>
    public RowMean?[] Means { get; }

    /// <summary>Computes the aggregates, at the whole sample's parameters.</summary>
    public void TakeMeans(ReadOnlySpan<double> theta)
    {
        for (var i = 0; i < known.Length; i++)
        {
            known[i] = Means[i]?.At(theta) ?? known[i];
        }
    }

    /// <summary>Writes the numbers at one group's parameters, and then computes what no period changes.</summary>
    public void Load(CellMemory memory, ReadOnlySpan<double> own)
    {
        for (var i = 0; i < known.Length; i++)
        {
            var (read, cell) = plan.Numbers[i];
            memory[cell][0] = read.Op == Op.Parameter ? own[read.Index] : known[i];
        }

        plan.Prepare.Run(memory);
    }
}
