using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>A log likelihood, or a log posterior, at a point without bounds. It may be noisy, and any number of threads may call it.</summary>
public delegate double NoisyFunction(IReadOnlyList<double> point, SeededRandom random);

/// <summary>
/// Climbs a noisy log likelihood by least-squares quadratics through fresh values on an ellipsoid, whose axes it keeps at about one
/// standard error. It needs no step size, and the last quadratic gives the Hessian, which small differences of a filter cannot.
/// </summary>
public sealed class QuadraticClimb
{
    /// <summary>An axis this long spans most of a parameter's range, so the function is flat along it.</summary>
    private const double LongestAxis = 1.5;

    /// <summary>Far enough out to be on a bound for every purpose.</summary>
    private const double FarthestCoordinate = 12;

    /// <summary>One round changes the curvature along an axis by at most these factors, since one fit may be far off.</summary>
    private const double FlattestCurvature = 0.3, SteepestCurvature = 16;

    private const double CentreShare = 0.125, MostFailedShare = 0.25;

    private readonly WorkContext context;
    private Vector<double> centre;
    private Matrix<double> axes;
    private int rounds;
    private long evaluations;

    /// <summary>Starts at a point, with axes from how fast the function falls along each coordinate.</summary>
    public QuadraticClimb(NoisyFunction function, IReadOnlyList<double> start, WorkContext context)
    {
        (this.context, centre) = (context, Vector<double>.Build.DenseOfEnumerable(start));
        Value = Evaluate(function, [centre, centre, centre, centre], "start").Max();
        var lengths = new double[centre.Count];
        context.For(lengths.Length, j => lengths[j] = FirstAxis(function, j));
        axes = Matrix<double>.Build.DenseOfDiagonalArray(lengths);
    }

    /// <summary>Stands where another climb ended.</summary>
    internal QuadraticClimb(ScoreClimb ended, bool isSettled, long evaluations, WorkContext context)
    {
        (this.context, this.evaluations) = (context, evaluations);
        (centre, axes, Value, IsSettled) = (ended.Centre, ended.Axes, ended.Value, isSettled);
    }

    /// <summary>The best point so far.</summary>
    public IReadOnlyList<double> Centre => [.. centre];

    /// <summary>The function there, as the last round judged it.</summary>
    public double Value { get; private set; }

    /// <summary>The ellipsoid's axes, as the columns of a matrix given by rows. Times its transpose, it is near the covariance.</summary>
    public double[][] Axes => axes.ToRowArrays();

    /// <summary>Whether the last move found little to gain.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Minus the second derivatives that the last round fitted, by rows; null if it fitted none.</summary>
    public double[][]? Information { get; private set; }

    /// <summary>The coordinates that take part in a direction along which the last round found no downward curve.</summary>
    public IReadOnlyList<int> Flat { get; private set; } = [];

    /// <summary>How often the function was computed.</summary>
    public long Evaluations => evaluations;

    /// <summary>Fits a quadratic at that many standard errors from the centre, and moves to its peak.</summary>
    /// <param name="function">The function, which may be more precise than in earlier rounds.</param>
    /// <param name="radius">In standard errors.</param>
    /// <param name="pointsPerTerm">Values for each of the quadratic's coefficients.</param>
    /// <param name="noise">About the standard deviation of a value.</param>
    public void Round(NoisyFunction function, double radius, double pointsPerTerm, double noise)
    {
        if (Fit(function, radius, pointsPerTerm) is not var (fit, count))
        {
            return;
        }

        var slopes = fit.Directions.TransposeThisAndMultiply(fit.Slope);
        var step = fit.Directions * slopes.PointwiseDivide(fit.Curvatures.PointwiseMaximum(FlattestCurvature));
        var gain = fit.Slope * step / 2;
        if (step.L2Norm() <= radius)
        {
            (centre, Value) = (Within(centre + (axes * step)), fit.Level + gain);
        }
        else
        {
            SearchAlong(function, axes * step.Normalize(2) * radius, noise);
        }

        // What noise alone would seem to offer is no gain.
        var byChance = Math.Pow(centre.Count * Math.Max(noise, fit.ResidualSd) / radius, 2) / count;
        IsSettled = gain < 0.1 + (2 * Math.Min(byChance, 0.5)) && fit.Curvatures.Maximum() < 4;
        Reshape(fit);
    }

