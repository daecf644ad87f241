namespace Ham.Tests;

/// <summary>Writes model files of random expressions, with lags, states, aggregates and every function.</summary>
/// <param name="isSmooth">Leaves out what jumps, which differences cannot follow.</param>
internal sealed class RandomModels(int seed, bool isSmooth)
{
    private static readonly string[] Leaves = ["a", "b", "c", "0.7", "1.3", "10 * r", "10 * r[t-2]", "p[t-1]", "trend", "fundamental[t-3]", "rate", "rate[t-1]"];

    /// <summary>Each # is an operand. Arguments are kept where the functions are well conditioned.</summary>
    private static readonly string[] Smooth =
    [
        "(# + #)", "(# - #)", "(# * #)", "(# / (1 + #^2))", "(-#)", "exp(tanh(#))", "log(1 + #^2)", "sqrt(2 + #^2)", "tanh(#)", "sinh(tanh(#))",
        "cosh(tanh(#))", "logistic(#)", "normal_pdf(#)", "normal_cdf(#)", "((1.5 + tanh(#))^tanh(#))", "(tanh(#)^3)", "logsumexp(#, #, #)",
        "(# + rate)[t-1]", "average(#, 3)", "mean(#)", "sd(# + rate)", "twice(#, #)", "(# / a)", "(# / (b * exp(tanh(#))))", "if(rate > 0, #, #)",
        "if(rate > 0, sqrt(rate * (1 + #^2)), log(-rate * a))",
    ];

    private static readonly string[] Rough =
    [
        "abs(#)", "sign(# + 0.0123)", "round(3.21 * # + 0.0123)", "min(#, #)", "max(#, #, #)", "clamp(#, -0.5, 0.6)", "(# < # + 0.0123)",
        "(# >= 0.1234 and not # > 0.4321)", "(# <= 0.1234 or round(# + 0.0123) == 0)", "(round(# + 0.0123) != 1)", "((-1.5 - #^2)^round(3 * a))",
    ];

    private readonly SeededRandom random = new(seed);

    public string Write() => $"""
        parameter a in [0.1, 2]
        parameter b in [0.1, 2]
        parameter c in [-1, 1]
        series rate
        burn-in {random.NextIndex(2) * 3}
        twice(x, y) = x * y[t-1] + y
        s = 0.5 * tanh(s[t-1] + u[t-2]) + {Expression(2)}
        u = c * logistic(s) + 0.3 * u[t-1] * tanh({Expression(1)})
        kept = {Expression(2)}
        initial s = {Expression(2)}
        initial u = s * b
        initial kept = mean({Expression(1)})
        r = a * b * c * r[t-1]
        moment {Expression(3)}
        moment s * {Expression(2)} + kept[t-2]
        moment (u - mean(u))^2 * {Expression(2)} near rate bandwidth b
        """;

    private string Expression(int depth)
    {
        if (depth == 0)
        {
            return $"({Leaves[random.NextIndex(Leaves.Length)]})";
        }

        string[] forms = isSmooth ? Smooth : [.. Smooth, .. Rough];
        var parts = forms[random.NextIndex(forms.Length)].Split('#');
        return parts.Aggregate((text, part) => text + Expression(depth - 1) + part);
    }
}
