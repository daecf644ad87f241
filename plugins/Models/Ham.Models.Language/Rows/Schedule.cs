namespace Ham.Models.Language;

/// <summary>Nodes that one pass over the rows computes.</summary>
/// <param name="IsStatic">Whether they depend on the data alone, and so are computed once.</param>
/// <param name="IsSequential">Whether they depend on their own past, and so go one row at a time.</param>
/// <param name="Nodes">Series, each after its inputs, and the aggregates that the pass adds up.</param>
internal sealed record Stage(bool IsStatic, bool IsSequential, List<Node> Nodes);

/// <summary>
/// Puts a graph's work into as few passes over the rows as it allows. Only what is on a loop through a lag goes one row at a time;
/// all before and after it has rows for its lanes.
/// </summary>
internal sealed class Schedule
{
    private readonly Dictionary<Node, Phase> phases = [];
    private readonly Dictionary<Node, Stage> stageOf = [];
    private readonly HashSet<Node> active = [];

    public Schedule(IReadOnlyList<Node> outputs)
    {
        var isOutput = outputs.ToHashSet();
        foreach (var loop in Walk.Loops(outputs, InputsOf))
        {
            Place(loop, isOutput.Contains(loop[0]));
        }

        var computed = Walk.InputsFirst(phases.Keys, node => node.Inputs).Where(node => node.IsAggregate || (node.IsSeries && node.Inputs.Length > 0));
        foreach (var pass in computed.GroupBy(node => phases[node]).OrderBy(pass => pass.Key))
        {
            Stages.Add(new Stage(IsStatic: !pass.Key.IsDynamic, pass.Key.IsSequential, [.. pass]));
            Stages[^1].Nodes.ForEach(node => stageOf[node] = Stages[^1]);
        }
    }

    public List<Stage> Stages { get; } = [];

    public IEnumerable<Node> Nodes => phases.Keys;

    /// <summary>A state's initial value as one number, which its margin is filled with.</summary>
    public static Node InitialOf(Variable state) => state.Initial!.IsAggregate ? state.Initial : state.Initial.Apply(Op.First);

    public static IReadOnlyList<Node> InputsOf(Node node) => node.IsState ? [node.Variable!.Now!, InitialOf(node.Variable)] : node.Inputs;

    /// <summary>Null for a variable, for a single number that is no aggregate, and for a node that was not scheduled.</summary>
    public Stage? StageOf(Node node) => stageOf.GetValueOrDefault(node);

    /// <summary>Or on shocks, which a sampler moves too.</summary>
    public bool DependsOnParameters(Node node) => active.Contains(node);

    private void Place(List<Node> loop, bool isOutput)
    {
        var members = loop.ToHashSet();
        var edges = loop.SelectMany(node => InputsOf(node).Where(input => !members.Contains(input)).Select(input => (Node: node, Input: input))).ToList();
        var isActive = loop[0].Op == Op.Parameter || Dependencies.IsShock(loop[0]) || edges.Exists(edge => active.Contains(edge.Input));

        // A sum is known only when its pass has ended, and so is a series that is read at a lag.
        var earliest = edges
            .Select(edge => edge.Input.IsAggregate || edge.Node.IsState ? phases[edge.Input].Next : phases[edge.Input])
            .Append(Phase.First(isDynamic: isActive || isOutput))
            .Max();
        var isComputed = loop.Count > 1 || loop[0].IsAggregate || (loop[0].IsSeries && loop[0].Inputs.Length > 0);
        var phase = isComputed ? earliest.OrNext(isSequential: loop.Count > 1) : earliest;
        loop.ForEach(node => phases[node] = phase);
        active.UnionWith(isActive ? loop : []);
    }
}
