using System.Numerics;

namespace Ham.Abstractions;

/// <summary>Writes series that depend on parameters.</summary>
public delegate void SeriesFunction(ReadOnlySpan<double> theta, SeriesMatrix values);

/// <summary>The gradient of a weighted sum of series by forward differences that stay within the bounds.</summary>
/// <param name="parameters">The parameters and their bounds.</param>
/// <param name="count">The number of series.</param>
/// <param name="length">The length of each.</param>
/// <param name="function">Computes the series.</param>
public sealed class WeightedDifferences(IReadOnlyList<Parameter> parameters, int count, int length, SeriesFunction function)
{
    private readonly SeriesMatrix here = new(count, length);
    private readonly SeriesMatrix moved = new(count, length);
    private readonly double[] point = new double[parameters.Count];

    /// <summary>
    /// Writes the gradient of Σ weights[i][t] · series[i][t](θ). Passing the series at θ as
    /// <paramref name="known"/> saves one evaluation.
    /// </summary>
    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient, SeriesMatrix? known = null)
    {
        if (known is null)
        {
            function(theta, known = here);
        }

        theta.CopyTo(point);
        for (var j = 0; j < point.Length; j++)
        {
            var step = 3e-8 * parameters[j].Scale(theta[j]);
            point[j] = theta[j] + step <= parameters[j].Upper ? theta[j] + step : theta[j] - step;
            function(point, moved);
            gradient[j] = WeightedChange(weights, known) / (point[j] - theta[j]);
            point[j] = theta[j];
        }
    }

    /// <summary>The same by central differences, which cost twice as much and are good to about ten digits, as a Hessian from them needs.</summary>
    public void CentralGradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        theta.CopyTo(point);
        for (var j = 0; j < point.Length; j++)
        {
            var step = 1e-5 * parameters[j].Scale(theta[j]);
            var (low, high) = (Math.Max(theta[j] - step, parameters[j].Lower), Math.Min(theta[j] + step, parameters[j].Upper));
            point[j] = low;
            function(point, here);
            point[j] = high;
            function(point, moved);
            point[j] = theta[j];
            gradient[j] = WeightedChange(weights, here) / (high - low);
        }
    }

    private double WeightedChange(SeriesMatrix weights, SeriesMatrix before)
    {
        double change = 0;
        for (var i = 0; i < count; i++)
        {
            change += WeightedChange(weights[i], before[i], moved[i]);
        }

        return change;
    }

    private static double WeightedChange(ReadOnlySpan<double> weights, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        var (t, sums) = (0, Vector<double>.Zero);
        for (; t + Vector<double>.Count <= weights.Length; t += Vector<double>.Count)
        {
            sums += new Vector<double>(weights[t..]) * (new Vector<double>(after[t..]) - new Vector<double>(before[t..]));
        }

        var sum = Vector.Sum(sums);
        for (; t < weights.Length; t++)
        {
            sum += weights[t] * (after[t] - before[t]);
        }

        return sum;
    }
}
