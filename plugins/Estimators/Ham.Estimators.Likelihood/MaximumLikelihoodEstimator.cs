namespace Ham.Estimators.Likelihood;

/// <summary>Maximum likelihood: exact where nothing is hidden, and otherwise by particle filter.</summary>
public sealed class MaximumLikelihoodEstimator : IEstimator
{
    internal const string ErrorsOption = "std-errors", Sandwich = "sandwich", Hessian = "hessian";

    public string Name => "ml";

    public bool TakesAnyData => true;

    public bool AdaptsStarts => true;

    public string Description => "Maximum likelihood: exact where nothing is hidden, and otherwise by particle filter";

    public bool UsesLikelihoodAlone => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice(ErrorsOption, [Sandwich, Hessian], "The sandwich holds even if the law is wrong. A filter's standard errors are always the Hessian's"),
        FilterLikelihood.Option,
    ];

    public string? RefuseModel(IModel model) => Likelihoods.RefuseModel(model);

    public string? Refuse(EstimationProblem problem) => Likelihoods.Refuse(problem);

    public string Method(OptionValues options) => "maximum likelihood";

    public Estimate Estimate(EstimationProblem problem, WorkContext context) =>
        Likelihoods.IsFiltered(problem.Model, problem.Sample)
            ? new FilteredFit(problem, context).Run() with { AppliedOptions = problem.Options.With(ErrorsOption, Hessian) }
            : new ExactFit(problem, context).Run();
}
