namespace Ham.Models.Language;

/// <summary>Runs a <see cref="ParticlePlan"/> on one sample, in the filter's own memory. It belongs to one thread.</summary>
internal sealed class ParticleStep : IParticleStep
{
    private readonly ParticlePlan plan;
    private readonly Workspace memory;
    private readonly int particles, width;
    private readonly CarriedValue[] carried;
    private readonly Variable[] stepShocks;
    private readonly (int Register, double[] Values)[] columns;
    private readonly int[] aggregateRegisters;
    private readonly IRows? aggregates;
    private readonly UndefinedParticles undefined;

    public ParticleStep(CompiledModel model, Sample sample, int particles, Guidance? guidance = null)
    {
        var purpose = guidance is null ? "particles" : "guided particles";
        plan = model.Plan(purpose, () => new ParticlePlan(model.Equations, model.Parameters.Count, guidance));
        (this.particles, width, BurnIn) = (particles, model.Width, model.Equations.BurnIn);
        (carried, stepShocks) = ([.. plan.Carried], [.. plan.StepShocks]);
        memory = new Workspace(plan.Layout, rows: 1, particles);
        undefined = new UndefinedParticles(plan, memory, model.Equations.Source.Name, sample);

        var isSeries = plan.FromData.ToLookup(read => read.Key.IsSeries);
        var data = new DataColumns(sample, isSeries[true].Select(read => read.Key.Lag).DefaultIfEmpty(0).Max());
        columns = [.. isSeries[true].Select(read => (read.Value, Enumerable.Range(0, sample.Length).Select(row => data.At(read.Key, row)).ToArray()))];
        aggregateRegisters = [.. isSeries[false].Select(read => read.Value)];
        aggregates = aggregateRegisters.Length == 0 ? null : model.Rows("aggregates of the filter", () => isSeries[false].Select(read => read.Key), sample);
    }

    public int StateCount => carried.Length;

    public int BurnIn { get; }

    public IReadOnlyList<string> OutputNames => plan.OutputNames;

    public IReadOnlyList<string> EquationNames => plan.EquationNames;

    public int DrawCount => plan.DrawSlots.Length;

    public string? FirstUndefined { get; private set; }

    private CompiledKernel Plain => field ??= plan.Step.Compiled(width);

    private SeriesMatrix Unwanted => field ??= new(1, particles);

    public void Start(ReadOnlySpan<double> theta, SeriesMatrix state, IShocks shocks)
    {
        FirstUndefined = null;
        theta.CopyTo(memory.Registers);
        aggregates?.Evaluate(theta);
        for (var i = 0; i < aggregateRegisters.Length; i++)
        {
            memory.Registers[aggregateRegisters[i]] = aggregates![i][0];
        }

        Prepare(0, state, state);
        Draw([.. plan.StartShocks], shocks);
        memory.Run(plan.Start.Compiled(width), particles);
        GC.KeepAlive(state);
    }

    public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix logWeights, IShocks shocks, SeriesMatrix? outputs)
    {
        if (outputs is not null && row == 0)
        {
            FirstUndefined = undefined.AtStart(before);
        }

        Prepare(row, before, after);
        Draw(stepShocks, shocks);
        PointResults(logWeights, outputs);
        memory.Run(outputs is null ? Plain : plan.StepWithOutputs.Compiled(width), particles);
        if (outputs is not null)
        {
            FirstUndefined ??= undefined.InStep(row, before, after, row < BurnIn ? [] : logWeights[0], outputs);
        }

        GC.KeepAlive(before);
        GC.KeepAlive(after);
        GC.KeepAlive(logWeights);
        GC.KeepAlive(outputs);
    }

    public void Replay(int row, SeriesMatrix before, SeriesMatrix draws, SeriesMatrix after, SeriesMatrix logWeights, SeriesMatrix outputs)
    {
        Prepare(row, before, after);
        PointResults(logWeights, outputs);
        for (var i = 0; i < plan.DrawSlots.Length; i++)
        {
            Point(plan.DrawSlots[i], draws, i);
        }

        memory.Run(plan.Replay!.Compiled(width), particles);
        GC.KeepAlive(before);
        GC.KeepAlive(draws);
        GC.KeepAlive(after);
        GC.KeepAlive(logWeights);
        GC.KeepAlive(outputs);
    }

    private void PointResults(SeriesMatrix logWeights, SeriesMatrix? outputs)
    {
        Point(plan.WeightSlot, logWeights, 0);
        for (var i = 0; outputs is not null && i < plan.OutputSlots.Length; i++)
        {
            // A caller that knows only of the named outputs has no room for the rest.
            Point(plan.OutputSlots[i], i < outputs.Count ? outputs : Unwanted, i < outputs.Count ? i : 0);
        }
    }

    private void Prepare(int row, SeriesMatrix before, SeriesMatrix after)
    {
        memory.Registers[plan.CountsRegister] = row < BurnIn ? 0 : 1;
        foreach (var (register, values) in columns)
        {
            memory.Registers[register] = values[row];
        }

        for (var i = 0; i < carried.Length; i++)
        {
            Point(carried[i].Before, before, i);
            Point(carried[i].After, after, i);
        }
    }

    private void Draw(Variable[] drawn, IShocks shocks)
    {
        foreach (var shock in drawn)
        {
            PathRunner.Draw(shocks, shock, memory[shock]);
        }
    }

    /// <summary>Kernels check no bounds, so the matrix is checked here.</summary>
    private void Point(int slot, SeriesMatrix matrix, int series)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, particles);
        memory.Point(slot, ref matrix.Start(series));
    }
}
