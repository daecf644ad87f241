namespace Ham.Models.Language;

/// <summary>Runs a <see cref="ProcessPlan"/> with paths for the lanes of its kernels, in the caller's memory.</summary>
internal sealed class VectorProcess : FileProcess
{
    private readonly ProcessKernels kernels;
    private readonly Workspace memory;
    private readonly LaneAggregates aggregates, startAggregates;
    private readonly KeyValuePair<Node, int>[] reads;
    private readonly int lanes;

    /// <summary>The matrix that each slot points into, which must outlive the kernel's run.</summary>
    private readonly SeriesMatrix?[] pointedTo;

    public VectorProcess(CompiledModel model, Sample sample, int lanes)
        : base(model, sample, lanes)
    {
        kernels = model.Plan($"{Purpose}: kernels", () => new ProcessKernels(Plan, Theta.Count));
        (this.lanes, reads) = (lanes, [.. kernels.Data]);
        (memory, pointedTo) = (new Workspace(kernels.Layout, rows: 1, lanes), new SeriesMatrix[kernels.Layout.Slots.Count()]);
        aggregates = new LaneAggregates(model, $"{Purpose}: means", [.. kernels.Aggregates.Keys], sample, lanes);
        startAggregates = new LaneAggregates(model, $"{Purpose}: means at the start", [.. kernels.StartAggregates.Keys], sample, lanes);
        Point(kernels.Parameters, Theta);
        Point(kernels.NewShocks, NewShocks);
        Point(kernels.Errors, Errors);
    }

    public override void Start(SeriesMatrix state, IShocks shocks)
    {
        startAggregates.Evaluate(Theta);
        Point([.. kernels.StartAggregates.Values], startAggregates.Values);
        Load([.. kernels.StartData], row: 0);
        foreach (var shock in kernels.StartShocks)
        {
            shocks.Normal(memory[shock]);
        }

        Point(kernels.After, state);
        Run(kernels.Start);
    }

    public override void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default)
    {
        Prepare(row, before, after, shocks, values);
        if (impulse.Size == 0)
        {
            Run(kernels.Step);
            return;
        }

        memory.Registers[kernels.Rises[impulse.Law]] = impulse.Size;
        Run(kernels.Raise);
        Point(kernels.Shocks, NewShocks);
        Run(kernels.Step);
        memory.Registers[kernels.Rises[impulse.Law]] = 0;
    }

    public override void Weigh(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        Prepare(row, before, after, shocks, values);
        Point(kernels.LogDensity, logDensity);
        Run(kernels.Weigh);
    }

    protected override void Infer(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        Prepare(row, before, after, shocks, values);
        Point(kernels.LogDensity, logDensity);
        Run(kernels.Follow);
    }

    protected override void Settle()
    {
        aggregates.Evaluate(Theta);
        Point([.. kernels.Aggregates.Values], aggregates.Values);
        Run(kernels.Settle);
    }

    private void Run(Kernel kernel)
    {
        if (!kernel.IsEmpty)
        {
            memory.Run(kernel.Compiled(Model.Width), lanes);
        }
    }

    private void Prepare(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values)
    {
        Load(reads, row);
        memory.Registers[kernels.InSample] = row < Rows ? 1 : 0;
        Point(kernels.Before, before);
        Point(kernels.After, after);
        Point(kernels.Shocks, shocks);
        Point(kernels.Values, values);
    }

    private void Load(KeyValuePair<Node, int>[] registers, int row)
    {
        foreach (var (read, register) in registers)
        {
            memory.Registers[register] = Data.At(read, row);
        }
    }

    /// <summary>Kernels check no bounds, so the matrix is checked here.</summary>
    private void Point(int[] slots, SeriesMatrix matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, lanes);
        for (var i = 0; i < slots.Length; i++)
        {
            memory.Point(slots[i], ref matrix.Start(i));
            pointedTo[slots[i]] = matrix;
        }
    }
}
