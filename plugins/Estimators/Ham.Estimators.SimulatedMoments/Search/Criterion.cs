using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>A point of the unit cube, and its whitened errors; null where it is rejected.</summary>
internal sealed record Point(double[] Place, Vector<double>? Errors)
{
    public double J { get; } = Errors?.DotProduct(Errors) ?? double.PositiveInfinity;
}

/// <summary>J on fixed shocks, over the unit cube that stands for the parameters' bounds.</summary>
internal sealed class Criterion(IReadOnlyList<Parameter> parameters, Target target, SimulatedSamples samples)
{
    /// <summary>The surface is rough at a small scale, so slopes are taken over this share of each range.</summary>
    public const double WidestStep = 0.01;

    /// <summary>For a parameter that the data pin down within much less than that.</summary>
    private const double NarrowestStep = 0.0002;

    /// <summary>A change in the statistics of fewer standard errors than this is rounding, as when a scale moves and they are all ratios.</summary>
    private const double Rounding = 1e-9;

    private long evaluations;

    public long Evaluations => evaluations;

    public double[] ToValues(double[] place) => [.. parameters.Select((parameter, j) => parameter.At(place[j]))];

    public double[] ToPlace(IReadOnlyList<double> values) => [.. parameters.Select((parameter, j) => parameter.ShareOf(values[j]))];

    public Point At(double[] place, WorkContext context)
    {
        Interlocked.Increment(ref evaluations);
        return new Point(place, samples.MeanAt(ToValues(place), context) is { } means ? target.Errors(means) : null);
    }

    public Point[] At(IReadOnlyList<double[]> places, WorkContext context)
    {
        var points = new Point[places.Count];
        context.For(points.Length, index => points[index] = At(places[index], context));
        return points;
    }

    /// <summary>
    /// The errors' slopes in the given coordinates, and zero in the others. They are central differences, and one-sided at a bound
    /// or beside a rejected point.
    /// </summary>
    public Matrix<double> Slopes(Point centre, IReadOnlyList<int> free, double[] steps, WorkContext context)
    {
        double[] Moved(int j, int side) => [.. centre.Place.Select((share, i) => i == j ? Math.Clamp(share + (side * steps[j]), 0, 1) : share)];
        var moved = At([.. free.SelectMany(j => new[] { Moved(j, -1), Moved(j, 1) })], context);
        var slopes = Matrix<double>.Build.Dense(centre.Errors!.Count, centre.Place.Length);
        foreach (var (index, j) in free.Index())
        {
            var below = moved[2 * index].Errors is null ? centre : moved[2 * index];
            var above = moved[(2 * index) + 1].Errors is null ? centre : moved[(2 * index) + 1];
            var change = above.Errors! - below.Errors!;
            if (above.Place[j] > below.Place[j] && change.L2Norm() > Rounding)
            {
                slopes.SetColumn(j, change / (above.Place[j] - below.Place[j]));
            }
        }

        return slopes;
    }

    /// <summary>Steps that move the statistics by at most about one standard error, over which they are near linear.</summary>
    public static double[] StepsFor(Matrix<double> slopes) => [.. slopes.ColumnNorms(2).Select(norm => Math.Clamp(1 / norm, NarrowestStep, WidestStep))];
}
