using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Ranking;

/// <summary>
/// Finds whether the larger of two models can reproduce the smaller one's fit row by row, which is when a test of equal loss breaks down.
/// It searches, because names do not show it: GARCH holds the random walk in other parameters and other units.
/// </summary>
internal sealed class Nesting
{
    /// <summary>Enough to tell two models apart, and quick on a long sample.</summary>
    private const int MostRows = 400;

    /// <summary>The gap that counts as none, as a share of the standard deviation of the log densities, or of the returns.</summary>
    private const double Tolerance = 1e-3;

    private const int MostSteps = 40;
    private const double DifferenceStep = 1e-6, FirstDamping = 1e-3, MostDamping = 1e6;

    private readonly Fit large;
    private readonly Sample sample;
    private readonly bool byDensity;
    private readonly WorkContext context;
    private readonly double[] target;

    private Nesting(Fit small, Fit large, WorkContext context)
    {
        (this.large, this.context) = (large, context);
        byDensity = Contestant.HasDensity(small) && Contestant.HasDensity(large);
        var shared = small.Problem.Sample.Dates.Intersect(large.Problem.Sample.Dates);
        var end = shared.Take(MostRows).DefaultIfEmpty(DateOnly.MaxValue).Last();
        Sample Early(Fit fit) => fit.Problem.Sample.Head(fit.Problem.Sample.Dates.Count(date => date <= end));
        sample = Early(large);
        target = Values(small, Early(small), [.. small.Estimate.Values]);
    }

    private IReadOnlyList<Parameter> Parameters => large.Problem.Model.Parameters;

    public static bool Holds(Fit first, Fit second, WorkContext context)
    {
        var (small, large) = Size(first) <= Size(second) ? (first, second) : (second, first);
        var (inner, outer) = (small.Problem.Model, large.Problem.Model);
        var isSameModel = ReferenceEquals(inner.Model, outer.Model) && inner.Options.All.All(option => Equals(option.Value, outer.Options.All[option.Key]));
        if (isSameModel && outer.Fixed.All(held => inner.Fixed.Contains(held)))
        {
            return true;
        }

        var haveDensities = Contestant.HasDensity(small) && Contestant.HasDensity(large);
        var haveReturns = inner.Parts.Fitted.Exists && outer.Parts.Fitted.Exists;
        if (ModelLikelihood.Of(small).IsNoisy || outer.Parameters.Count == 0 || !(haveDensities || haveReturns))
        {
            return false;
        }

        var byName = inner.AllParameters.Zip(inner.Expand([.. small.Estimate.Values])).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return new Nesting(small, large, context).CanReproduce([.. outer.Parameters.Select(parameter => byName.GetValueOrDefault(parameter.Name))]);
    }

    /// <summary>A particle filter makes a model the larger, whatever its parameters.</summary>
    private static int Size(Fit fit) => ModelLikelihood.Of(fit) switch
    {
        { IsNoisy: true } => int.MaxValue,
        var exact => Likelihoods.ParameterCount(exact.Model),
    };

    private bool CanReproduce(double[] embedded)
    {
        double[] estimate = [.. large.Estimate.Values];
        if (!byDensity || !ModelLikelihood.Of(large).IsNoisy)
        {
            return Reaches(embedded, held: -1) || Reaches(estimate, held: -1);
        }

        // A filter can match an exact density only with the parameter that scales its hidden shocks at zero.
        bool IsExact(double[] theta) => Values(large, sample, theta).Zip(Values(large, sample, theta, context.Part("again")))
            .All(pair => !(Math.Abs(pair.First - pair.Second) > Tolerance * Tolerance));
        double[] WithZero(int zero) => [.. estimate.Select((value, j) => j == zero ? 0 : value)];
        return Enumerable.Range(0, estimate.Length).Any(j => IsExact(WithZero(j)) && Reaches(WithZero(j), held: j));
    }

    /// <summary>Levenberg-Marquardt on the rows' gaps. Bounds often stop just short of the zero that nests a model, so zero is allowed.</summary>
    private bool Reaches(double[] theta, int held)
    {
        var spread = Series.StandardDeviation(byDensity ? target : sample.Return.AsSpan());
        var enough = Tolerance * spread * Math.Sqrt(target.Length);
        var (gaps, damping) = (Gaps(theta), FirstDamping);
        for (var step = 0; step < MostSteps && gaps.L2Norm() > enough && double.IsFinite(gaps.L2Norm()) && damping < MostDamping; step++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(theta.Select((_, j) => j == held ? 0 * gaps : Slope(theta, j, gaps)));
            var (curvature, gradient) = (slopes.TransposeThisAndMultiply(slopes), slopes.TransposeThisAndMultiply(gaps));
            var scales = Matrix<double>.Build.DenseOfDiagonalVector(curvature.Diagonal().Map(value => value > 0 ? value : 1));
            for (; damping < MostDamping; damping *= 10)
            {
                var move = (curvature + (damping * scales)).Solve(gradient);
                double[] next = [.. theta.Select((value, j) => Allowed(j, value - move[j]))];
                if (next.All(double.IsFinite) && Gaps(next) is var nextGaps && nextGaps.L2Norm() < gaps.L2Norm())
                {
                    (theta, gaps, damping) = (next, nextGaps, damping / 10);
                    break;
                }
            }
        }

        return gaps.L2Norm() <= enough;
    }

    private double Allowed(int j, double value) => Math.Clamp(value, Math.Min(0, Parameters[j].Lower), Math.Max(0, Parameters[j].Upper));

    /// <summary>How the gaps change with one parameter; zero where that is no number, or where it is on a bound and would leave.</summary>
    private Vector<double> Slope(double[] theta, int j, Vector<double> gaps)
    {
        var step = DifferenceStep * Parameters[j].Scale(theta[j]);
        step = Allowed(j, theta[j] + step) == theta[j] + step ? step : -step;
        var slope = (Gaps([.. theta.Select((value, i) => i == j ? value + step : value)]) - gaps) / step;
        var downhill = slope.DotProduct(gaps) > 0 ? -Math.Abs(step) : Math.Abs(step);
        return double.IsFinite(slope.L2Norm()) && Allowed(j, theta[j] + downhill) != theta[j] ? slope : Vector<double>.Build.Dense(gaps.Count);
    }

    /// <summary>Both models' values end on the same row, and may start on different ones.</summary>
    private Vector<double> Gaps(double[] theta)
    {
        var values = Values(large, sample, theta);
        return Vector<double>.Build.Dense(Math.Max(1, Math.Min(values.Length, target.Length)), back => Gap(values, back + 1));
    }

    private double Gap(double[] values, int fromEnd) =>
        fromEnd > Math.Min(values.Length, target.Length) ? double.NaN : values[^fromEnd] - target[^fromEnd];

    /// <summary>The log densities, or else the returns, after the burn-in.</summary>
    private double[] Values(Fit fit, Sample rows, double[] theta, WorkContext? draws = null)
    {
        var model = fit.Problem.Model;
        if (!byDensity)
        {
            var series = FittedSeries.Of(model, rows, theta);
            return [.. series.Return.Skip(series.BurnIn)];
        }

        var likelihood = ModelLikelihood.Of(fit, rows);
        return [.. likelihood.ByRow(theta, draws ?? context, FilterLikelihood.FewestParticles).LogDensity.TakeLast(likelihood.Rows)];
    }
}
