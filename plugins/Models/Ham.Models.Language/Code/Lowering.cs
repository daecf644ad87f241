namespace Ham.Models.Language;

/// <summary>Builds the elementary functions from what a processor does in one instruction, so that a kernel makes no calls.</summary>
internal static class Lowering
{
    /// <summary>The vector exponential holds up to here; a double overflows at 709.78.</summary>
    private const double LargestExponent = 709.4;

    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Below this, forms with an exponential lose digits by cancellation, and the series hold to the last one.</summary>
    private const double NearZero = 0.4;

    public static Node Remake(Node node, Node[] inputs) => node.Op switch
    {
        Op.Exp => Exp(inputs[0]),
        Op.Log => Log(inputs[0]),
        Op.LogOnePlus => LogOnePlus(inputs[0]),
        Op.Power => Power(inputs[0], inputs[1]),
        Op.Sign => IfLess(node.Graph.Zero, inputs[0], node.Graph.One, IfLess(inputs[0], node.Graph.Zero, -node.Graph.One, inputs[0])),
        Op.Tanh => Tanh(inputs[0]),
        Op.Sinh => Sinh(inputs[0]),
        Op.Logistic => 1 / (1 + Exp(-inputs[0])),
        Op.NormalPdf => NormalPdf(inputs[0]),
        Op.NormalCdf => NormalCdf(inputs[0]),
        _ => node.Graph.Remake(node, inputs),
    };

    private static Node Exp(Node x) => IfAbove(x, LargestExponent, x.Graph.Constant(double.PositiveInfinity), Traced.Apply(LaneMath.Exp, x));

    private static Node Log(Node x)
    {
        const int Rescaling = 54;
        var graph = x.Graph;
        var (tiny, infinity) = (graph.Constant(SmallestNormal), graph.Constant(double.PositiveInfinity));
        var ofNormal = Traced.Apply(LaneMath.Log, IfLess(x, tiny, Math.Pow(2, Rescaling) * x, x));
        var ofPositive = IfLess(x, infinity, IfLess(x, tiny, ofNormal - (Rescaling * Math.Log(2)), ofNormal), x);
        return IfAbove(x, 0, ofPositive, graph.Make(Op.IfEqual, x, graph.Zero, -infinity, graph.Constant(double.NaN)));
    }

    /// <summary>For x of zero or more. Below 1, it adds back what the sum rounded away; the slope of the log is within x of 1 there.</summary>
    private static Node LogOnePlus(Node x)
    {
        var sum = 1 + x;
        return Log(sum) + IfLess(x, x.Graph.One, x - (sum - 1), x.Graph.Zero);
    }

    /// <summary>A negative base takes a whole exponent, whose parity gives the sign.</summary>
    private static Node Power(Node basis, Node exponent)
    {
        var graph = basis.Graph;
        var half = 0.5 * exponent;
        var parity = graph.Make(Op.IfEqual, half.Apply(Op.Round), half, graph.One, -graph.One);
        var signOfNegative = graph.Make(Op.IfEqual, exponent.Apply(Op.Round), exponent, parity, graph.Constant(double.NaN));
        var size = Exp(exponent * Log(basis.Apply(Op.Abs)));
        return Functions.If(exponent, IfLess(basis, graph.Zero, signOfNegative * size, size), graph.One);
    }

    /// <summary>Near zero, Lambert's continued fraction.</summary>
    private static Node Tanh(Node x)
    {
        var (size, square) = (x.Apply(Op.Abs), x * x);
        var decay = Traced.Apply(LaneMath.Exp, -2 * size);
        var numerator = IfAbove(size, NearZero, IfAbove(x, 0, 1 - decay, decay - 1), x * Polynomial(square, 135135, 17325, 378, 1));
        return numerator / IfAbove(size, NearZero, 1 + decay, Polynomial(square, 135135, 62370, 3150, 28));
    }

    private static Node Sinh(Node x)
    {
        var series = x * Polynomial(x * x, 1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800, 1.0 / 6227020800);
        return IfAbove(x.Apply(Op.Abs), NearZero, 0.5 * (Exp(x) - (1 / Exp(x))), series);
    }

    private static Node NormalPdf(Node x) => MathNet.Numerics.Constants.InvSqrt2Pi * Traced.Apply(LaneMath.Exp, -0.5 * x * x);

    private static Node NormalCdf(Node x)
    {
        var tail = NormalPdf(x) * Traced.Apply(LaneMath.MillsRatio, x);
        return IfAbove(x, 0, 1 - tail, tail);
    }

    /// <summary>The coefficients are from the constant up.</summary>
    private static Node Polynomial(Node x, params double[] coefficients) =>
        Enumerable.Reverse(coefficients).Select(x.Graph.Constant).Aggregate((higher, coefficient) => (higher * x) + coefficient);

    private static Node IfLess(Node a, Node b, Node then, Node otherwise) => a.Graph.Make(Op.IfLess, a, b, then, otherwise);

    private static Node IfAbove(Node x, double limit, Node then, Node otherwise) => IfLess(x.Graph.Constant(limit), x, then, otherwise);
}
