namespace Ham.Estimators.Bayes;

/// <summary>The posterior by Markov chains, on an exact likelihood or a filter's, and the evidence.</summary>
public sealed class BayesEstimator : IEstimator
{
    internal const string DrawsOption = "draws", PriorsOption = "priors", SamplerOption = "sampler", AcceptanceOption = "acceptance";

    public string Name => "bayes";

    public bool TakesAnyData => true;

    public bool AdaptsStarts => true;

    public string Description => "Bayes: the posterior and the evidence, on an exact likelihood or a particle filter's";

    public bool IsCostly => true;

    public bool UsesLikelihoodAlone => true;

    public bool UsesPriors => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Text(PriorsOption, null, "Priors in place of the model's, such as 'phi ~ beta(20, 1.5), 1 / sigma^2 ~ gamma(2, 0.1)'"),
        OptionSpec.Count(DrawsOption, null, 100, 1_000_000, "Draws of each of the four chains, after warm-up (default: until they converge, within a limit)"),
        OptionSpec.Choice(
            SamplerOption,
            [SamplerChoice.Auto, NutsSampler.Name, Sampler.Name],
            "nuts follows the gradient; mixture suits a few parameters, several peaks and any filter; auto chooses"),
        OptionSpec.Number(AcceptanceOption, null, 0.5, 0.999, "The acceptance that nuts tunes its step to (default: 0.8, or 0.95 after a divergence)"),
        Filters.Option,
        FilterLikelihood.Option,
    ];

    public string? RefuseModel(IModel model) => ModelLikelihood.RefuseModel(model);

    public string? Refuse(EstimationProblem problem)
    {
        if (problem.At is not null)
        {
            return "a posterior is not a point; to evaluate the likelihood at a point, use maximum likelihood";
        }

        // Reading the priors throws what is wrong with them.
        var prior = new Prior(problem);
        return ModelLikelihood.Refuse(problem with { Model = WithoutPriors(problem.Model, prior) })
            ?? RefuseSampler(ModelLikelihood.Of(problem).Posed(problem))
            ?? RefuseDraws(problem, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
    }

    public string Method(OptionValues options) => "Bayesian inference";

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        var likelihood = ModelLikelihood.Of(problem);
        return likelihood.AddTo(new PosteriorFit(likelihood.Posed(problem), context).Run());
    }

    /// <summary>Of each chain; null where Ham chooses.</summary>
    internal static int? Draws(EstimationProblem problem) => problem.Options.Has(DrawsOption) ? problem.Options.Count(DrawsOption) : null;

    /// <summary>Why the draws would not fit in that many bytes; null if they would.</summary>
    internal static string? RefuseDraws(EstimationProblem problem, long memory)
    {
        const double Gigabyte = 1e9;
        var (draws, parameters) = (Draws(problem) ?? 0, problem.Model.Parameters.Count);
        var needed = Sampler.Bytes(draws, parameters);
        return needed <= memory
            ? null
            : $"{draws} draws a chain of {parameters} parameters need {needed / Gigabyte:G2} GB of memory, "
                + $"and there is {memory / Gigabyte:G2} GB; lower '{DrawsOption}'";
    }

    /// <summary>The model with only those parameters free that have no proper prior, since no other needs rows of its own.</summary>
    private static ConfiguredModel WithoutPriors(ConfiguredModel model, Prior prior)
    {
        var held = model.Parameters.Where((_, j) => prior.Marginals[j] is { IsUniform: false, IsImproper: false })
            .Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Typical));
        return new(model.Model, model.Options, model.AllParameters, model.Fixed.Concat(held).ToDictionary());
    }

    private static string? RefuseSampler(EstimationProblem problem) =>
        problem.Options.Text(SamplerOption) == NutsSampler.Name && SamplerChoice.RefuseNuts(problem) is { } reason
            ? $"the sampler {NutsSampler.Name} needs a gradient, and {reason}; leave '{SamplerOption}' at {SamplerChoice.Auto}"
            : null;
}
