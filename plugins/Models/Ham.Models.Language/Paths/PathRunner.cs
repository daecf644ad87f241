namespace Ham.Models.Language;

/// <summary>Fills the values of one shock, for some periods of all lanes.</summary>
internal delegate void ShockSource(Variable shock, Span<double> values);

/// <summary>Simulates paths side by side, a block of periods at a time. It allocates only when constructed, and belongs to one thread.</summary>
internal sealed class PathRunner
{
    /// <summary>The values of one variable in a block: few enough that a block stays in the fastest cache.</summary>
    private const int BlockValues = 1024;

    private readonly PathPlan plan;
    private readonly Workspace memory;
    private readonly CompiledKernel start, step;
    private readonly ArrayPathSteps? arrays;
    private readonly int lanes;
    private readonly Sample? sample;
    private readonly DataColumns? data;
    private readonly IRows? aggregates;
    private readonly KeyValuePair<Variable, int>[] lagged;
    private int periodsInBlock;

    /// <param name="lanes">The number of paths: 1, or a multiple of the widest vector.</param>
    /// <param name="aggregates">Computes the plan's aggregates on <paramref name="sample"/>.</param>
    public PathRunner(PathPlan plan, int lanes, int width, Sample? sample, IRows? aggregates, PeriodPlan? arrayPlan = null)
    {
        (this.plan, this.lanes, this.sample, this.aggregates) = (plan, lanes, sample, aggregates);
        BlockPeriods = Math.Max(1, BlockValues / lanes);
        memory = new Workspace(plan.Layout, BlockPeriods, lanes);
        lagged = [.. plan.Layout.Margins.Where(margin => margin.Value > 0)];
        data = sample is null ? null : new DataColumns(sample, deepestLag: 0);
        arrays = arrayPlan is null ? null : new ArrayPathSteps(plan, arrayPlan, memory);
        (start, step) = (plan.Start.Interpreted(), plan.Step.Compiled(Math.Min(lanes, width), lanes));
    }

    public int Lanes => lanes;

    /// <summary>The most periods that one <see cref="Advance"/> takes.</summary>
    public int BlockPeriods { get; }

    /// <summary>Whether a series that the paths replay moves. A constant, such as the mean price in place of a fundamental, does not.</summary>
    public bool ReplaysData => sample is not null && plan.Replayed.Exists(
        variable => Enumerable.Range(1, sample.Length - 1).Any(period => Replay(variable, period) != Replay(variable, 0)));

    /// <summary>Whether data that have run out are replayed backwards, which spares them the leap to their first row.</summary>
    public bool TurnsAtEnds { get; set; }

    /// <summary>A kept variable in the periods of the last <see cref="Advance"/>, the lanes of each period together.</summary>
    public ReadOnlySpan<double> this[Variable variable] => memory.Rows(variable, 0, periodsInBlock);

    public static ShockSource ShocksFrom(SeededRandom seed)
    {
        var random = new BulkRandom(seed);
        return (shock, values) => Draw(random, shock, values);
    }

    public static void Draw(IShocks source, Variable shock, Span<double> values)
    {
        if (shock.Kind == VariableKind.NormalShock)
        {
            source.Normal(values);
        }
        else
        {
            source.Uniform(values);
        }
    }

    /// <summary>Goes back to before the first period.</summary>
    public void Start(ReadOnlySpan<double> theta, ShockSource shocks)
    {
        theta.CopyTo(memory.Registers);
        aggregates?.Evaluate(theta);
        for (var i = 0; aggregates is not null && i < plan.AggregateRegisters.Length; i++)
        {
            memory.Registers[plan.AggregateRegisters[i]] = aggregates[i][0];
        }

        foreach (var (variable, register) in plan.FirstValues)
        {
            memory.Registers[register] = Replay(variable, 0);
        }

        plan.StartShocks.ForEach(shock => shocks(shock, memory.Rows(shock, 0, 1)));
        memory.Run(start, lanes);
        arrays?.Start(shocks);
        foreach (var variable in plan.Kept)
        {
            for (var lag = 2; lag <= plan.Layout.Margins[variable]; lag++)
            {
                memory.Rows(variable, -1, 1).CopyTo(memory.Rows(variable, -lag, 1));
            }
        }

        plan.Replayed.ForEach(variable => memory.Margin(variable).Fill(Replay(variable, 0)));
        periodsInBlock = 0;
    }

    /// <summary>Takes the next periods, the first of which has the number <paramref name="period"/>. Negative ones are the warm-up.</summary>
    public void Advance(int period, int count, ShockSource shocks)
    {
        foreach (var (variable, margin) in lagged)
        {
            memory.Rows(variable, periodsInBlock - margin, margin).CopyTo(memory.Rows(variable, -margin, margin));
        }

        foreach (var variable in plan.Replayed)
        {
            for (var t = 0; t < count; t++)
            {
                memory.Rows(variable, t, 1).Fill(Replay(variable, period + t));
            }
        }

        foreach (var shock in plan.StepShocks)
        {
            shocks(shock, memory.Rows(shock, 0, count));
        }

        TakePeriods(count, shocks);
        periodsInBlock = count;
    }

    /// <summary>A kept variable's values before the block, from the earliest.</summary>
    public Span<double> Past(Variable variable) => memory.Margin(variable);

    /// <summary>Takes the block's first period again, from whatever has been written to <see cref="Past"/>.</summary>
    public void RepeatPeriod() => TakePeriods(1, (_, values) => values.Clear());

    /// <summary>The data stays at its first value during the warm-up. Without data it is zero.</summary>
    public double Replay(Variable variable, int period) => data?.At(new Column(variable, IsLagged: false), RowOf(Math.Max(0, period))) ?? 0;

    private void TakePeriods(int count, ShockSource shocks)
    {
        if (arrays is null)
        {
            memory.Run(step, count * lanes);
        }
        else
        {
            arrays.Advance(count, shocks);
        }
    }

    private int RowOf(int period) => TurnsAtEnds ? ReplayedData.RowOf(period, sample!.Length) : period % sample!.Length;
}
