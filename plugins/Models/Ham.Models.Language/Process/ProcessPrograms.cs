namespace Ham.Models.Language;

/// <summary>The programs of a <see cref="ProcessPlan"/> with long arrays, which take one path at a time. Once built, any number of threads may use it.</summary>
internal sealed class ProcessPrograms
{
    /// <summary>Builds the programs. The caller holds the graph's lock.</summary>
    public ProcessPrograms(ProcessPlan plan, int width)
    {
        var (step, follow) = (plan.Step, plan.Follow);
        (Before, After) = (Give(plan.Carried), [.. plan.Carried.Select(read => Cells.New(read.Axis))]);
        (Shocks, Rises, InSample) = (Give(plan.Shocks), Give(plan.Rises), Cells.Give(plan.InSample));
        (Values, NewShocks, Errors, LogDensity) = (New(step.Values.Length), New(plan.Laws.Count), New(follow.Errors.Length), New(1));

        Node[] followed = [.. follow.Period.State, .. follow.Period.Values, .. follow.Shocks, .. follow.Errors, follow.LogDensity];
        var (inPeriod, atStart) = (Dependencies.InPeriod([.. step.State, .. step.Values, .. plan.Raised, .. followed]), Dependencies.InPeriod(plan.Start));
        var all = inPeriod.Union(atStart).ToList();
        Give(all.Where(node => node.Op == Op.Variable));
        (Parameters, Aggregates) = (Inputs(all, node => node.Op == Op.Parameter), Inputs(all, node => node.IsAggregate || node.Op == Op.Count));
        (Data, StartData) = (Inputs(inPeriod, plan.IsData), Inputs(atStart, node => node is { Op: Op.Variable, Variable.IsData: true }));
        StartShocks = Inputs(atStart, Dependencies.IsShock);
        var laws = plan.Laws.Select(law => law.Name).ToList();
        ArrayShocks = [.. inPeriod.Where(node => Dependencies.IsShock(node) && node.Axis is not null).Select(node => (laws.IndexOf(node.Variable!.Name), Cells.Give(node)))];

        ArrayProgram Build(Cell[] targets, Node[] nodes) => new(Cells, [.. targets.Zip(nodes, (target, node) => new Write(target, node))], width);
        Start = Build(After, plan.Start);
        Raise = Build(NewShocks, plan.Raised);
        Step = Build([.. After, .. Values], [.. step.State, .. step.Values]);
        Follow = Build([.. After, .. Values, .. NewShocks, .. Errors, .. LogDensity], followed);
        Weigh = Build([.. After, .. LogDensity], [.. follow.Period.State, follow.LogDensity]);
    }

    public Cells Cells { get; } = new();

    public ArrayProgram Start { get; }

    public ArrayProgram Raise { get; }

    public ArrayProgram Step { get; }

    public ArrayProgram Follow { get; }

    public ArrayProgram Weigh { get; }

    // The cells of each matrix.
    public Cell[] Before { get; }

    public Cell[] After { get; }

    public Cell[] Shocks { get; }

    public Cell[] NewShocks { get; }

    public Cell[] Values { get; }

    public Cell[] Errors { get; }

    public Cell[] LogDensity { get; }

    public Cell[] Rises { get; }

    public Cell InSample { get; }

    public (Node Read, Cell Cell)[] Parameters { get; }

    /// <summary>The means, and T.</summary>
    public (Node Read, Cell Cell)[] Aggregates { get; }

    public (Node Read, Cell Cell)[] Data { get; }

    public (Node Read, Cell Cell)[] StartData { get; }

    public (Node Read, Cell Cell)[] StartShocks { get; }

    /// <summary>The elements' own shocks, with the place of their law.</summary>
    public (int Law, Cell Cell)[] ArrayShocks { get; }

    private Cell[] Give(IEnumerable<Node> nodes) => [.. nodes.Select(Cells.Give)];

    private Cell[] New(int count) => [.. Enumerable.Range(0, count).Select(_ => Cells.New(null))];

    private (Node, Cell)[] Inputs(IEnumerable<Node> nodes, Func<Node, bool> isWanted) => [.. nodes.Where(isWanted).Select(node => (node, Cells.Give(node)))];
}
