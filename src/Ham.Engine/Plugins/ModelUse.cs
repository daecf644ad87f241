namespace Ham.Engine;

/// <summary>Whether an estimator applies to a model: it does if there is no <paramref name="Refusal"/>.</summary>
internal sealed record ModelUse(string Estimator, string? Refusal)
{
    public static List<ModelUse> Of(IModel model, PluginCatalog catalog) =>
        [.. catalog.All<IEstimator>().Select(estimator => new ModelUse(estimator.Name, Ask(estimator, model)))];

    private static string? Ask(IEstimator estimator, IModel model)
    {
        try
        {
            return estimator.RefuseModel(model);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return StudyTask.Describe(exception);
        }
    }
}
