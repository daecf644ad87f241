namespace Ham.Estimators.Likelihood;

/// <summary>Maximum likelihood: exact, by the Kalman filter, or by particles.</summary>
public sealed class MaximumLikelihoodEstimator : IEstimator
{
    internal const string ErrorsOption = Clusters.ErrorsOption, Sandwich = "sandwich", Hessian = "hessian";

    public string Name => "ml";

    public bool TakesAnyData => true;

    public bool AdaptsStarts => true;

    public string Description => "Maximum likelihood: exact, by the Kalman filter, or by particles";

    public bool UsesLikelihoodAlone => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice(
            ErrorsOption,
            [Sandwich, Hessian, Clusters.Cluster, BootstrapErrors.Name],
            "The sandwich holds even if the law is wrong, and cluster under any correlation within groups. The bootstrap refits simulated data, or groups drawn again. A particle filter has only the last, and the Hessian's"),
        BootstrapErrors.Draws,
        Filters.Option,
        FilterLikelihood.Option,
    ];

    public string? RefuseModel(IModel model) => ModelLikelihood.RefuseModel(model);

    public string? Refuse(EstimationProblem problem) => ModelLikelihood.Refuse(problem) ?? Clusters.Refuse(problem) ?? RefuseNoisyClusters(problem);

    public string Method(OptionValues options) => "maximum likelihood";

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        var likelihood = ModelLikelihood.Of(problem);
        var posed = likelihood.Posed(problem);
        return likelihood.AddTo(likelihood.IsNoisy
            ? new FilteredFit(posed, context).Run() with { AppliedOptions = problem.Options.With(ErrorsOption, Hessian) }
            : new ExactFit(posed, context).Run());
    }

    private static string? RefuseNoisyClusters(EstimationProblem problem) => Clusters.AreAsked(problem) && ModelLikelihood.Of(problem).IsNoisy
        ? $"a particle filter gives no scores to cluster; leave out {ErrorsOption}, and the errors are the Hessian's"
        : null;
}
