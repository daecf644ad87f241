namespace Ham.Service;

/// <summary>A study to start from. Its files are named, and <c>/examples/{file}</c> serves each.</summary>
internal sealed record Example(string Name, string Title, string Description, string Study, IReadOnlyList<string> Models, IReadOnlyList<string> Data);

/// <summary>The quick examples that the server carries. The project file embeds them from the folder examples.</summary>
internal static class Examples
{
    private const string Market = "simulated-market.csv";

    public static IReadOnlyList<Example> All { get; } =
    [
        new("quickstart", "Quickstart", "A short model file against the model that made the data.", "quickstart.yaml", ["switching.ham"], [Market]),
        new("estimators", "One model, two estimators", "He-Westerhoff by moments and by likelihood.", "he-westerhoff.yaml", ["he-westerhoff.ham"], [Market]),
        new("herding", "Two model files", "Lux's herding against switching, ranked.", "herding.yaml", ["lux.ham", "switching.ham"], [Market]),
        new("system", "A system", "Animal spirits in output, inflation and a rate, with no price.", "animal-spirits.yaml", [], ["simulated-economy.csv"]),
        new("panel", "A panel", "Heuristic switching in twelve laboratory markets.", "heuristic-switching.yaml", [], ["simulated-lab.csv"]),
    ];

    /// <summary>The file, or null if no example has one of that name.</summary>
    public static Stream? Open(string file) => typeof(Examples).Assembly.GetManifestResourceStream($"examples/{file}");
}
