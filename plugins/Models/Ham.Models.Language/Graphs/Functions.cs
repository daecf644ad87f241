namespace Ham.Models.Language;

/// <summary>A built-in function. With <paramref name="TakesMore"/>, its last argument may be repeated.</summary>
internal sealed record Function(string Name, string[] Arguments, Func<Node[], Node> Build, bool TakesMore = false);

/// <summary>The language's functions and operators, each as operations of the graph. A new function is one line here.</summary>
internal static class Functions
{
    public const string Average = "average";

    public static IReadOnlyDictionary<string, Function> All { get; } = new Function[]
    {
        Unary("exp", Op.Exp),
        Unary("log", Op.Log),
        Unary("sqrt", Op.Sqrt),
        Unary("abs", Op.Abs),
        Unary("sign", Op.Sign),
        Unary("round", Op.Round),
        Unary("tanh", Op.Tanh),
        Unary("sinh", Op.Sinh),
        Unary("logistic", Op.Logistic),
        Unary("normal_pdf", Op.NormalPdf),
        Unary("normal_cdf", Op.NormalCdf),
        Unary("mean", Op.Mean),
        new("cosh", ["x"], x => Cosh(x[0])),
        new("var", ["x"], x => Variance(x[0])),
        new("sd", ["x"], x => Variance(x[0]).Apply(Op.Sqrt)),
        new("if", ["condition", "a", "b"], x => If(x[0], x[1], x[2])),
        new("clamp", ["x", "low", "high"], x => Fold(Op.Min, [Fold(Op.Max, [x[0], x[1]]), x[2]])),
        new("min", ["a"], x => Fold(Op.Min, x), TakesMore: true),
        new("max", ["a"], x => Fold(Op.Max, x), TakesMore: true),
        new("logsumexp", ["a"], LogSumExp, TakesMore: true),
    }.ToDictionary(function => function.Name);

    public static Node Operator(string symbol, Node a, Node b)
    {
        var graph = a.Graph;
        Node Compare(Op op, Node left, Node right) => graph.Make(op, left, right, graph.One, graph.Zero);
        return symbol switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "^" => graph.Make(Op.Power, a, b),
            "<" => Compare(Op.IfLess, a, b),
            ">" => Compare(Op.IfLess, b, a),
            "<=" => Compare(Op.IfLessOrEqual, a, b),
            ">=" => Compare(Op.IfLessOrEqual, b, a),
            "==" => Compare(Op.IfEqual, a, b),
            "!=" => Not(Compare(Op.IfEqual, a, b)),
            "and" => If(a, Not(Not(b)), graph.Zero),
            "or" => If(a, graph.One, Not(Not(b))),
            _ => throw new ArgumentOutOfRangeException(nameof(symbol)),
        };
    }

    public static Node Not(Node condition) => If(condition, condition.Graph.Zero, condition.Graph.One);

    public static Node If(Node condition, Node then, Node otherwise) =>
        condition.Graph.Make(Op.IfEqual, condition, condition.Graph.Zero, otherwise, then);

    public static Node Cosh(Node x) => 0.5 * (x.Apply(Op.Exp) + (1 / x.Apply(Op.Exp)));

    /// <summary>The factor that makes a mean square over that many rows an unbiased variance.</summary>
    public static Node Bessel(Node rows) => rows / (rows - 1);

    private static Function Unary(string name, Op op) => new(name, ["x"], x => x[0].Apply(op));

    private static Node Fold(Op op, Node[] values) => values.Aggregate((a, b) => a.Graph.Make(op, a, b));

    private static Node Variance(Node x)
    {
        var deviation = x - x.Apply(Op.Mean);
        return (deviation * deviation).Apply(Op.Mean) * Bessel(x.Graph.Count);
    }

    /// <summary>The largest term is taken out first, so that no exponential overflows.</summary>
    private static Node LogSumExp(Node[] terms)
    {
        var shift = Exponentials.Shift(terms);
        return shift + Fold(Op.Add, Array.ConvertAll(terms, term => (term - shift).Apply(Op.Exp))).Apply(Op.Log);
    }
}
