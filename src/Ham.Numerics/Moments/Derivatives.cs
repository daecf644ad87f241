using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Row-by-row derivatives of series, for standard errors and rank tests.</summary>
public static class Derivatives
{
    /// <summary>
    /// For each parameter j, the matrix of ∂ series[i][t] / ∂θ_j, by second-order differences that stay within the bounds.
    /// </summary>
    public static SeriesMatrix[] ByRow(SeriesFunction function, int count, int length, IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta)
    {
        var values = new SeriesMatrix(count, length);
        var anchor = new SeriesMatrix(count, length);
        function([.. theta], anchor);
        var derivatives = new SeriesMatrix[parameters.Count];
        for (var j = 0; j < derivatives.Length; j++)
        {
            derivatives[j] = new SeriesMatrix(count, length);
            var step = Math.Min(1e-5 * parameters[j].Scale(theta[j]), (parameters[j].Upper - parameters[j].Lower) / 4);
            (double Offset, double Weight)[] stencil =
                theta[j] - step < parameters[j].Lower ? [(1, 2), (2, -0.5)]
                : theta[j] + step > parameters[j].Upper ? [(-1, -2), (-2, 0.5)]
                : [(1, 0.5), (-1, -0.5)];
            foreach (var (offset, weight) in stencil)
            {
                double[] point = [.. theta];
                point[j] += offset * step;
                function(point, values);
                for (var i = 0; i < count; i++)
                {
                    Series.AddScaled(anchor[i], -1, values[i]);
                    Series.AddScaled(values[i], weight / step, derivatives[j][i]);
                }
            }

            for (var i = 0; i < count; i++)
            {
                // A change no larger than rounding is no effect, and must not pass for a faint one.
                if (step * step * Series.Dot(derivatives[j][i], derivatives[j][i]) <= 1e-24 * Series.Dot(anchor[i], anchor[i]))
                {
                    derivatives[j][i].Clear();
                }
            }
        }

        return derivatives;
    }

    /// <summary>The Jacobian of the moments' means: one array of moments for each parameter.</summary>
    public static double[][] OfMeans(IMomentFunction moments, IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta) =>
        Array.ConvertAll(
            ByRow(moments.Evaluate, moments.Moments.Count, moments.Length, parameters, theta),
            column => Enumerable.Range(0, column.Count).Select(i => Series.Mean(column[i])).ToArray());
}
