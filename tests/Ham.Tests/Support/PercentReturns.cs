using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>Daily log returns in percent, which the likelihoods' references are stated on.</summary>
internal static class PercentReturns
{
    /// <summary>The part of the shared reference that is about one model's likelihood.</summary>
    public static JsonNode Reference(string model) => JsonNode.Parse(File.ReadAllText(Files.Shared("reference/stochastic.json")))!["likelihood"]![model]!;

    /// <summary>One column of a shared peer's file.</summary>
    public static double[] Peer(string file, int column = 1) =>
        [.. File.ReadLines(Files.Shared($"data/peers/{file}")).Skip(1).Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture))];

    public static double[] Normal(int count, double mean, double sd)
    {
        var random = new SeededRandom(5);
        return [.. Enumerable.Range(0, count).Select(_ => mean + (sd * random.NextNormal()))];
    }

    public static DateOnly DateOf(int row) => new DateOnly(2001, 1, 2).AddDays(row);

    /// <summary>A study's entry for a model file with these statements.</summary>
    public static string ModelFile(string statements, string settings = "") =>
        $"{{name: own, source: {JsonSerializer.Serialize($"model own \"A test's model\"\nversion 1\n{statements}\n")}, {settings}}}";

    public static StudyResults Run(double[] returns, string model, string estimator, PluginCatalog? catalog = null, int threads = 2)
    {
        using var scratch = new Scratch();
        var rows = returns.Select((value, row) => FormattableString.Invariant($"{DateOf(row):O},{value:R}"));
        var file = scratch.Write("returns.csv", string.Join('\n', rows.Prepend("date,ret")));
        var study = $"{{data: {{returns: ret, returns-unit: log-percent}}, detrend: none, models: [{model}], estimators: [{estimator}]}}";
        return Studies.Run(study, file, catalog, threads);
    }

    public static FitResult Fit(double[] returns, string model, string estimator, PluginCatalog? catalog = null) =>
        Run(returns, model, estimator, catalog).Fits.Single();

    /// <summary>The fit, which must have succeeded. Its figures go to the test's output.</summary>
    public static FitResult Succeeded(this FitResult fit)
    {
        Assert.True(fit.Status == FitStatus.Ok, fit.Reason);
        var estimates = fit.Parameters.Select(parameter => $"{parameter.Name} {parameter.Estimate:G7} ({parameter.StdError:G6})");
        TestContext.Current.TestOutputHelper?.WriteLine($"{string.Join(", ", estimates)}; {fit.Likelihood}; {string.Join(", ", fit.Codes())}");
        return fit;
    }

    public static void AssertSameOnOneAndTwoThreads(double[] returns, string model, string estimator)
    {
        string Stored(int threads) => JsonNode.Parse(ResultsFile.ToBytes(Run(returns, model, estimator, threads: threads)))!["fits"]!.ToJsonString();

        var alone = Stored(threads: 1);

        Assert.Contains("\"aic\"", alone);
        Assert.Equal(alone, Stored(threads: 2));
    }
}
