using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Ranking;

/// <summary>
/// Finds whether the larger of two models can reproduce the smaller one's fit row by row, which is when a test of equal loss breaks down.
/// It searches, because names do not show it: GARCH holds the random walk in other parameters and other units.
/// </summary>
internal sealed class Nesting
{
    /// <summary>A step costs the square of their number, which a parameter by group can make large.</summary>
    public const int MostParameters = 200;

    /// <summary>Enough to tell two models apart, and quick on a long sample.</summary>
    private const int MostRows = 400, FewestOfGroup = 20;

    /// <summary>The gap that counts as none, as a share of the standard deviation of the log densities, or of the returns.</summary>
    private const double Tolerance = 1e-3;

    private const int MostSteps = 40;
    private const double DifferenceStep = 1e-6, FirstDamping = 1e-3, MostDamping = 1e6;

    private readonly Fit large;
    private readonly Sample sample;
    private readonly bool byDensity;
    private readonly WorkContext context;
    private readonly double[] target;

    /// <summary>The larger model's row for each of the targets.</summary>
    private readonly int[] places;

    private Nesting(Fit small, Fit large, WorkContext context)
    {
        (this.large, this.context) = (large, context);
        byDensity = Contestant.HasDensity(small) && Contestant.HasDensity(large);
        var shared = SampleRows.RowsOf(small.Problem.Sample).Intersect(SampleRows.RowsOf(large.Problem.Sample)).ToLookup(row => row.Group, row => row.Date);
        var burnIn = Math.Max(small.Series?.BurnIn ?? 0, large.Series?.BurnIn ?? 0);
        var rowsOfGroup = shared.Count > 1 ? burnIn + Math.Max(FewestOfGroup, MostRows / shared.Count) : MostRows;
        Sample Early(Fit fit) => SampleRows.Change(fit.Problem.Sample, group =>
        {
            var end = shared[group.Name].Take(rowsOfGroup).DefaultIfEmpty(DateOnly.MaxValue).Last();
            return group.Rows.Head(group.Rows.Dates.Count(date => date <= end));
        });
        IEnumerable<(Row Row, int Place, double Value)> Known(Fit fit, Sample rows) => SampleRows.RowsOf(rows)
            .Zip(Enumerable.Range(0, rows.Length), Values(fit, rows, [.. fit.Estimate.Values]))
            .Where(known => !double.IsNaN(known.Third));

        sample = Early(large);
        var both = Known(large, sample).Join(Known(small, Early(small)), own => own.Row, other => other.Row, (own, other) => (own.Place, other.Value)).ToList();
        (places, target) = ([.. both.Select(row => row.Place)], [.. both.Select(row => row.Value)]);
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
        var haveReturns = inner.Parts is { IsMarket: true, Fitted.Exists: true } && outer.Parts.Fitted.Exists;
        if (ModelLikelihood.Of(small).IsNoisy || outer.Parameters.Count is 0 or > MostParameters || !(haveDensities || haveReturns))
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
        // With as many parameters as rows, a model can reproduce anything.
        double[] estimate = [.. large.Estimate.Values];
        if (target.Length <= estimate.Length)
        {
            return false;
        }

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

    private Vector<double> Gaps(double[] theta)
    {
        var values = Values(large, sample, theta);
        return Vector<double>.Build.Dense(target.Length, k => values[places[k]] - target[k]);
    }

    /// <summary>The log densities, or else the returns, with NaN in each burn-in.</summary>
    private double[] Values(Fit fit, Sample rows, double[] theta, WorkContext? draws = null)
    {
        var model = fit.Problem.Model;
        if (!byDensity)
        {
            var series = FittedSeries.Of(model, rows, theta);
            IEnumerable<double> OfGroup(SampleGroup group) =>
                Enumerable.Range(0, group.Rows.Length).Select(t => t < series.BurnIn ? double.NaN : series.Return[group.Start + t]);
            return [.. rows.EachGroup.SelectMany(OfGroup)];
        }

        return ModelLikelihood.Of(fit, rows).ByRow(theta, draws ?? context, FilterLikelihood.FewestParticles).LogDensity;
    }
}
