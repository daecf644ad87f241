namespace Ham.Models.Language;

/// <summary>
/// Takes one path's periods where the model has long arrays. The single numbers stay in the path's workspace, as for any model,
/// and the arrays keep only their lags. It belongs to one thread.
/// </summary>
internal sealed class ArrayPathSteps
{
    private readonly PeriodPlan plan;
    private readonly Workspace path;
    private readonly CellMemory memory;
    private readonly (int Register, Cell Cell)[] registers;
    private readonly (int Position, Cell Cell)[] reads, startReads, writes, startWrites;
    private readonly (Variable Shock, Cell Cell)[] shocks, startShocks;

    public ArrayPathSteps(PathPlan paths, PeriodPlan plan, Workspace path)
    {
        (this.plan, this.path, memory) = (plan, path, new CellMemory(plan.Cells));
        (int, Cell) Position(Variable variable, int lag, Cell cell) => (path.RegionOf(variable).Start - lag, cell);
        (int, Cell)[] Reads(IEnumerable<(Node Read, Cell Cell)> inputs) =>
            [.. inputs.Where(input => input.Cell.Axis is null).Select(input => Position(input.Read.Variable!, input.Read.Lag, input.Cell))];
        static (Variable, Cell)[] Shocks(IEnumerable<(Node Read, Cell Cell)> inputs) =>
            [.. inputs.Where(input => input.Cell.Axis is not null).Select(input => (input.Read.Variable!, input.Cell))];

        var isFirstValue = plan.StartInputs.ToLookup(input => input.Read.Variable!.IsData);
        registers =
        [
            .. plan.Numbers.Select(number => (paths.Layout.Register(number.Read), number.Cell)),
            .. isFirstValue[true].Select(input => (paths.FirstValues[input.Read.Variable!], input.Cell)),
        ];
        (reads, startReads) = (Reads(plan.Inputs), Reads(isFirstValue[false]));
        (shocks, startShocks) = (Shocks(plan.Inputs), Shocks(plan.StartInputs));
        writes = [.. paths.Kept.Zip(plan.OutputCells, (variable, cell) => Position(variable, 0, cell))];
        startWrites = [.. paths.Lagged.Zip(plan.StartOutputCells, (variable, cell) => Position(variable, 1, cell))];
    }

    public void Start(ShockSource source)
    {
        foreach (var (register, cell) in registers)
        {
            memory[cell][0] = path.Registers[register];
        }

        plan.Prepare.Run(memory);
        Load(startReads, 0, startShocks, source);
        plan.Begin(memory);
        Store(startWrites, 0);
    }

    /// <summary>Takes the first periods of the workspace's block.</summary>
    public void Advance(int count, ShockSource source)
    {
        for (var period = 0; period < count; period++)
        {
            Load(reads, period, shocks, source);
            plan.Step.Run(memory);
            plan.Age(memory);
            Store(writes, period);
        }
    }

    private void Load((int Position, Cell Cell)[] numbers, int period, (Variable Shock, Cell Cell)[] arrays, ShockSource source)
    {
        foreach (var (position, cell) in numbers)
        {
            memory[cell][0] = path[new Region(position + period, 1)][0];
        }

        foreach (var (shock, cell) in arrays)
        {
            source(shock, memory[cell]);
        }
    }

    private void Store((int Position, Cell Cell)[] numbers, int period)
    {
        foreach (var (position, cell) in numbers)
        {
            path[new Region(position + period, 1)][0] = memory[cell][0];
        }
    }
}
