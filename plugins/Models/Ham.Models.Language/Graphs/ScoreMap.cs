namespace Ham.Models.Language;

/// <summary>A law as a rising function of one standard normal number, its score, and back.</summary>
/// <param name="ValueAt">The value at a score.</param>
/// <param name="ScoreOf">The score of a value. A count has a range of scores, within which a second normal number chooses.</param>
internal sealed record ScoreMap(Func<Node, Node> ValueAt, Func<Node, Node, Node> ScoreOf)
{
    /// <summary>The greatest chance below 1.</summary>
    private const double AlmostSure = 1 - 1.2e-16;

    /// <summary>What a rise of one sd adds to the value; null where it is a rise of 1 in the score, which keeps the value in its range.</summary>
    public Node? Sd { get; init; }

    /// <summary>The map of one of <see cref="Laws.All"/>, given its arguments.</summary>
    public static ScoreMap Of(string law, Node[] x) => law switch
    {
        Laws.NormalName => Normal(x[0], x[1]),
        "student_t" => Student(x[0], x[1], x[2]),
        "cauchy" => Student(x[0].Graph.One, x[0], x[1]),
        "laplace" => Laplace(x[0], x[1]),
        "uniform" => Uniform(x[0], x[1]),
        "lognormal" => Normal(x[0], x[1]).Exponentiated(x[0].Graph.One),
        "exponential" => Exponential(x[0]),
        "gamma" => LogOfGamma(x[0]).Exponentiated(x[1]),
        "inverse_gamma" => LogOfGamma(x[0]).Negated().Exponentiated(1 / x[1]),
        "beta" => Beta(x[0], x[1]),
        "bernoulli" => Bernoulli(x[0]),
        "binomial" => Binomial(x[0], x[1]),
        "poisson" => Poisson(x[0]),
        _ => throw new ArgumentOutOfRangeException(nameof(law), law, "The law has no normal scores."),
    };

    /// <summary>The named variable from its one shock. A stand-in of the same name is the rise of an impulse, in sds.</summary>
    public Node Draw(Graph graph, string name)
    {
        var value = ValueAt(new Shocks(graph, name).Normal());
        return Sd is null ? value : value + (Sd * graph.Read(new Variable(name, VariableKind.Placeholder)));
    }

    private static ScoreMap Normal(Node mean, Node sd) => new(score => mean + (sd * score), (x, _) => (x - mean) / sd);

    /// <summary>Where it has no variance, its scale stands for its sd.</summary>
    private static ScoreMap Student(Node df, Node centre, Node scale) => new(
        score => centre + (scale * df.Graph.Make(Op.StudentAtScore, df, score)),
        (x, _) => df.Graph.Make(Op.StudentScore, df, (x - centre) / scale))
    {
        Sd = df.Graph.Make(Op.IfLess, df.Graph.Constant(2), df, scale * (df / (df - 2)).Apply(Op.Sqrt), scale),
    };

    private static ScoreMap Laplace(Node centre, Node scale)
    {
        static Node SizeAt(Node score) => -(2 * Chance(-score.Apply(Op.Abs))).Apply(Op.Log);
        Node ScoreOf(Node error) => -error.Apply(Op.Sign) * (0.5 * (-error.Apply(Op.Abs) / scale).Apply(Op.Exp)).Apply(Op.NormalQuantile);
        return new(score => centre + (scale * score.Apply(Op.Sign) * SizeAt(score)), (x, _) => ScoreOf(x - centre)) { Sd = Math.Sqrt(2) * scale };
    }

    private static ScoreMap Exponential(Node rate) =>
        new(score => -Chance(-score).Apply(Op.Log) / rate, (x, _) => -(-(rate * x)).Apply(Op.Exp).Apply(Op.NormalQuantile));

    private static ScoreMap Uniform(Node low, Node high) =>
        new(score => low + ((high - low) * Chance(score)), (x, _) => ((x - low) / (high - low)).Apply(Op.NormalQuantile));

    /// <summary>The log of a gamma variable of rate 1.</summary>
    private static ScoreMap LogOfGamma(Node shape) =>
        new(score => shape.Graph.Make(Op.GammaAtScore, shape, score), (x, _) => shape.Graph.Make(Op.GammaScore, shape, x));

    private static ScoreMap Beta(Node a, Node b) => new(
        score => a.Graph.Make(Op.BetaAtScore, a, b, score).Apply(Op.Logistic),
        (x, _) => a.Graph.Make(Op.BetaScore, a, b, LogOdds(x)));

    /// <summary>It draws with no call for each lane, since there may be one for every agent.</summary>
    private static ScoreMap Bernoulli(Node p) =>
        Binomial(p.Graph.One, p) with { ValueAt = score => p.Graph.Make(Op.IfLess, Chance(-score), p, p.Graph.One, 0 * p) };

    private static ScoreMap Poisson(Node mean)
    {
        // With this many trials, the binomial law is Poisson's to every digit.
        const double Trials = 1e30;
        var graph = mean.Graph;
        return Count(
            chance => graph.Make(Op.BinomialQuantile, graph.Constant(Trials), mean / Trials, chance),
            k => -graph.Make(Op.GammaScore, k + 1, mean.Apply(Op.Log)));
    }

    private static ScoreMap Binomial(Node n, Node p)
    {
        var graph = n.Graph;
        Node ScoreUpTo(Node k) =>
            graph.Make(Op.IfLess, k, n, -graph.Make(Op.BetaScore, k + 1, n - k, LogOdds(p)), graph.Constant(double.PositiveInfinity));
        return Count(chance => graph.Make(Op.BinomialQuantile, n, p, chance), ScoreUpTo);
    }

    /// <summary>A law on the whole numbers from zero, by the randomised quantile of Dunn and Smyth (1996).</summary>
    /// <param name="quantile">The count at a chance.</param>
    /// <param name="scoreUpTo">The normal quantile of the chance of at most some count.</param>
    private static ScoreMap Count(Func<Node, Node> quantile, Func<Node, Node> scoreUpTo)
    {
        static Node Between(Node from, Node to, Node choice) =>
            (Chance(from) + (Chance(choice) * (Chance(to) - Chance(from)))).Apply(Op.NormalQuantile);

        Node ScoreOf(Node x, Node choice)
        {
            var (graph, count) = (x.Graph, x.Apply(Op.Round));
            var from = graph.Make(Op.IfLess, graph.Zero, count, scoreUpTo(count - 1), graph.Constant(double.NegativeInfinity));
            var to = scoreUpTo(count);
            return graph.Make(Op.IfLess, graph.Zero, from, -Between(-from, -to, choice), Between(from, to, choice));
        }

        return new(score => quantile(score.Graph.Make(Op.Min, Chance(score), score.Graph.Constant(AlmostSure))), ScoreOf);
    }

    /// <summary>The law of e^x / <paramref name="divisor"/>.</summary>
    private ScoreMap Exponentiated(Node divisor) =>
        new(score => ValueAt(score).Apply(Op.Exp) / divisor, (x, choice) => ScoreOf((x * divisor).Apply(Op.Log), choice));

    /// <summary>The law of -x.</summary>
    private ScoreMap Negated() => new(score => -ValueAt(-score), (x, choice) => -ScoreOf(-x, choice));

    private static Node Chance(Node score) => score.Apply(Op.NormalCdf);

    private static Node LogOdds(Node x) => (x / (1 - x)).Apply(Op.Log);
}
