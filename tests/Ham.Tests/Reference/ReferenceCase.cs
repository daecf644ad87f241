using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>One period and set of conventions in the independent implementation's values.</summary>
internal sealed class ReferenceCase
{
    private readonly JsonNode points;

    public ReferenceCase(int index)
    {
        var all = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/values.json")))!;
        (Values, points) = (all["cases"]![index]!, all["point"]!);
    }

    public static TheoryData<int> All => [0, 1, 2, 3, 4, 5];

    public JsonNode Values { get; }

    public string Conventions => (string)Values["conventions"]!;

    public string Sample(string? conventions = null) => $"{{from: {Values["span"]![0]}, to: {Values["span"]![1]}, conventions: {conventions ?? Conventions}}}";

    public string AtPoint(string model) => $"{{name: {model}, at: {points[model]!.ToJsonString()}}}";

    public IEnumerable<JsonNode> Optima(string estimator) => Values["optima"]!.AsArray().Select(optimum => optimum!).Where(optimum => (string)optimum["estimator"]! == estimator);

    public void AssertOptimaAreReached(string estimator)
    {
        foreach (var optimum in Optima(estimator))
        {
            var fit = Studies.Fit((string)optimum["model"]!, estimator, Sample(), Files.Shiller);
            Assert.Equal(FitStatus.Ok, fit.Status);
            Close.Absolute((double)optimum["statistic"]!, fit.Test!.Statistic, 1e-3);
            Assert.DoesNotContain(WarningCodes.NotConverged, fit.Codes());
            foreach (var parameter in fit.Parameters)
            {
                Close.Relative((double)optimum["estimate"]![parameter.Name]!, parameter.Estimate, 1e-3);
                Close.Relative((double)optimum["stdError"]![parameter.Name]!, parameter.StdError, 0.01);
            }
        }
    }
}
