using System.Text.Json;

namespace Ham.Tests;

/// <summary>The shared small inputs that an earlier release got wrong.</summary>
internal static class FaultyInputs
{
    public static FitResult Fit(string model, string data, string estimator, string settings = "")
    {
        var source = JsonSerializer.Serialize(File.ReadAllText(Files.Shared($"data/faults/{model}")));
        return Studies.Fit($"{{name: own, source: {source}, {settings}}}", estimator, "{detrend: none}", Files.Shared($"data/faults/{data}"));
    }
}
