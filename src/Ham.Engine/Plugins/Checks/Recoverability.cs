using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A parameter that has no effect, or, if <paramref name="IsCollinear"/>, none of its own.</summary>
internal sealed record HiddenParameter(string Parameter, bool IsCollinear, string Complaint);

/// <summary>Finds a parameter that no data could reveal. An estimate of one has no usable standard error, so it never looks far from the truth.</summary>
internal static class Recoverability
{
    /// <summary>Below this share of a slope, what the other slopes leave unexplained is the error of finite differences.</summary>
    private const double Collinear = 1e-6;

    /// <summary>Below this share of the outputs, a change in them is rounding, as when a parameter cancels out.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The same for a slope, in which the small step of a finite difference magnifies the rounding.</summary>
    private const double SlopeRounding = 1e-8;

    /// <summary>The first such parameter, or null. <paramref name="outputs"/> gives all the model's returns and moments at a point.</summary>
    public static HiddenParameter? Find(IReadOnlyList<Parameter> parameters, double[] truth, Func<double[], double[]> outputs)
    {
        var atTruth = outputs(truth);
        var size = Norm(atTruth);
        var slopes = Derivatives.ByRow((theta, values) => outputs(theta.ToArray()).CopyTo(values[0]), 1, atTruth.Length, parameters, truth);
        var earlier = new List<(string Name, double[] Direction)>();

        // Least squares takes the noise's standard deviation from the residuals, so it need not enter the equation.
        foreach (var (j, parameter) in parameters.Index().Where(entry => !entry.Item.IsNoiseSd))
        {
            double Change(double value) => Norm([.. outputs([.. truth[..j], value, .. truth[(j + 1)..]]).Zip(atTruth, (a, b) => a - b)]);
            if (ValuesAcross(parameter).All(value => Change(value) <= Rounding * size))
            {
                var complaint = $"{parameter.Name} changes no return or moment when the others have their Typical values; use it in the equation, or remove it";
                return new(parameter.Name, IsCollinear: false, complaint);
            }

            var slope = slopes[j][0].ToArray();
            var length = Norm(slope);
            if (!(length * parameter.Scale(truth[j]) > SlopeRounding * size))
            {
                // A threshold acts in jumps, and has no slope to compare.
                continue;
            }

            var partners = RemoveExplained(slope, earlier);
            var left = Norm(slope);
            if (left <= Collinear * length)
            {
                var complaint = $"the effect of {parameter.Name} cannot be told from that of {string.Join(" and ", partners)}; merge them into one parameter";
                return new(parameter.Name, IsCollinear: true, complaint);
            }

            earlier.Add((parameter.Name, Array.ConvertAll(slope, value => value / left)));
        }

        return null;
    }

    /// <summary>Takes from a slope its part in each of some orthonormal directions, and names those in which it had one.</summary>
    private static List<string> RemoveExplained(double[] slope, List<(string Name, double[] Direction)> directions)
    {
        var (partners, length) = (new List<string>(), Norm(slope));
        foreach (var (name, direction) in directions)
        {
            var part = Series.Dot(slope, direction);
            for (var t = 0; t < slope.Length; t++)
            {
                slope[t] -= part * direction[t];
            }

            if (Math.Abs(part) > Collinear * length)
            {
                partners.Add(name);
            }
        }

        return partners;
    }

    private static double[] ValuesAcross(Parameter parameter)
    {
        var (lower, upper) = (Trial.FiniteAt(parameter, 0), Trial.FiniteAt(parameter, 1));
        return [lower, (lower + parameter.Typical) / 2, (parameter.Typical + upper) / 2, upper];
    }

    private static double Norm(double[] values) => Math.Sqrt(Series.Dot(values, values));
}
