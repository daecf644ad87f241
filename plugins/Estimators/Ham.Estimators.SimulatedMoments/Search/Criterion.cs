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

    /// <summary>Whether slopes take one point in place of two. That is good enough to find a valley, though not its floor.</summary>
    public bool IsOneSided { get; init; }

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
    /// The errors' slopes in the given coordinates, and zero in the others. Unless <see cref="IsOneSided"/>, they are central
    /// differences wherever no bound or rejected point is in the way.
    /// </summary>
    public Matrix<double> Slopes(Point centre, IReadOnlyList<int> free, double[] steps, WorkContext context)
    {
        var slopes = Matrix<double>.Build.Dense(centre.Errors!.Count, centre.Place.Length);
        foreach (var (j, (inner, outer)) in free.Zip(Neighbours(centre, free, steps, context)))
        {
            var (change, distance) = (inner.Errors! - outer.Errors!, inner.Place[j] - outer.Place[j]);
            if (distance != 0 && change.L2Norm() > Rounding)
            {
                slopes.SetColumn(j, change / distance);
            }
        }

        return slopes;
    }

    /// <summary>Steps that move the statistics by at most about one standard error, over which they are near linear.</summary>
    public static double[] StepsFor(Matrix<double> slopes) => [.. slopes.ColumnNorms(2).Select(norm => Math.Clamp(1 / norm, NarrowestStep, WidestStep))];

    /// <summary>In each coordinate, a point toward the middle of the range and one away. The centre stands in for a missing one.</summary>
    private (Point Inner, Point Outer)[] Neighbours(Point centre, IReadOnlyList<int> free, double[] steps, WorkContext context)
    {
        Point Moved(int j, double step)
        {
            double[] place = [.. centre.Place];
            place[j] = Math.Clamp(place[j] + step, 0, 1);
            return At(place, context) is { Errors: not null } sound ? sound : centre;
        }

        var pairs = new (Point, Point)[free.Count];
        context.For(pairs.Length, index =>
        {
            var j = free[index];
            var inward = centre.Place[j] < 0.5 ? steps[j] : -steps[j];
            var inner = Moved(j, inward);
            pairs[index] = (inner, IsOneSided && !ReferenceEquals(inner, centre) ? centre : Moved(j, -inward));
        });
        return pairs;
    }
}
