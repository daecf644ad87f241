using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>
/// Climbs a filter's likelihood by Newton's method. Its slopes are differences of runs on common random numbers, along axes that
/// it keeps at about one standard error. A step takes runs in proportion to the parameters, and a Hessian to their square.
/// </summary>
internal sealed class ScoreClimb(FilterSurface surface, IReadOnlyList<double> start, WorkContext context)
{
    /// <summary>Far enough out to be on a bound for every purpose.</summary>
    public const double FarthestCoordinate = 12;

    /// <summary>One fit may be far off, so it is taken to find at least this curvature.</summary>
    public const double FlattestCurvature = 0.15;

    private const double SteepestCurvature = 1e4;

    /// <summary>The longest axis spans most of a parameter's range, so the function is flat along it.</summary>
    private const double FirstAxis = 0.1, LongestAxis = 1.5;

    /// <summary>A longer move in one coordinate could land where a logit leaves no slope to come back by.</summary>
    private const double LongestMove = 2;

    /// <summary>A step of fewer standard errors than this stays among the points that were measured, and needs no trial.</summary>
    private const double SafeStep = 1;

    /// <summary>Axes that change by less than this factor were about right.</summary>
    private const double SteadyFactor = 1.7;

    /// <summary>A coordinate this far out, with a standard error this long, lies in the flat tail of its logit.</summary>
    public const double TailCoordinate = 2.5, TailAxis = 0.8;

    /// <summary>A gain in log likelihood that changes no conclusion.</summary>
    private const double Negligible = 0.1;

    private int sweeps;
    private int? orderingState;

    public Vector<double> Centre { get; private set; } = Vector<double>.Build.DenseOfEnumerable(start);

    /// <summary>As columns. Times its transpose, it is near the covariance.</summary>
    public Matrix<double> Axes { get; private set; } = FirstAxis * Matrix<double>.Build.DenseIdentity(start.Count);

    public int Particles { get; set; } = FilterLikelihood.FewestParticles;

    /// <summary>An even number.</summary>
    public int Seeds { get; set; } = 2;

    /// <summary>The function at the centre, as last judged.</summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>The variance of one run times its particles, as last measured; infinite if the filter failed at the centre.</summary>
    public double NoisePerParticle { get; private set; } = double.PositiveInfinity;

    /// <summary>What the last step measured, and the axes in whose units it is; null if it measured nothing.</summary>
    public (LocalShape Shape, Matrix<double> Axes)? Last { get; private set; }

    /// <summary>What the last step promised or found.</summary>
    public double Gain { get; private set; } = double.PositiveInfinity;

    /// <summary>What the slope's noise alone promises on average, which is also what a step by it falls short of the peak.</summary>
    public double ChanceGain { get; private set; }

    /// <summary>Whether the last step's axes were about right, so that its <see cref="Gain"/> can be believed.</summary>
    public bool IsSteady { get; private set; }

    /// <summary>Whether the last step found no more to gain than that, beside its noise.</summary>
    public bool IsWithin(double gain) => IsSteady && Gain < gain + (2 * Math.Min(ChanceGain, 1));

    /// <summary>Measures the slope and the curvature at that many standard errors from the centre, and moves toward their peak.</summary>
    public void Step(double radius = 1, bool withHessian = false)
    {
        var offsets = LocalShape.Directions(Centre.Count, withHessian).Select(direction => radius * (Axes * direction));
        var sweep = Around(offsets.SelectMany(offset => new[] { Centre + offset, Centre - offset }));
        (Last, IsSteady, Gain, NoisePerParticle) = (null, false, double.PositiveInfinity, double.PositiveInfinity);
        if (!sweep.IsSound(0))
        {
            return;
        }

        (Value, NoisePerParticle) = (sweep.Value(0), Particles * sweep.RunSd * sweep.RunSd);
        var exact = withHessian ? LocalShape.FromDifferences(sweep, Centre.Count, radius) : null;
        var shape = exact ?? LocalShape.FromScores(sweep, Centre.Count, radius);
        if (!double.IsFinite(shape.Curvature.FrobeniusNorm() + shape.Slope.L2Norm()))
        {
            Axes /= Math.Sqrt(SteepestCurvature);
            return;
        }

        Last = withHessian && exact is null ? null : (shape, Axes);
        var root = InverseRoot(shape.Curvature);
        var whitened = root * shape.Slope;
        Gain = whitened * whitened / 2;
        ChanceGain = Math.Pow((root * Matrix<double>.Build.DiagonalOfDiagonalVector(shape.SlopeNoise)).FrobeniusNorm(), 2) / 2;
        Move(root * whitened, sweep.RunSd / Math.Sqrt(Seeds));

        var reshaped = Limited(Axes * root);
        var factors = Axes.Solve(reshaped).Svd(computeVectors: false).S;
        (Axes, IsSteady) = (reshaped, shape.IsWhole && factors.Maximum() < SteadyFactor && factors.Minimum() > 1 / SteadyFactor);
    }

    /// <summary>Takes one short step by slopes at that radius, and by the curvature that the axes already hold.</summary>
    public void Polish(double radius)
    {
        var sweep = Around(Axes.EnumerateColumns().SelectMany(axis => new[] { Centre + (radius * axis), Centre - (radius * axis) }));
        if (sweep.IsSound(0) && LocalShape.FromScores(sweep, Centre.Count, radius) is { IsWhole: true } shape)
        {
            (Gain, ChanceGain) = (shape.Slope * shape.Slope / 2, shape.SlopeNoise * shape.SlopeNoise / 2);
            Move(shape.Slope, sweep.RunSd / Math.Sqrt(Seeds));
        }
    }

