namespace Ham.Estimators.Bayes;

/// <summary>
/// Runs the sampler that was asked for. Under <c>auto</c> that is the mixture for a few parameters or several peaks, and otherwise
/// the no-U-turn sampler; where that does badly and the parameters are few enough, the mixture takes over.
/// </summary>
internal sealed class SamplerChoice(EstimationProblem problem, Prior prior, WorkContext context)
{
    public const string Auto = "auto";

    /// <summary>The mixture is the faster up to the first number of parameters, and worth a try up to the second.</summary>
    private const int FewParameters = 5, MostForMixture = 12;

    /// <summary>Trajectories this long on average mean jumps or a funnel, which the mixture does not mind.</summary>
    private const double MostSteps = 300;

    /// <summary>A peak with less than this share of the largest's mass does not count as another.</summary>
    private const double MinorPeak = 0.005;

    private readonly string asked = problem.Options.Text(BayesEstimator.SamplerOption);
    private readonly bool isFiltered = Likelihoods.IsFiltered(problem.Model, problem.Sample);
    private Posterior? found;

    /// <summary>The particles of a filter that gave no peak; null if there was none.</summary>
    public int? Particles => found?.Particles;

    private Posterior Posterior => found ??= Posterior.Find(problem, prior, context);

    private List<Peak> MajorPeaks => [.. Posterior.Peaks.Where(peak => peak.Weight >= MinorPeak)];

    private bool CanFallBack => asked == Auto && prior.Levels.Count == 0 && prior.Parameters.Count <= MostForMixture;

    /// <summary>Why the no-U-turn sampler cannot run; null if it can.</summary>
    public static string? RefuseNuts(EstimationProblem problem) =>
        !Likelihoods.IsFiltered(problem.Model, problem.Sample) ? null
        : problem.Options.Has(Likelihoods.Particles) ? $"'{Likelihoods.Particles}' asks for a filter in the chains"
        : problem.Options.Text(Filters.Name) != Filters.Auto && problem.Options.Text(BayesEstimator.SamplerOption) == Auto
            ? $"'{Filters.Name}' asks for a filter in the chains"
        : problem.Model.Parts.ShockDensity.WhyNot(problem.Sample);

    /// <summary>Null if no point that was tried has a density.</summary>
    public Sampled? Run() => (PrefersMixture() ? null : ByNuts()) ?? (asked == NutsSampler.Name ? null : ByMixture());

    private bool PrefersMixture()
    {
        if (asked != Auto || isFiltered)
        {
            return asked == Sampler.Name || RefuseNuts(problem) is not null;
        }

        return prior.HasPeaksToFind && (prior.Parameters.Count <= FewParameters || MajorPeaks.Count > 1);
    }

    private Sampled? ByNuts()
    {
        var sampler = new NutsSampler(problem, prior, context);
        var hasPeak = prior.HasPeaksToFind && !isFiltered && Posterior.Peaks.Count > 0;
        var start = hasPeak ? NutsStart.AtPeaks(MajorPeaks) : sampler.StartWithoutPeak();
        if (start is null || sampler.Run(start, CanFallBack ? MostSteps : double.PositiveInfinity) is not { } sampled)
        {
            return null;
        }

        // Too few draws are the user's own choice, and no fault of the sampler.
        var isPoor = sampled.Warnings.Count > 0 || (!sampled.HasConverged && BayesEstimator.Draws(problem) is null);
        if (isPoor && CanFallBack && ByMixture() is { HasConverged: true } other)
        {
            return other;
        }

        var needsFilter = isFiltered && !prior.Improper.Any();
        return WithSearch(needsFilter ? sampled with { Evidence = FilteredEvidence.Of(problem, prior, sampled.Draws, context) } : sampled);
    }

    private Sampled? ByMixture() =>
        Posterior.Peaks.Count == 0 ? null : WithSearch(new Sampler(Posterior, prior, BayesEstimator.Draws(problem), context).Run());

    private Sampled WithSearch(Sampled sampled) =>
        sampled with { Starts = found?.Starts ?? 0, Evaluations = sampled.Evaluations + (found?.Evaluations ?? 0) };
}
