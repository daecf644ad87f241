namespace Ham.Models.Language;

/// <summary>All that the language knows of one law. Each method gets its arguments in the order of <see cref="Arguments"/>.</summary>
internal abstract class Law(string name, params string[] arguments)
{
    public string Name => name;

    public string[] Arguments => arguments;

    /// <summary>Null only for a law of counts, which cannot be a hierarchical prior.</summary>
    public abstract PriorLaw? Prior { get; }

    public Distribution Build(Node[] given) => Define(given) with { Scores = () => Scores(given) };

    /// <summary>What the law needs and its arguments lack; null if nothing. Only those that are fixed numbers can be judged.</summary>
    public string? UnmetNeed(Node[] given) => Need([.. given.Select(argument => argument.Op == Op.Constant ? argument.Value : double.NaN)]);

    /// <summary>What the arguments lack, or null. One that varies is NaN, so test for the fault: every comparison with NaN is false.</summary>
    protected abstract string? Need(double[] a);

    /// <summary>For likelihoods and simulations.</summary>
    protected abstract Distribution Define(Node[] a);

    /// <summary>For forecasts, residuals and whatever else runs the model as a process.</summary>
    protected abstract ScoreMap Scores(Node[] a);
}

/// <summary>A law with its arguments given.</summary>
/// <param name="Draw">Builds a draw from shocks, each of which it asks for once.</param>
internal sealed record Distribution(Node Mean, Node Variance, Func<Node, Node> LogDensity, Func<Shocks, Node> Draw)
{
    /// <summary>Builds the law as a function of one normal number; null for a line that has a mistake.</summary>
    public Func<ScoreMap>? Scores { get; init; }

    /// <summary>The value of the named variable in a simulation.</summary>
    public Node Simulated(string name) => Mean.Graph switch
    {
        { IsNoiseOff: true } => Mean,
        { DrawsByScore: true } graph when Scores is not null => Scores().Draw(graph, name),
        var graph => Draw(new Shocks(graph, name)),
    };
}

/// <summary>What a hierarchical prior needs to know of its law.</summary>
/// <param name="Lower">The least value that it can give under any arguments.</param>
/// <param name="Below">Its weight below a value within its support, given its arguments.</param>
/// <param name="CentrePlace">The argument that only shifts it, which the one that only stretches it follows; null if it has none.</param>
internal sealed record PriorLaw(double Lower, double Upper, Func<ReadOnlySpan<double>, double, double> Below, int? CentrePlace = null)
{
    /// <summary>Whether those two shift and stretch its log.</summary>
    public bool IsInLogs { get; init; }

    /// <summary>Whether it is its own mirror image about its centre.</summary>
    public bool IsSymmetric { get; init; }
}

/// <summary>Hands out independent shocks for one random variable.</summary>
internal sealed class Shocks(Graph graph, string owner)
{
    public Node Normal() => graph.Read(new Variable(owner, VariableKind.NormalShock));

    public Node Uniform() => graph.Read(new Variable(owner, VariableKind.UniformShock));
}
