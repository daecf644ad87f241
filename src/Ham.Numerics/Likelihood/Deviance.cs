using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>-2 Σ log f of a log density, whose differences are on a χ² scale. It belongs to one thread.</summary>
/// <param name="density">One series: each row's log density.</param>
public sealed class Deviance(IDifferentiableMoments density) : IRowSum
{
    private readonly SeriesMatrix values = new(1, density.Length), weights = new(1, density.Length);

    /// <summary>The series that it sums.</summary>
    public IDifferentiableMoments Density => density;

    /// <summary>The rows that count.</summary>
    public int Rows => density.Length;

    /// <inheritdoc/>
    public double Value(ReadOnlySpan<double> theta)
    {
        density.Evaluate(theta, values);
        return -2 * values.Length * Series.Mean(values[0]);
    }

    /// <inheritdoc/>
    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        weights[0].Fill(-2);
        density.Gradient(theta, weights, gradient);
    }

    /// <inheritdoc/>
    double[] IRowSum.ByGroup()
    {
        var end = 0;
        return [.. density.GroupLengths.Select(length => -2 * length * Series.Mean(values[0][end..(end += length)]))];
    }

    /// <summary>Minus the log likelihood's second derivatives, by differences of its gradient.</summary>
    public double[][] Information(IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta) =>
        Information(parameters, theta, [.. Enumerable.Range(0, theta.Count)]);

    /// <summary>Only the columns at those places.</summary>
    internal double[][] Information(IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta, int[] places)
    {
        double[] gradient = new double[theta.Count], point = [.. theta];
        void HalfGradient(ReadOnlySpan<double> moving, SeriesMatrix halves)
        {
            for (var k = 0; k < places.Length; k++)
            {
                point[places[k]] = moving[k];
            }

            Value(point);
            Gradient(point, gradient);
            for (var j = 0; j < gradient.Length; j++)
            {
                halves[j][0] = gradient[j] / 2;
            }
        }

        var columns = Derivatives.ByRow(HalfGradient, theta.Count, 1, Array.ConvertAll(places, j => parameters[j]), Array.ConvertAll(places, j => theta[j]));
        return Array.ConvertAll(columns, column => theta.Select((_, j) => column[j][0]).ToArray());
    }

    /// <summary>The slope of each row's log density, one series for each parameter.</summary>
    public SeriesMatrix Scores(IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta)
    {
        var slopes = Derivatives.ByRow(density.Evaluate, 1, density.Length, parameters, theta);
        var scores = new SeriesMatrix(slopes.Length, density.Length);
        for (var j = 0; j < slopes.Length; j++)
        {
            slopes[j][0].CopyTo(scores[j]);
        }

        return scores;
    }
}
