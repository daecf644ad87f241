namespace Ham.Engine;

/// <summary>The defaults ship with the built-in plugins, since the engine knows none of them by name.</summary>
internal static class ShippedDefaults
{
    private static readonly string[] Lines =
        Path.Combine(PluginCatalog.BuiltInFolder, "defaults.txt") is var file && File.Exists(file) ? File.ReadAllLines(file) : [];

    public static string Model => Of("--model");

    /// <summary>For prices that come with no fundamental.</summary>
    public static string PriceOnlyModel => Of("price-only-model");

    public static string SystemEstimator => Of("system-estimator");

    public static string StarterDiagnostic => Of("starter-diagnostic");

    public static string Of(string key) => Array.Find(Lines, line => line.StartsWith(key + " ", StringComparison.Ordinal))?[(key.Length + 1)..] ?? "none";

    public static string EstimatorFor(IModel? model, PluginCatalog catalog) =>
        model?.PreferredEstimators.FirstOrDefault(name => catalog.All<IEstimator>().Any(known => Names.Fold(known.Name) == Names.Fold(name)))
        ?? (model is null || ModelParts.Of(model).IsMarket ? Of("--estimator") : SystemEstimator);
}
