namespace Ham.Models.Language;

/// <summary>
/// Factors correlated normal errors into scalar laws, each given those before it, by Cholesky's method. The hidden ones come first,
/// and each kind is in the order of its names, so that the order of a file's lines changes nothing.
/// Where the matrix is not positive definite a root is NaN, and a search passes over the point.
/// </summary>
internal sealed class Correlations
{
    private readonly Graph graph;
    private readonly List<string> names;
    private readonly Dictionary<(int Row, int Column), Node> entries = [];
    private readonly Node[] shocks;
    private readonly Node[][] factor;

    /// <param name="pairs">Each line's two names and its value.</param>
    public Correlations(Graph graph, IReadOnlyList<(string First, string Second, Node Value)> pairs, Func<string, bool> isHidden)
    {
        this.graph = graph;
        var named = pairs.SelectMany(pair => new[] { pair.First, pair.Second }).Distinct();
        names = [.. named.OrderBy(name => !isHidden(name)).ThenBy(name => name, StringComparer.Ordinal)];
        foreach (var (first, second, value) in pairs)
        {
            var (i, j) = (names.IndexOf(first), names.IndexOf(second));
            entries[(Math.Max(i, j), Math.Min(i, j))] = value;
        }

        shocks = [.. names.Select(name => new Shocks(graph, name).Normal())];
        factor = Factor((i, j) => entries.GetValueOrDefault((i, j)));
    }

    public IEnumerable<Node> Values => entries.Values;

    public bool Has(string name) => names.Contains(name);

    /// <summary>For each correlated error, by name, its slope in each law's shock.</summary>
    public Dictionary<string, Dictionary<string, Node>> Loadings(Func<Node, Node> resolve) =>
        names.Zip(factor).ToDictionary(row => row.First, row => names.Zip(row.Second.Select(resolve)).ToDictionary());

    /// <summary>A correlated hidden variable in a simulation.</summary>
    public Node Draw(string name, Node mean, Node sd) => graph.IsNoiseOff ? mean : mean + (sd * ErrorOf(name));

    /// <summary>A site's left side in a simulation, whether or not it is correlated.</summary>
    public Node Draw(Site site, Func<Node, Node> resolve) =>
        Has(site.Name) && !graph.IsNoiseOff ? site.Arguments[0] + (site.Arguments[1] * resolve(ErrorOf(site.Name))) : site.Draw();

    /// <summary>Each site's law, given the hidden errors and the sites before it.</summary>
    /// <param name="resolve">Brings a correlation to the form of the sites.</param>
    /// <param name="counts">1 where a site's error is known, and 0 where it is to be left out of the others' laws.</param>
    public Site[] Condition(IReadOnlyList<Site> sites, Func<Node, Node> resolve, Func<Site, Node> counts)
    {
        var byName = sites.ToDictionary(site => site.Name);
        Node Counts(int i) => byName.TryGetValue(names[i], out var site) ? counts(site) : graph.One;
        var loadings = Factor((i, j) => entries.TryGetValue((i, j), out var value) ? resolve(value) * Counts(i) * Counts(j) : null);
        Node[] innovations = [.. shocks];
        foreach (var (i, name) in names.Index().Where(item => byName.ContainsKey(item.Item)))
        {
            var site = byName[name];
            var sd = site.Arguments[1];
            var mean = site.Arguments[0] + Matrices.Times(sd, Matrices.Dot(loadings[i][..i], innovations));
            var sdLeft = sd * loadings[i][i];
            innovations[i] = (site.Left - mean) / sdLeft;
            byName[name] = site with { Arguments = [mean, sdLeft] };
        }

        return [.. sites.Select(site => byName[site.Name])];
    }

    private Node ErrorOf(string name) => Matrices.Dot(factor[names.IndexOf(name)], shocks);

    /// <summary>The rows of the lower triangle. <paramref name="entry"/> gives null for a pair with no line.</summary>
    private Node[][] Factor(Func<int, int, Node?> entry)
    {
        var rows = new Node[names.Count][];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new Node[i + 1];
            for (var j = 0; j < i; j++)
            {
                var unexplained = (entry(i, j) ?? graph.Zero) - Matrices.Dot(rows[i][..j], rows[j]);
                rows[i][j] = unexplained.Is(0) ? unexplained : unexplained / rows[j][j];
            }

            rows[i][i] = i == 0 ? graph.One : (1 - Matrices.Dot(rows[i][..i], rows[i])).Apply(Op.Sqrt);
        }

        return rows;
    }
}
