namespace Ham.Tests;

/// <summary>Fits of model files on samples that a test built itself.</summary>
internal static class SystemFits
{
    public static IEstimator Estimator(string name) => Studies.Catalog.All<IEstimator>().Single(estimator => estimator.Name == name);

    public static EstimationProblem Problem(string text, Sample sample, string estimator, params (string Name, object Value)[] options) => new()
    {
        Model = Texts.CompileAny(text).On(sample),
        Sample = sample,
        Options = options.Aggregate(new OptionValues(Estimator(estimator).Options), (values, one) => values.With(one.Name, one.Value)),
        Starts = 4,
    };

    public static Fit Of(string text, Sample sample, string estimator, params (string Name, object Value)[] options)
    {
        var (problem, method) = (Problem(text, sample, estimator, options), Estimator(estimator));
        Assert.Null(method.Refuse(problem));
        var estimate = method.Estimate(problem, Studies.Context);
        Assert.True(estimate.Status == FitStatus.Ok, estimate.Reason);
        return new Fit { Label = $"m by {estimator}", ModelLabel = "m", Estimator = method, Problem = problem, Estimate = estimate };
    }
}
