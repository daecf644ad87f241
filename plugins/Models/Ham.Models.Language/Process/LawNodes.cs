namespace Ham.Models.Language;

/// <summary>A process's random variables, each with one shock and one rise: the observed ones, those of outside data, and the hidden ones.</summary>
internal sealed class LawNodes
{
    private readonly Equations equations;
    private readonly Graph graph;
    private readonly Dictionary<string, int> places;
    private readonly HashSet<string> ofArrays;

    /// <param name="shown">The series that the process gives.</param>
    public LawNodes(Equations equations, IEnumerable<Node> shown)
    {
        (this.equations, graph) = (equations, equations.Graph);
        var ofData = equations.Observed.Each.Index()
            .Where(equation => equation.Item.Site.Law is not null)
            .Select(equation => new ProcessLaw(equation.Item.Name, IsHidden: false) { Explains = equation.Index })
            .Concat(equations.Process!.DataLaws.Select(site => new ProcessLaw(site.Name, IsHidden: false)))
            .ToList();
        var roots = shown.Concat(equations.Observed.Next.Values).Concat(equations.Data.Named.Select(column => column.Now).OfType<Node>());
        var draws = Walk.Reach(roots, node => node.IsState ? [node.Variable!.Now!] : node.Inputs).Keys.Where(Dependencies.IsShock).ToList();
        var hidden = draws.OrderBy(shock => shock.Place.Line).Select(shock => shock.Variable!.Name).Except(ofData.Select(law => law.Name));
        ofArrays = [.. draws.Where(shock => shock.Axis is not null).Select(shock => shock.Variable!.Name)];

        All = [.. ofData, .. hidden.Select(name => new ProcessLaw(name, IsHidden: true))];
        places = All.Index().ToDictionary(law => law.Item.Name, law => law.Index);
        Shocks = [.. All.Select(law => graph.Read(new Variable(law.Name, VariableKind.NormalShock)))];
        Rises = [.. All.Select(law => graph.Read(new Variable(law.Name, VariableKind.Placeholder)))];
    }

    public IReadOnlyList<ProcessLaw> All { get; }

    public Node[] Shocks { get; }

    public Node[] Rises { get; }

    public bool Has(string name) => places.ContainsKey(name);

    public int PlaceOf(string name) => places[name];

    /// <summary>
    /// Each draw in the graph has stand-ins of its own, under its law's name. This gives the law's; null for any other node.
    /// A long array keeps its own shocks, and an impulse raises them all.
    /// </summary>
    public Node? Shared(Node node) => node.Op == Op.Variable && places.TryGetValue(node.Variable!.Name, out var law)
        ? node.Variable.Kind switch
        {
            VariableKind.NormalShock => node.Axis is null ? Shocks[law] : node + Rises[law],
            VariableKind.Placeholder => ofArrays.Contains(node.Variable.Name) ? graph.Zero : Rises[law],
            _ => null,
        }
        : null;

    /// <summary>A law's error as slopes in the shocks, by their places.</summary>
    public Dictionary<int, Node> LoadingsOf(string name) => equations.Process!.Loadings.TryGetValue(name, out var row)
        ? row.Where(entry => Has(entry.Key)).ToDictionary(entry => places[entry.Key], entry => entry.Value)
        : new() { [places[name]] = graph.One };

    /// <summary>
    /// The shocks under an impulse. With errors e = L u, adding row j of L to u raises error j by 1 and the others by their
    /// regression on it. A law that adds its rise to its value keeps its shock.
    /// </summary>
    public Node[] Raised(PeriodNodes step)
    {
        var read = Dependencies.InPeriod([.. step.State, .. step.Values]);
        Node[] raised = [.. Shocks];
        foreach (var (j, law) in All.Index().Where(law => !read.Contains(Rises[law.Index]) && !ofArrays.Contains(law.Item.Name)))
        {
            foreach (var (i, loading) in LoadingsOf(law.Name))
            {
                raised[i] += Matrices.Times(loading, Rises[j]);
            }
        }

        return raised;
    }
}
