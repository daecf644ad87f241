using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles an estimator's own criterion. Each point is dear, so it walks a coarse grid once, outward from the estimate.</summary>
internal sealed class EstimatorProfiler : IProfiler
{
    /// <summary>Each point costs a search of its own, so only one of this many is taken.</summary>
    private const int Thinning = 6;

    private const int FewestPoints = 5;
    private const int Bisections = 4;

    /// <summary>A search that ends outside the set goes on, for at most this many more rounds.</summary>
    private const int MostRetries = 3;

    /// <summary>It goes on only while a round closes this share of the gap to the critical value.</summary>
    private const double PromisingShare = 0.2;

    /// <summary>The nearest members of the set from which a point beside it is searched again.</summary>
    private const int Challengers = 4;

    /// <summary>In standard errors. A projected set reaches about three of them from the estimate when the model is well identified.</summary>
    private static readonly int[] NearEstimate = [-4, -2, 2, 4];

    private readonly Fit fit;
    private readonly IProfile criterion;
    private readonly int gridSize;

    public EstimatorProfiler(Fit fit, IProfilingEstimator estimator, OptionValues options, WorkContext context)
    {
        (this.fit, criterion) = (fit, estimator.CreateProfile(fit, context.Part("criterion")));
        gridSize = Math.Max(FewestPoints, (options.Count("grid") + 1) / Thinning);
        Critical = ChiSquared.InvCDF(criterion.Conditions, options.Number("level"));
    }

    public double Critical { get; }

    public bool Covers(int parameter, double value, WorkContext context) =>
        Persist(parameter, value, Profile.KnownMinima(fit), context).Criterion <= Critical;

    public Profile Scan(int parameter, WorkContext context)
    {
        var (profile, known) = (new Profile(fit.Problem.Model.Parameters[parameter], Critical), Profile.KnownMinima(fit));
        var (grid, estimate) = (Profile.Grid(fit, parameter, gridSize, NearEstimate), fit.Estimate.Values[parameter]);
        profile.Add(estimate, Persist(parameter, estimate, known, context));
        foreach (var side in new[] { grid.Where(value => value < estimate).Reverse(), grid.Where(value => value > estimate) })
        {
            var last = estimate;
            foreach (var value in side)
            {
                IReadOnlyList<double>[] from = [profile.SolutionAt(last), .. known];
                var mayBeEdge = profile.Holds(last);
                profile.Add(value, mayBeEdge ? Persist(parameter, value, from, context) : criterion.Lowest(parameter, value, from, context));
                context.Report(SetReport.ShareOfGrid * profile.Values.Count / grid.Count);
                last = value;
            }
        }

        ChallengeEdges(profile, parameter, context);
        profile.BisectEdges(Bisections, (value, from) => criterion.Lowest(parameter, value, from, context));
        return profile;
    }

    /// <summary>On a rough surface one search can stick, and leave a false gap or edge. So a point beside the set is tried from several of its members.</summary>
    private void ChallengeEdges(Profile profile, int parameter, WorkContext context)
    {
        var (values, tried) = (profile.Values, new HashSet<double>());
        bool IsInside(int i) => i >= 0 && i < values.Count && profile.Holds(values[i]);
        bool IsUntriedEdge(double value, int i) => !IsInside(i) && (IsInside(i - 1) || IsInside(i + 1)) && !tried.Contains(value);
        while (values.Where(IsUntriedEdge).ToList() is [var value, ..])
        {
            tried.Add(value);
            var members = values.Where(profile.Holds).OrderBy(member => Math.Abs(member - value)).Take(Challengers).ToList();
            foreach (var member in members.TakeWhile(_ => !profile.Holds(value)))
            {
                profile.Add(value, criterion.Lowest(parameter, value, [profile.SolutionAt(member)], context));
            }
        }
    }

    /// <summary>A search that stops short makes the set too small, so one that ends outside it is taken further.</summary>
    private LocalMinimum Persist(int parameter, double value, IEnumerable<IReadOnlyList<double>> from, WorkContext context)
    {
        var best = criterion.Lowest(parameter, value, from, context);
        for (var retry = 0; retry < MostRetries && best.Criterion > Critical && double.IsFinite(best.Criterion); retry++)
        {
            var before = best.Criterion;
            var next = criterion.Lowest(parameter, value, [best.Values], context);
            best = next.Criterion < before ? next : best;
            if (before - best.Criterion < PromisingShare * (before - Critical))
            {
                break;
            }
        }

        return best;
    }
}
