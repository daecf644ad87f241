using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Searches an objective that is a step function of some parameters and smooth in the rest. It belongs to one thread.</summary>
internal sealed class StepSearch(IObjective objective, ConfiguredModel model, List<int> steps, CancellationToken cancellation) : IObjective
{
    private const int MostRounds = 10;

    /// <summary>A smaller fall is the same piece, reached with other rounding.</summary>
    private const double RealFall = 1e-6;

    private readonly ParameterSplit smooth = ParameterSplit.Without(model, steps);
    private readonly double[] point = new double[model.Parameters.Count], fullGradient = new double[model.Parameters.Count];

    public int Evaluations { get; private set; }

    private BoundedMinimizer Minimizer => field ??= new(smooth.Parameters);

    /// <summary>Fits the smooth parameters and scans each threshold in turn, until neither lowers the objective.</summary>
    public LocalResult Descend(IReadOnlyList<double> start)
    {
        var (before, best) = (Evaluations, FitSmooth(start));
        for (var round = 0; round < MostRounds; round++)
        {
            var theta = best.Values;
            foreach (var j in steps)
            {
                var scan = new StepScan(share => ValueAt(Moved(theta, j, share)));
                theta = Moved(theta, j, scan.Minimize(model.Parameters[j].ShareOf(theta[j])));
            }

            (var previous, best) = (best.Criterion, FitSmooth(theta));
            if (!(best.Criterion < previous - RealFall))
            {
                return best with { Evaluations = Evaluations - before };
            }
        }

        return best with { Converged = false, Evaluations = Evaluations - before };
    }

    /// <summary>Goes on from <paramref name="best"/> along each threshold's profile, which sees a piece that needs other slopes to be lower.</summary>
    public (LocalResult Best, StepScan[] Profiles) Settle(LocalResult best)
    {
        var profiles = new StepScan[steps.Count];
        for (int round = 0, unmoved = 0; round < MostRounds * steps.Count && unmoved < steps.Count; round++)
        {
            var k = round % steps.Count;
            (profiles[k], var lowest) = Profile(best.Values, steps[k]);
            unmoved = lowest.Criterion < best.Criterion - RealFall ? 1 : unmoved + 1;
            best = lowest.Criterion <= best.Criterion + RealFall ? lowest : best;
        }

        return (best, profiles);
    }

    /// <summary>The objective along threshold <paramref name="j"/>, with the smooth parameters fitted again and any other threshold held.</summary>
    public (StepScan Scan, LocalResult Lowest) Profile(IReadOnlyList<double> theta, int j)
    {
        // Points with the very same value are on one piece, which needs one fit.
        var pieces = new Dictionary<double, double>();
        var scan = new StepScan(share =>
        {
            var moved = Moved(theta, j, share);
            var piece = ValueAt(moved);
            return pieces.TryGetValue(piece, out var known) ? known : pieces[piece] = FitSmooth(moved).Criterion;
        });
        return (scan, FitSmooth(Moved(theta, j, scan.Minimize(model.Parameters[j].ShareOf(theta[j])))));
    }

    double IObjective.Value(ReadOnlySpan<double> theta)
    {
        for (var k = 0; k < theta.Length; k++)
        {
            point[smooth.Moving[k]] = theta[k];
        }

        return ValueAt(point);
    }

    void IObjective.Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        objective.Gradient(point, fullGradient);
        for (var k = 0; k < gradient.Length; k++)
        {
            gradient[k] = fullGradient[smooth.Moving[k]];
        }
    }

    private LocalResult FitSmooth(IReadOnlyList<double> theta)
    {
        theta.ToArray().CopyTo(point, 0);
        var result = Minimizer.Minimize(this, smooth.Narrow(theta), cancellation);
        return result with { Values = smooth.Widen(result.Values, theta) };
    }

    private double[] Moved(IReadOnlyList<double> theta, int j, double share) =>
        [.. theta.Select((value, i) => i == j ? model.Parameters[j].At(share) : value)];

    private double ValueAt(double[] theta)
    {
        cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        return objective.Value(theta);
    }
}
