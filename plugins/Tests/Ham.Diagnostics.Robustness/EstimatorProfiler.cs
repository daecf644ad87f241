using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles an estimator's own criterion. Each point is dear, so its grid is coarse.</summary>
internal sealed class EstimatorProfiler : Profiler
{
    /// <summary>Each point costs a search of its own, so only one of this many is taken.</summary>
    private const int Thinning = 6;

    private const int FewestPoints = 5;

    /// <summary>A search that ends outside the set goes on, for at most this many more rounds.</summary>
    private const int MostRetries = 3;

    /// <summary>It goes on only while a round closes this share of the gap to the critical value.</summary>
    private const double PromisingShare = 0.2;

    private readonly IProfile criterion;

    public EstimatorProfiler(Fit fit, IProfilingEstimator estimator, OptionValues options, WorkContext context)
        : base(fit)
    {
        criterion = estimator.CreateProfile(fit, context.Part("criterion"));
        Critical = ChiSquared.InvCDF(criterion.Conditions, options.Number("level"));

        // A projected set reaches about three standard errors from the estimate when the model is well identified.
        Pace = new(Math.Max(FewestPoints, (options.Count("grid") + 1) / Thinning), NearEstimate: [-4, -2, 2, 4], SecondLook.Edges, Bisections: 4);
    }

    public override double Critical { get; }

    protected override Pace Pace { get; }

    public override bool Covers(int parameter, double value, WorkContext context) => Persist(parameter, value, KnownMinima, context).Criterion <= Critical;

    protected override LocalMinimum Explore(int parameter, double value, IReadOnlyList<double>? neighbour, bool mayBeEdge, WorkContext context) =>
        mayBeEdge ? Persist(parameter, value, WithKnownMinima(neighbour), context) : Descend(parameter, value, WithKnownMinima(neighbour), context);

    protected override LocalMinimum Descend(int parameter, double value, IReadOnlyList<double>[] from, WorkContext context) =>
        criterion.Lowest(parameter, value, from, context);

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
