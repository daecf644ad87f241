using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>Takes a rough climb to its peak, with as many particles as make its slope and its Hessian precise.</summary>
/// <param name="climb">A climb that has come near a peak.</param>
/// <param name="parameters">The parameters, whose logits are its coordinates.</param>
/// <param name="rows">The sample's.</param>
/// <param name="givenParticles">The particles that the user set; null to choose them.</param>
internal sealed class FinalClimb(ScoreClimb climb, IReadOnlyList<Parameter> parameters, int rows, int? givenParticles)
{
    /// <summary>With more parameters a Hessian by differences would cost more than all the rest, and the scores' outer product stands in.</summary>
    private const int MostForHessian = 20;

    private const int MostApproaches = 15, MostHessians = 4, FewestSeeds = 4, MostSeeds = 8, FewestParticles = 256;

    /// <summary>Where common random numbers fail, more particles are still cheap up to here.</summary>
    private const int CheapParticles = 2048;

    /// <summary>A Hessian is taken where this little is left to gain, and holds if its own step gains as little.</summary>
    private const double NearPeak = 0.15;

    /// <summary>The wanted noise of a curvature, as a share of it. A standard error has about half that.</summary>
    private const double WantedNoise = 0.1;

    /// <summary>A likelihood is no quadratic at the wide radius, in standard errors, but noise counts far less there.</summary>
    private const double CloseRadius = 0.8, WideRadius = 1.4;

    /// <summary>A direction moves a parameter if it accounts for this share of its standard error.</summary>
    private const double LargeShare = 0.3;

    private double radius = CloseRadius;

    /// <summary>Whether the last steps found nothing to gain beyond their noise.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>How far below the peak a settled climb may be: what its test lets pass, and twice what the slopes' noise costs on average.</summary>
    public double Tolerance => NearPeak + (2 * climb.ChanceGain);

    public bool HasHessian => parameters.Count <= MostForHessian;

    public void Run(Action<double> report)
    {
        Approach();
        climb.ReachBounds((j, side) => double.IsFinite(side < 0 ? parameters[j].Lower : parameters[j].Upper));
        climb.Seeds = FewestSeeds;
        climb.Step(radius);
        for (var round = 1; round <= MostHessians; round++)
        {
            report((double)round / (MostHessians + 1));
            Sharpen();
            climb.Step(radius, HasHessian);
            IsSettled = climb.IsWithin(NearPeak);
            var isSharp = climb.Last?.Shape.CurvatureNoise < 2 * WantedNoise || !CanSharpen;
            if (IsSettled && isSharp)
            {
                break;
            }
        }

        // A skewed likelihood's slopes are biased by the square of the radius, and the noise does not show that.
        if (IsSettled && radius > CloseRadius)
        {
            climb.Polish(CloseRadius);
        }
    }

    /// <summary>Minus the second derivatives, by rows, and the coordinates that take part in a direction with no downward curve.</summary>
    public (double[][]? Information, int[] Flat) Describe()
    {
        if (climb.Last is not var (shape, axes))
        {
            return (null, []);
        }

        var eigen = shape.Curvature.Evd(Symmetricity.Symmetric);
        var (directions, curvatures) = (eigen.EigenVectors, eigen.D.Diagonal());
        var flat = (axes * directions).EnumerateColumns().Where((_, k) => curvatures[k] < ScoreClimb.FlattestCurvature).ToList();
        var ownScales = axes.RowNorms(2);
        var floored = Matrix<double>.Build.DiagonalOfDiagonalVector(curvatures.PointwiseMaximum(ScoreClimb.FlattestCurvature));
        var back = directions.TransposeThisAndMultiply(axes.Inverse());
        bool IsMoved(int j) => flat.Exists(direction => Math.Abs(direction[j]) >= LargeShare * ownScales[j]);
        return (back.TransposeThisAndMultiply(floored * back).ToRowArrays(), [.. Enumerable.Range(0, parameters.Count).Where(IsMoved)]);
    }

    private int MostParticles => givenParticles ?? ParticlesFor(FilterLikelihood.PreciseSd, CheapParticles);

    private bool CanSharpen => climb.Particles < MostParticles || climb.Seeds < MostSeeds;

    private void Approach()
    {
        // A standard error shrinks with the root of the rows, so a long sample bears more of the bias that comes with noise.
        const double UsualSd = 1, UsualRows = 1000, LargestSd = 2;
        var wantedSd = Math.Clamp(Math.Sqrt(rows / UsualRows), UsualSd, LargestSd);
        climb.Particles = FewestParticles;
        for (var round = 0; round < MostApproaches; round++)
        {
            // The noise is measured roughly, and falls fast while the weights are degenerate.
            var wanted = Math.Min(ParticlesFor(wantedSd, FewestParticles), 8 * climb.Particles);
            climb.Particles = givenParticles ?? Math.Max(climb.Particles, wanted);
            climb.Step();
            var hasEnough = givenParticles is not null || ParticlesFor(wantedSd, FewestParticles) <= 2 * climb.Particles;
            if (hasEnough && climb.IsWithin(2 * NearPeak) && !climb.LeaveTails())
            {
                return;
            }
        }
    }

    /// <summary>Brings the curvature's noise toward the wanted one: by a wider radius, then by particles, and last by seeds.</summary>
    private void Sharpen()
    {
        const double WorthWidening = 3, MostGrowth = 4;
        var effort = Math.Pow((climb.Last?.Shape.CurvatureNoise ?? 0) / WantedNoise, 2);
        if (effort > WorthWidening && radius < WideRadius)
        {
            (effort, radius) = (effort * Math.Pow(radius / WideRadius, 3), WideRadius);
        }

        var particles = FilterLikelihood.RoundUp(Math.Min(Math.Min(effort, MostGrowth) * climb.Particles, MostParticles));
        if (particles > climb.Particles)
        {
            (effort, climb.Particles) = (effort * climb.Particles / particles, particles);
        }

        climb.Seeds = effort > 2 ? MostSeeds : climb.Seeds;
    }

    private int ParticlesFor(double sd, int fewest) =>
        FilterLikelihood.RoundUp(Math.Clamp(climb.NoisePerParticle / (sd * sd), fewest, FilterLikelihood.MostParticles));
}
