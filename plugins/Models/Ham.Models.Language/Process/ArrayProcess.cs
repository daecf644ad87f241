using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>
/// Runs a <see cref="ProcessPlan"/> with long arrays, one lane at a time. A law with a shock for each element takes the lane's
/// one shock as their seed, so that two futures which share it share them all.
/// </summary>
internal sealed class ArrayProcess : FileProcess
{
    private readonly ProcessPrograms programs;
    private readonly CellMemory memory;
    private readonly LaneAggregates aggregates;

    /// <summary>The seed that each of <see cref="ProcessPrograms.ArrayShocks"/> was last drawn from.</summary>
    private readonly long?[] seeds;

    public ArrayProcess(CompiledModel model, Sample sample, int lanes)
        : base(model, sample, lanes)
    {
        programs = model.Plan($"{Purpose}: programs", () => new ProcessPrograms(Plan, model.Width));
        (memory, seeds) = (new CellMemory(programs.Cells), new long?[programs.ArrayShocks.Length]);
        aggregates = new LaneAggregates(model, $"{Purpose}: means", [.. programs.Aggregates.Select(mean => mean.Read)], sample, lanes);
    }

    public override int Elements => programs.Cells.All.Max(cell => cell.Length);

    public override void Start(SeriesMatrix state, IShocks shocks)
    {
        Array.ForEach(programs.StartData, input => memory[input.Cell][0] = Data.At(input.Read, row: 0));
        for (var lane = 0; lane < state.Length; lane++)
        {
            LoadNumbers(lane);
            Array.ForEach(programs.StartShocks, shock => shocks.Normal(memory[shock.Cell]));
            programs.Start.Run(memory);
            Store(programs.After, state, lane);
        }
    }

    public override void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default)
    {
        var isRaised = impulse.Size != 0;
        for (var law = 0; law < programs.Rises.Length; law++)
        {
            memory[programs.Rises[law]][0] = law == impulse.Law ? impulse.Size : 0;
        }

        InEachLane(row, before, after, shocks, lane =>
        {
            if (isRaised)
            {
                programs.Raise.Run(memory);
                Store(programs.NewShocks, NewShocks, lane);
                Load(programs.Shocks, NewShocks, lane);
            }

            programs.Step.Run(memory);
            Store(programs.Values, values, lane);
        });
        Array.ForEach(programs.Rises, rise => memory[rise].Clear());
    }

    public override void Weigh(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity) =>
        InEachLane(row, before, after, shocks, lane =>
        {
            programs.Weigh.Run(memory);
            Store(programs.LogDensity, logDensity, lane);
        });

    protected override void Infer(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity) =>
        InEachLane(row, before, after, shocks, lane =>
        {
            programs.Follow.Run(memory);
            Store(programs.Values, values, lane);
            Store(programs.NewShocks, NewShocks, lane);
            Store(programs.Errors, Errors, lane);
            Store(programs.LogDensity, logDensity, lane);
        });

    protected override void Settle() => aggregates.Evaluate(Theta);

    private void InEachLane(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, Action<int> run)
    {
        Array.ForEach(programs.Data, input => memory[input.Cell][0] = Data.At(input.Read, row));
        memory[programs.InSample][0] = row < Rows ? 1 : 0;
        for (var lane = 0; lane < before.Length; lane++)
        {
            LoadNumbers(lane);
            Load(programs.Before, before, lane);
            Load(programs.Shocks, shocks, lane);
            DrawElements(shocks, lane);
            run(lane);
            Store(programs.After, after, lane);
        }
    }

    private void DrawElements(SeriesMatrix shocks, int lane)
    {
        for (var i = 0; i < seeds.Length; i++)
        {
            var (law, cell) = programs.ArrayShocks[i];
            var seed = BitConverter.DoubleToInt64Bits(shocks[law][lane]);
            if (seeds[i] != seed)
            {
                seeds[i] = seed;
                new BulkRandom(new SeededRandom(seed)).Normal(memory[cell]);
            }
        }
    }

    private void LoadNumbers(int lane)
    {
        foreach (var (read, cell) in programs.Parameters)
        {
            memory[cell][0] = Theta[read.Index][lane];
        }

        for (var i = 0; i < programs.Aggregates.Length; i++)
        {
            memory[programs.Aggregates[i].Cell][0] = aggregates.Values[i][lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Cell[] cells, SeriesMatrix source, int lane)
    {
        var series = 0;
        foreach (var cell in cells)
        {
            foreach (ref var value in memory[cell])
            {
                value = source[series++][lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Cell[] cells, SeriesMatrix target, int lane)
    {
        var series = 0;
        foreach (var cell in cells)
        {
            foreach (var value in memory[cell])
            {
                target[series++][lane] = value;
            }
        }
    }
}