    /// <summary>Fits a quadratic as a round does, for its curvature alone: the centre stays.</summary>
    public void Measure(NoisyFunction function, double radius, double pointsPerTerm)
    {
        if (Fit(function, radius, pointsPerTerm) is var (fit, _))
        {
            Reshape(fit);
        }
    }

    /// <summary>
    /// Takes a Newton step from the slope close to the centre and the curvature found so far. A curvature needs points far apart, but a
    /// likelihood is skewed at that distance, which moves the peak of their quadratic.
    /// </summary>
    /// <param name="function">The function.</param>
    /// <param name="radius">In standard errors.</param>
    /// <param name="pairsPerAxis">Pairs of opposite points for each coordinate.</param>
    /// <param name="share">The share of the step to take. A half averages this step's noise with that of the step before.</param>
    public void Polish(NoisyFunction function, double radius, int pairsPerAxis, double share)
    {
        const double LongestStep = 1;
        rounds++;
        var random = context.Random($"design {rounds}");
        var offsets = Enumerable.Range(0, pairsPerAxis).SelectMany(_ => OppositePairs(radius, random)).ToList();
        var values = Evaluate(function, offsets.ConvertAll(offset => centre + (axes * offset)), "slope");
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            IsSettled = false;
            return;
        }

        var slope = offsets.Zip(values, (offset, value) => offset * value).Aggregate((a, b) => a + b) / (2 * pairsPerAxis * radius * radius);
        var length = slope.L2Norm();
        IsSettled = length <= LongestStep;
        centre = Within(centre + (axes * slope * Math.Min(share, LongestStep / length)));
    }

    /// <summary>Null, with the axes halved, where the function failed at too many points.</summary>
    private (Quadratic Fit, int Points)? Fit(NoisyFunction function, double radius, double pointsPerTerm)
    {
        rounds++;
        var offsets = Design(radius, pointsPerTerm);
        var values = Evaluate(function, offsets.ConvertAll(offset => centre + (axes * offset)), "design");
        var sound = Enumerable.Range(0, values.Length).Where(i => double.IsFinite(values[i])).ToList();
        var hasCentre = sound.Exists(i => offsets[i].L2Norm() == 0);
        var hasEnough = sound.Count >= Math.Max((1 - MostFailedShare) * values.Length, Quadratic.Terms(centre.Count) + 2);
        if (!hasCentre || !hasEnough || Quadratic.Fit(sound.ConvertAll(i => offsets[i]), sound.ConvertAll(i => values[i])) is not { } fit)
        {
            (axes, IsSettled, Information) = (axes / 2, false, null);
            return null;
        }

        Value = fit.Level;
        return (fit, values.Length);
    }

    /// <summary>Records the quadratic's curvature, and turns and stretches the axes to one standard error of it.</summary>
    private void Reshape(Quadratic fit)
    {
        Describe(fit);
        var assumed = fit.Curvatures.Map(curvature => Math.Clamp(curvature, FlattestCurvature, SteepestCurvature));
        axes = Limited(axes * fit.Directions * Matrix<double>.Build.DiagonalOfDiagonalVector(1 / assumed.PointwiseSqrt()));
    }

    private void Describe(Quadratic fit)
    {
        const double LeastCurvature = 0.15, LargeShare = 0.3;
        var (directions, curvatures) = (fit.Directions, fit.Curvatures);
        var inverse = axes.Inverse();
        var flat = Enumerable.Range(0, centre.Count).Where(k => curvatures[k] < LeastCurvature).Select(k => axes * directions.Column(k)).ToList();
        var ownScales = axes.RowNorms(2);
        Flat = [.. Enumerable.Range(0, centre.Count).Where(j => flat.Exists(direction => Math.Abs(direction[j]) >= LargeShare * ownScales[j]))];
        var floored = directions * Matrix<double>.Build.DiagonalOfDiagonalVector(curvatures.PointwiseMaximum(LeastCurvature)) * directions.Transpose();
        Information = (inverse.Transpose() * (flat.Count == 0 ? fit.Curvature : floored) * inverse).ToRowArrays();
    }

    /// <summary>Points on a sphere, in opposite pairs along random orthogonal axes, and some at its centre.</summary>
    private List<Vector<double>> Design(double radius, double pointsPerTerm)
    {
        const int FewestAtCentre = 4;
        const double SpareFrames = 1.2;
        var (n, random) = (centre.Count, context.Random($"design {rounds}"));
        var count = pointsPerTerm * Math.Max(Quadratic.Terms(n), Quadratic.Terms(2));
        var offsets = Enumerable.Repeat(Vector<double>.Build.Dense(n), Math.Max(FewestAtCentre, (int)(CentreShare * count))).ToList();

        // Opposite points tell the same of the curvature, and every frame the same of its trace. So its rank takes (n + 2) / 2 frames.
        var fewestFrames = SpareFrames * (n + 2) / 2;
        for (var frames = 0; frames < fewestFrames || offsets.Count < count; frames++)
        {
            offsets.AddRange(OppositePairs(radius, random));
        }

        return offsets;
    }

    private IEnumerable<Vector<double>> OppositePairs(double radius, SeededRandom random)
    {
        var frame = Matrix<double>.Build.Dense(centre.Count, centre.Count, (_, _) => random.NextNormal()).QR().Q;
        return frame.EnumerateColumns().SelectMany(axis => new[] { radius * axis, -radius * axis });
    }

    /// <summary>A quadratic says little beyond its own points, so longer steps are tried, and the shortest of the best is taken.</summary>
    private void SearchAlong(NoisyFunction function, Vector<double> step, double noise)
    {
        double[] lengths = [0.5, 1, 2, 4, 8, 16];
        var points = Array.ConvertAll(lengths, length => Within(centre + (length * step)));
        var values = Evaluate(function, [.. points, .. points], "line").Chunk(points.Length).ToList();
        double[] means = [.. values[0].Zip(values[1], (a, b) => (a + b) / 2)];
        var chosen = Array.FindIndex(means, mean => mean >= means.Max() - (noise / 2));
        if (means[chosen] > Value - noise)
        {
            (centre, Value) = (points[chosen], means[chosen]);
        }
    }

    /// <summary>Shortens a step until the function's fall on both sides together says how it curves.</summary>
    private double FirstAxis(NoisyFunction function, int coordinate)
    {
        const double ClearFall = 16, Shortest = 1e-7;
        var length = LongestAxis / 2;
        for (; length > Shortest; length /= 4)
        {
            var step = Vector<double>.Build.Dense(centre.Count, j => j == coordinate ? length : 0);
            var fall = (2 * Value) - Evaluate(function, [centre + step, centre - step], $"axis {coordinate} {length}").Sum();
            if (Math.Abs(fall) < 4 * ClearFall)
            {
                return length / Math.Sqrt(Math.Max(1, Math.Abs(fall)));
            }
        }

        return length;
    }

    private double[] Evaluate(NoisyFunction function, List<Vector<double>> points, string purpose)
    {
        var values = new double[points.Count];
        context.For(values.Length, i =>
        {
            var value = function([.. points[i]], context.Random($"{purpose} {rounds} {i}"));
            values[i] = double.IsFinite(value) ? value : double.NegativeInfinity;
        });
        Interlocked.Add(ref evaluations, values.Length);
        return values;
    }

    private static Vector<double> Within(Vector<double> point) => point.Map(coordinate => Math.Clamp(coordinate, -FarthestCoordinate, FarthestCoordinate));

    private static Matrix<double> Limited(Matrix<double> axes)
    {
        var parts = axes.Svd();
        return parts.U * Matrix<double>.Build.DiagonalOfDiagonalVector(parts.S.PointwiseMinimum(LongestAxis));
    }
}