    /// <summary>A logit's tail is flat even if the peak lies further in. Tries points there, and says whether it moved to one.</summary>
    public bool LeaveTails()
    {
        double[] shares = [0.75, 0.5, 0.25];
        return MoveToBest([.. Tails().SelectMany(j => shares.Select(share => With(j, share * Centre[j])))], Negligible, sigmas: 3);
    }

    /// <summary>Puts each coordinate that is in a tail on its bound, unless that costs more than noise.</summary>
    /// <param name="hasBound">Whether a coordinate has a bound on the side of that sign.</param>
    public void ReachBounds(Func<int, int, bool> hasBound)
    {
        foreach (var j in Tails().Where(j => hasBound(j, Math.Sign(Centre[j])) && Math.Abs(Centre[j]) < FarthestCoordinate).ToList())
        {
            MoveToBest([With(j, Math.CopySign(FarthestCoordinate, Centre[j]))], leastGain: 0, sigmas: 0);
        }
    }

    /// <summary>How much higher a point is than the centre; minus infinity if the filter fails at either.</summary>
    public double GainAt(Vector<double> point, int particles)
    {
        const int ComparingSeeds = 8;
        var sweep = surface.Apart([Centre, point], particles, ComparingSeeds, Next());
        return sweep.IsSound(0) && sweep.IsSound(1) ? sweep.Value(1) - sweep.Value(0) : double.NegativeInfinity;
    }

    /// <summary>The distance to a point, in standard errors.</summary>
    public double DistanceTo(Vector<double> point)
    {
        // Along a tail all points are one, however far apart their logits.
        double InTail(double coordinate) => Math.Clamp(coordinate, -TailCoordinate, TailCoordinate);
        var offset = point - Centre;
        Tails().ToList().ForEach(j => offset[j] = InTail(point[j]) - InTail(Centre[j]));
        return Axes.Solve(offset).L2Norm();
    }

    private IEnumerable<int> Tails() =>
        Enumerable.Range(0, Centre.Count).Where(j => Math.Abs(Centre[j]) > TailCoordinate && Axes.Row(j).L2Norm() > TailAxis);

    private Vector<double> With(int coordinate, double value) => Centre.MapIndexed((j, own) => j == coordinate ? value : own);

    private bool MoveToBest(List<Vector<double>> points, double leastGain, double sigmas)
    {
        if (points.Count == 0 || Around(points) is var sweep && !sweep.IsSound(0))
        {
            return false;
        }

        var best = Enumerable.Range(1, points.Count).MaxBy(sweep.Value);
        var gain = sweep.Value(best) - sweep.Value(0);
        if (!sweep.IsSound(best) || gain <= leastGain + (sigmas * sweep.Noise((best, 1), (0, -1))))
        {
            return false;
        }

        (Centre, Value) = (points[best - 1], Value + gain);
        return true;
    }

    /// <summary>A long step is tried first: it is doubled while that gains, and cut while it loses more than noise.</summary>
    private void Move(Vector<double> step, double noise)
    {
        const double Shortest = 0.01, Longest = 256;
        var move = Axes * step;
        Vector<double> At(double length) => (Centre + (length * move)).Map(x => Math.Clamp(x, -FarthestCoordinate, FarthestCoordinate));
        if (step.L2Norm() <= SafeStep)
        {
            (Centre, Value) = (At(1), Value + Gain);
            return;
        }

        var trials = Next();
        double Try(double length) => surface.Apart([At(length)], Particles, Seeds, trials).Value(0);
        var most = Math.Min(Longest, LongestMove / move.InfinityNorm());
        var length = Math.Min(1, most);
        var value = Try(length);
        while (value > Value + noise && 2 * length <= most && Try(2 * length) is var further && further > value + (noise / 2))
        {
            (length, value) = (2 * length, further);
        }

        while (value < Value - (2 * noise) - Negligible && length > Shortest)
        {
            length /= 3;
            value = Try(length);
        }

        if (length > Shortest || value > Value)
        {
            (Centre, Value, Gain) = (At(length), value, Math.Max(Gain, value - Value - (2 * noise)));
        }
    }

    private Sweep Around(IEnumerable<Vector<double>> points) => surface.Around([Centre, .. points], Particles, Seeds, ref orderingState, Next());

    private WorkContext Next() => context.Part($"sweep {++sweeps}");

    /// <summary>The symmetric root, which stretches the axes and turns them least.</summary>
    private static Matrix<double> InverseRoot(Matrix<double> curvature)
    {
        var eigen = curvature.Evd(Symmetricity.Symmetric);
        var lengths = eigen.D.Diagonal().Map(value => 1 / Math.Sqrt(Math.Clamp(value, FlattestCurvature, SteepestCurvature)));
        return eigen.EigenVectors * Matrix<double>.Build.DiagonalOfDiagonalVector(lengths) * eigen.EigenVectors.Transpose();
    }

    private static Matrix<double> Limited(Matrix<double> axes)
    {
        var parts = axes.Svd();
        return parts.U * Matrix<double>.Build.DiagonalOfDiagonalVector(parts.S.PointwiseMinimum(LongestAxis)) * parts.VT;
    }
}
