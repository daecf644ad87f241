namespace Ham.Models.Language;

/// <summary>Cheaper forms of an operation, which differ by rounding at most. A NaN stays one, so x * 0 is left alone.</summary>
internal static class Simplifier
{
    /// <summary>Up to here, multiplying is faster than a logarithm and an exponential, and as exact.</summary>
    private const int LargestMultipliedPower = 64;

    /// <summary>The simpler node; null if there is none.</summary>
    public static Node? Simplify(Op op, Node[] inputs)
    {
        var a = inputs[0];
        var b = inputs.Length > 1 ? inputs[1] : a;
        if (op is Op.IfLess or Op.IfLessOrEqual or Op.IfEqual)
        {
            return Choice(op, inputs);
        }

        if (op == Op.Mean)
        {
            return a.IsSeries || a.Axis is not null || a.Graph.DiffersByGroup(a) ? null : a;
        }

        if (op != Op.First && Array.TrueForAll(inputs, input => input.Op == Op.Constant))
        {
            return a.Graph.Constant(Arithmetic.Apply(op, Array.ConvertAll(inputs, input => input.Value)));
        }

        return op switch
        {
            Op.Add when a.Is(0) => b,
            Op.Add or Op.Subtract when b.Is(0) => a,
            Op.Multiply when a.Is(1) => b,
            Op.Multiply when b.Is(1) => a,
            Op.Multiply => SignTimesSize(a, b) ?? SignTimesSize(b, a),
            Op.Negate when a.Op == Op.Negate => a.Inputs[0],
            Op.Divide => Quotient(a, b),
            Op.Power when b.Op == Op.Constant => Power(a, b.Value),
            Op.Log => Logarithm(a),
            _ => null,
        };
    }

    private static Node? Choice(Op op, Node[] inputs)
    {
        var (a, b, then, otherwise) = (inputs[0], inputs[1], inputs[2], inputs[3]);
        if (a.Op == Op.Constant && b.Op == Op.Constant)
        {
            return Arithmetic.Apply(op, [a.Value, b.Value, 1, 0]) == 1 ? then : otherwise;
        }

        // A test of a comparison's 1 or 0 is that comparison.
        if (op == Op.IfEqual && b.Is(0) && a.IsChoice && a.Inputs[2].Op == Op.Constant && a.Inputs[3].Op == Op.Constant)
        {
            Node Outcome(Node constant) => constant.Is(0) ? then : otherwise;
            return a.Graph.Make(a.Op, a.Inputs[0], a.Inputs[1], Outcome(a.Inputs[2]), Outcome(a.Inputs[3]));
        }

        return null;
    }

    /// <summary>sign(x) * abs(x) is x. Its slope at 0 is 1, though neither factor has one there.</summary>
    private static Node? SignTimesSize(Node factor, Node product)
    {
        if (factor.Op is not (Op.Sign or Op.Abs))
        {
            return null;
        }

        var x = factor.Inputs[0];
        bool IsPartner(Node node) => node.Op == (factor.Op == Op.Sign ? Op.Abs : Op.Sign) && node.Inputs[0] == x;
        return product switch
        {
            _ when IsPartner(product) => x,
            { Op: Op.Negate, Inputs: [var partner] } when IsPartner(partner) => -x,
            { Op: Op.Multiply, Inputs: [var other, var partner] } when IsPartner(partner) => other * x,
            { Op: Op.Multiply, Inputs: [var partner, var other] } when IsPartner(partner) => x * other,
            _ => null,
        };
    }

    /// <summary>A constant divisor stays unless its inverse is exact, so that 6 / 3 == 2 holds.</summary>
    private static Node? Quotient(Node a, Node b)
    {
        if (b.Op == Op.Constant)
        {
            return double.IsPow2(b.Value) && double.IsNormal(1 / b.Value) ? (1 / b.Value) * a : null;
        }

        if (ScaledExponential(b) is var (scale, exponent))
        {
            return a / scale * (-exponent).Apply(Op.Exp);
        }

        var isSameInAllPeriods = !b.IsSeries && b.Op != Op.Count;
        return a.IsSeries && isSameInAllPeriods ? a * (1 / b) : null;
    }

    private static Node? Logarithm(Node a) => a.Op switch
    {
        Op.Sqrt => 0.5 * a.Inputs[0].Apply(Op.Log),
        _ => ScaledExponential(a) is var (scale, exponent) ? scale.Apply(Op.Log) + exponent : null,
    };

    /// <summary>The parts of scale * exp(exponent), the usual form of a volatility, where the scale is the same in all periods.</summary>
    private static (Node Scale, Node Exponent)? ScaledExponential(Node node) => node switch
    {
        { Op: Op.Exp } => (node.Graph.One, node.Inputs[0]),
        { Op: Op.Multiply, Inputs: [{ IsSeries: false } scale, { Op: Op.Exp, IsSeries: true } power] } => (scale, power.Inputs[0]),
        _ => null,
    };

    private static Node? Power(Node basis, double exponent)
    {
        if (exponent == 0.5)
        {
            return basis.Apply(Op.Sqrt);
        }

        if (!double.IsInteger(exponent) || Math.Abs(exponent) > LargestMultipliedPower)
        {
            return null;
        }

        return exponent < 0 ? 1 / Multiplied(basis, (int)-exponent) : Multiplied(basis, (int)exponent);
    }

    private static Node Multiplied(Node basis, int exponent)
    {
        if (exponent == 0)
        {
            return basis.Graph.One;
        }

        var half = Multiplied(basis, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * basis;
    }
}
