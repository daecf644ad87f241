using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>One peak of the posterior, as a Student t law in the open space.</summary>
/// <param name="Axes">Times its transpose, the scale matrix.</param>
internal sealed record Peak(Vector<double> Centre, Matrix<double> Axes, double Weight)
{
    public Matrix<double> Inverse { get; } = Axes.Inverse();

    public double LogVolume { get; } = Axes.Svd(computeVectors: false).S.Sum(Math.Log);

    /// <summary>With the mean and the covariance of some points. A coordinate that never moved is given a little room.</summary>
    public static Peak Around(List<Vector<double>> points)
    {
        const double Least = 1e-20;
        var mean = points.Aggregate((sum, point) => sum + point) / points.Count;
        var deviations = Matrix<double>.Build.DenseOfRowVectors(points.Select(point => point - mean));
        var parts = (deviations.TransposeThisAndMultiply(deviations) / points.Count).Svd();
        return new Peak(mean, parts.U * Matrix<double>.Build.DenseOfDiagonalVector(parts.S.PointwiseMaximum(Least).PointwiseSqrt()), 1);
    }

    /// <summary>In units of the axes.</summary>
    public double Distance(Vector<double> point) => (Inverse * (point - Centre)).L2Norm();
}

/// <summary>A mixture of t laws that stands in for the posterior. Its tails are heavier, which keeps importance weights bounded.</summary>
internal sealed class Proposal(IReadOnlyList<Peak> peaks)
{
    private const int Df = 4;

    /// <summary>This share of the weight is spread evenly, so that a peak whose mass was underrated is still visited.</summary>
    private const double EvenShare = 0.2;

    /// <summary>A peak is refitted only from this many draws for each dimension, and its old shape counts as so many.</summary>
    private const int DrawsPerDimension = 10;

    /// <summary>A covariance's entries grow as the square of the dimensions, and so must the draws that it takes to better the old shape.</summary>
    private const int DrawsPerEntry = 2;

    /// <summary>The best scale of a random walk on a normal law (Gelman, Roberts and Gilks 1996), before dividing by the root of the dimensions.</summary>
    private const double WalkScale = 2.38;

    private readonly int dimensions = peaks[0].Centre.Count;
    private readonly double[] weights = [.. peaks.Select(peak => ((1 - EvenShare) * peak.Weight / peaks.Sum(other => other.Weight)) + (EvenShare / peaks.Count))];

    public Vector<double> Draw(SeededRandom random)
    {
        var peak = Pick(random);
        var chiSquared = Enumerable.Range(0, Df).Sum(_ => Math.Pow(random.NextNormal(), 2));
        return peak.Centre + (Math.Sqrt(Df / chiSquared) * Noise(peak, random));
    }

    /// <summary>A step that is as likely as its opposite.</summary>
    public Vector<double> Step(SeededRandom random) => WalkScale / Math.Sqrt(dimensions) * Noise(Pick(random), random);

    public double LogDensity(Vector<double> point)
    {
        double[] logs = [.. peaks.Select((_, k) => LogShare(k, point))];
        var constant = SpecialFunctions.GammaLn((Df + dimensions) / 2.0) - SpecialFunctions.GammaLn(Df / 2.0) - (dimensions / 2.0 * Math.Log(Df * Math.PI));
        return constant + logs.Max() + Math.Log(logs.Sum(value => Math.Exp(value - logs.Max())));
    }

    /// <summary>Each peak with the mean and the covariance of the draws that are nearest to it.</summary>
    public Proposal Refitted(IEnumerable<Vector<double>> draws)
    {
        var nearest = draws.ToLookup(draw => Enumerable.Range(0, peaks.Count).MaxBy(k => LogShare(k, draw)));
        return new([.. peaks.Select((peak, k) => Refitted(peak, [.. nearest[k]]))]);
    }

    private Peak Refitted(Peak peak, List<Vector<double>> draws)
    {
        var oldDraws = dimensions * Math.Max(DrawsPerDimension, DrawsPerEntry * dimensions);
        if (draws.Count < DrawsPerDimension * dimensions)
        {
            return new Peak(peak.Centre, peak.Axes, draws.Count);
        }

        var mean = draws.Aggregate((sum, draw) => sum + draw) / draws.Count;
        var deviations = Matrix<double>.Build.DenseOfRowVectors(draws.Select(draw => draw - mean));
        var scatter = deviations.TransposeThisAndMultiply(deviations) + (oldDraws * peak.Axes.TransposeAndMultiply(peak.Axes));
        var parts = (scatter / (draws.Count + oldDraws)).Svd();
        return new Peak(mean, parts.U * Matrix<double>.Build.DenseOfDiagonalVector(parts.S.PointwiseSqrt()), draws.Count);
    }

    private double LogShare(int k, Vector<double> point) =>
        Math.Log(weights[k]) - peaks[k].LogVolume - ((Df + dimensions) / 2.0 * Math.Log(1 + (Math.Pow(peaks[k].Distance(point), 2) / Df)));

    private Vector<double> Noise(Peak peak, SeededRandom random) => peak.Axes * Vector<double>.Build.Dense(dimensions, _ => random.NextNormal());

    private Peak Pick(SeededRandom random)
    {
        var left = random.NextUniform();
        var index = 0;
        for (; index < peaks.Count - 1 && left > weights[index]; index++)
        {
            left -= weights[index];
        }

        return peaks[index];
    }
}
