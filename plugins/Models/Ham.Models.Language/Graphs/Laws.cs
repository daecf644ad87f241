namespace Ham.Models.Language;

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

internal sealed record Law(string Name, string[] Arguments, Func<Node[], Distribution> Define)
{
    public Distribution Build(Node[] arguments) => Define(arguments) with { Scores = () => ScoreMap.Of(Name, arguments) };
}

/// <summary>Hands out independent shocks for one random variable.</summary>
internal sealed class Shocks(Graph graph, string owner)
{
    public Node Normal() => graph.Read(new Variable(owner, VariableKind.NormalShock));

    public Node Uniform() => graph.Read(new Variable(owner, VariableKind.UniformShock));
}

/// <summary>The laws that may follow <c>~</c>.</summary>
internal static class Laws
{
    public const string NormalName = "normal";

    /// <summary>Above this, a difference of log gammas loses digits, and three terms of Stirling's series lose none.</summary>
    private const double LargeShape = 50;

    private static readonly double LogRootTwoPi = 0.5 * Math.Log(2 * Math.PI);

    public static IReadOnlyDictionary<string, Law> All { get; } = new Law[]
    {
        new(NormalName, ["mean", "sd"], x => Normal(x[0], x[1])),
        new("student_t", ["df", "centre", "scale"], x => StudentT(x[0], x[1], x[2])),
        new("uniform", ["low", "high"], x => Uniform(x[0], x[1])),
        new("bernoulli", ["p"], x => Bernoulli(x[0])),
        new("binomial", ["n", "p"], x => Binomial(x[0], x[1])),
        new("lognormal", ["mean of the log", "sd of the log"], x => LogNormal(x[0], x[1])),
        new("gamma", ["shape", "rate"], x => Gamma(x[0], x[1])),
        new("inverse_gamma", ["shape", "scale"], x => InverseGamma(x[0], x[1])),
        new("beta", ["a", "b"], x => Beta(x[0], x[1])),
        new("cauchy", ["centre", "scale"], x => StudentT(x[0].Graph.One, x[0], x[1])),
        new("exponential", ["rate"], x => Exponential(x[0])),
        new("laplace", ["centre", "scale"], x => Laplace(x[0], x[1])),
        new("poisson", ["mean"], x => Poisson(x[0])),
    }.ToDictionary(law => law.Name);

    private static Distribution Normal(Node mean, Node sd) => new(
        mean,
        sd * sd,
        x => (-0.5 * Square((x - mean) / sd)) - (Log(sd) + LogRootTwoPi),
        shocks => mean + (sd * shocks.Normal()));

    private static Distribution StudentT(Node df, Node centre, Node scale)
    {
        Node LogDensity(Node x)
        {
            var half = 0.5 * df;
            var exact = LogGamma(half + 0.5) - LogGamma(half) - (0.5 * Log(half));
            var constant = ByShape(half, exact, OddSeries(half, -1.0 / 8, 1.0 / 192, -1.0 / 640)) - LogRootTwoPi - Log(scale);
            return constant - ((half + 0.5) * (Square((x - centre) / scale) / df).Apply(Op.LogOnePlus));
        }

        // Bailey's (1994) polar method, with the radius and the angle taken from two normal numbers.
        Node Draw(Shocks shocks)
        {
            var z = shocks.Normal();
            var radius = Square(z) + Square(shocks.Normal());
            return centre + (scale * z * (df * ExpLessOne(radius / df) / radius).Apply(Op.Sqrt));
        }

        return new(centre, WhereAbove(df, 2, Square(scale) * df / (df - 2), double.PositiveInfinity), LogDensity, Draw);
    }

    private static Distribution Uniform(Node low, Node high) => new(
        0.5 * (low + high),
        Square(high - low) / 12,
        x => WhereAtMost(low, x, WhereAtMost(x, high, -Log(high - low))),
        shocks => low + ((high - low) * shocks.Uniform()));

    private static Distribution Bernoulli(Node p) => Binomial(p.Graph.One, p) with
    {
        // The last branch keeps a chance that is NaN from passing for zero.
        Draw = shocks => p.Graph.Make(Op.IfLess, shocks.Uniform(), p, p.Graph.One, 0 * p),
    };

    private static Distribution Binomial(Node n, Node p)
    {
        Node LogDensity(Node x)
        {
            var k = x.Apply(Op.Round);
            var choices = LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1);
            return WhereAtMost(x.Graph.Zero, k, WhereAtMost(k, n, choices + TimesLog(k, p) + TimesLog(n - k, 1 - p)));
        }

