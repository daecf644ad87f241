namespace Ham.Estimators.Gmm;

internal sealed class GmmEstimator(string name, string description, MomentSet set) : IEstimator
{
    public string Name => name;

    public bool AdaptsStarts => true;

    public string Description => description;

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice("weighting", ["continuous", "two-step", "iterated"], "When the weight matrix is updated: at every point, once, or until the estimate settles") with
        {
            Use = OptionUse.Search,
        },
        .. LagWindowOptions.All,
        Clusters.Option,
        BootstrapErrors.Draws,
    ];

    public string? RefuseModel(IModel model) => MomentProblems.RefuseModel(model);

    public string? Refuse(EstimationProblem problem) => MomentProblems.Refuse(problem, set);

    public string Method(OptionValues options) => set == MomentSet.All ? "the extended method of moments" : "the generalised method of moments";

    public Estimate Estimate(EstimationProblem problem, WorkContext context) => Clusters.AddIntervals(problem, OmittedParameters.Complete(
        problem, problem.Model.CreateMoments(problem.Sample, set), narrowed => new GmmFit(narrowed, set, context).Run(), context));
}