        return new(n * p, n * p * (1 - p), LogDensity, shocks => n.Graph.Make(Op.BinomialQuantile, n, p, shocks.Uniform()));
    }

    private static Distribution LogNormal(Node mu, Node sigma)
    {
        var (inLogs, mean) = (Normal(mu, sigma), (mu + (0.5 * Square(sigma))).Apply(Op.Exp));
        return new(
            mean,
            Square(mean) * ExpLessOne(Square(sigma)),
            x => WherePositive(x, inLogs.LogDensity(Log(x)) - Log(x)),
            shocks => inLogs.Draw(shocks).Apply(Op.Exp));
    }

    private static Distribution Gamma(Node shape, Node rate) => new(
        shape / rate,
        shape / Square(rate),
        x => WherePositive(x, GammaKernel(shape, rate / shape * x) - Log(x)),
        shocks => DrawLogGamma(shape, shocks).Apply(Op.Exp) / rate);

    private static Distribution InverseGamma(Node shape, Node scale) => new(
        WhereAbove(shape, 1, scale / (shape - 1), double.PositiveInfinity),
        WhereAbove(shape, 2, Square(scale / (shape - 1)) / (shape - 2), double.PositiveInfinity),
        x => WherePositive(x, GammaKernel(shape, scale / shape / x) - Log(x)),
        shocks => scale / DrawLogGamma(shape, shocks).Apply(Op.Exp));

    private static Distribution Beta(Node a, Node b)
    {
        Node LogDensity(Node x)
        {
            var total = a + b;
            var kernels = GammaKernel(a, total / a * x) + GammaKernel(b, total / b * (1 - x)) - GammaPeak(total);
            return WherePositive(x, WherePositive(1 - x, kernels - Log(x * (1 - x))));
        }

        Node Draw(Shocks shocks) => (DrawLogGamma(a, shocks) - DrawLogGamma(b, shocks)).Apply(Op.Logistic);

        return new(a / (a + b), a * b / (Square(a + b) * (a + b + 1)), LogDensity, Draw);
    }

    private static Distribution Exponential(Node rate) => new(
        1 / rate,
        1 / Square(rate),
        x => WhereAtMost(x.Graph.Zero, x, Log(rate) - (rate * x)),
        shocks => -Log(1 - shocks.Uniform()) / rate);

    private static Distribution Laplace(Node centre, Node scale)
    {
        Node Draw(Shocks shocks)
        {
            var u = shocks.Uniform();
            Node Tail(Node share) => Log(u.Graph.Make(Op.Min, 2 * share, u.Graph.One));
            return centre + (scale * (Tail(u) - Tail(1 - u)));
        }

        return new(centre, 2 * Square(scale), x => -((x - centre).Apply(Op.Abs) / scale) - Log(2 * scale), Draw);
    }

    private static Distribution Poisson(Node mean)
    {
        // With this many trials, the binomial law is Poisson's to every digit.
        const double Trials = 1e30;
        Node LogDensity(Node x)
        {
            var k = x.Apply(Op.Round);
            return WhereAtMost(x.Graph.Zero, k, WhereAtMost(x.Graph.Zero, mean, TimesLog(k, mean) - mean - LogGamma(k + 1)));
        }

        return new(mean, mean, LogDensity, shocks => mean.Graph.Make(Op.BinomialQuantile, mean.Graph.Constant(Trials), mean / Trials, shocks.Uniform()));
    }

    private static Node DrawLogGamma(Node shape, Shocks shocks) => shape.Graph.Make(Op.LogOfGammaQuantile, shape, shocks.Uniform());

    /// <summary>log(y^shape e^-y / Γ(shape)) at y = shape · ratio. Written about its peak, it has no large terms that cancel.</summary>
    private static Node GammaKernel(Node shape, Node ratio) => GammaPeak(shape) + (shape * (Log(ratio) - (ratio - 1)));

    private static Node GammaPeak(Node shape) => ByShape(
        shape,
        (shape * (Log(shape) - 1)) - LogGamma(shape),
        (0.5 * Log(shape)) - LogRootTwoPi + OddSeries(shape, -1.0 / 12, 1.0 / 360, -1.0 / 1260));

    private static Node ByShape(Node shape, Node small, Node large) =>
        shape.Graph.Make(Op.IfLess, shape.Graph.Constant(LargeShape), shape, large, small);

    /// <summary>first / x + third / x³ + fifth / x⁵.</summary>
    private static Node OddSeries(Node x, double first, double third, double fifth)
    {
        var inverse = 1 / x;
        return inverse * (first + (Square(inverse) * (third + (fifth * Square(inverse)))));
    }

    /// <summary>e^x - 1, with all its digits near zero.</summary>
    private static Node ExpLessOne(Node x) => (0.5 * x).Apply(Op.Tanh) * (x.Apply(Op.Exp) + 1);

    private static Node WherePositive(Node x, Node logDensity) => WhereAbove(x, 0, logDensity, double.NegativeInfinity);

    private static Node WhereAbove(Node x, double limit, Node value, double otherwise) =>
        x.Graph.Make(Op.IfLess, x.Graph.Constant(limit), x, value, x.Graph.Constant(otherwise));

    private static Node WhereAtMost(Node a, Node b, Node logDensity) =>
        a.Graph.Make(Op.IfLessOrEqual, a, b, logDensity, a.Graph.Constant(double.NegativeInfinity));

    /// <summary>count · log(chance), which is zero for a count of zero even where the chance is zero too.</summary>
    private static Node TimesLog(Node count, Node chance) => Functions.If(count, count * Log(chance), count.Graph.Zero);

    private static Node Square(Node x) => x * x;

    private static Node Log(Node x) => x.Apply(Op.Log);

    private static Node LogGamma(Node x) => x.Apply(Op.LogGamma);
}
