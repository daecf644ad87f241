using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>The default search, on systems whose maxima someone else found.</summary>
public class SystemSearchTests
{
    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Klein_s_model_reaches_the_reference_s_maximum(int seed) =>
        AssertReaches("klein", Texts.Example("klein"), Systems.Rows(Systems.Peer("klein"), first: 1), seed);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Animal_spirits_reaches_the_reference_s_maximum(int seed)
    {
        const int Quarters = 192;
        var lines = File.ReadAllLines(Files.Shared("data/peers/us-quarterly.csv"));
        var first = Array.FindIndex(lines, line => line.StartsWith("1960", StringComparison.Ordinal)) - 1;

        AssertReaches("animal-spirits", Texts.Shipped("animal-spirits"), Systems.Rows(Systems.Peer("us-quarterly"), first, first + Quarters), seed);
    }

    /// <summary>The units put the slope near 1e-4 or 1e4, and on Kilpisjärvi's years it is almost collinear with the intercept.</summary>
    [Theory]
    [InlineData("kilpisjarvi", "y", "x", 1)]
    [InlineData("kilpisjarvi", "y", "x", 200)]
    [InlineData("kilpisjarvi", "y", "x", 2e-6)]
    [InlineData("grunfeld", "invest", "value", 1e3)]
    [InlineData("grunfeld", "invest", "value", 1e-5)]
    public void A_regression_with_no_bounds_has_the_least_squares_line_in_any_units(string file, string left, string right, double units)
    {
        var columns = Systems.Peer(file);
        var (y, x) = (columns[left], Array.ConvertAll(columns[right], value => units * value));
        const string Text = "observed y\nseries x\nparameter a\nparameter b\nparameter s in [0, inf]\ny ~ normal(a + b * x, s)";

        var (_, estimate) = Fit(Text, Systems.Rows(new Dictionary<string, double[]> { ["y"] = y, ["x"] = x }), seed: 1);

        var (intercept, slope) = MathNet.Numerics.Fit.Line(x, y);
        Close.Relative(intercept, estimate.Values[0], 1e-6);
        Close.Relative(slope, estimate.Values[1], 1e-6);
        Assert.Empty(estimate.Warnings);
        Assert.Equal(estimate.Search!.Starts, Assert.Single(estimate.Search.Minima).Starts);
    }

    [Fact]
    public void Kilpisjarvi_as_printed_has_the_reference_s_posterior()
    {
        const string Text = "observed y\nseries x\nparameter alpha\nparameter beta\nparameter sigma in [0, inf]\n"
            + "y ~ normal(alpha + beta * x, sigma)\nprior alpha ~ normal(9.3129, 100)\nprior beta ~ normal(0, 1 / 30)";
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/posteriors.json")))!["kilpisjarvi"]!;

        var (model, estimate) = Fit(Text, Systems.Rows(Systems.Peer("kilpisjarvi")), seed: 1, "bayes");

        foreach (var (j, parameter) in model.Parameters.Index())
        {
            var (mean, sd) = ((double)reference[parameter.Name]!["mean"]!, (double)reference[parameter.Name]!["sd"]!);
            Close.Absolute(mean, estimate.Values[j], 0.15 * sd);
            Close.Absolute(sd, estimate.StandardError(j), 0.15 * sd);
        }

        Assert.Empty(estimate.Warnings);
    }

    private static void AssertReaches(string key, string text, Sample sample, int seed)
    {
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/systems.json")))![key]!;

        var (model, estimate) = Fit(text, sample, seed);

        Close.Absolute((double)reference["logLikelihood"]!, estimate.Likelihood!.Value, 1e-3);
        foreach (var (parameter, value) in model.Parameters.Zip(estimate.Values))
        {
            Close.Relative((double)reference["estimate"]![parameter.Name]!, value, 1e-3, floor: 1e-6);
        }

        Assert.Empty(estimate.Warnings);
    }

    private static (ConfiguredModel Model, Estimate Estimate) Fit(string text, Sample sample, int seed, string estimator = "ml")
    {
        var entry = Studies.Bind($"{{models: [garch], estimators: [{estimator}]}}").Samples[0].Estimators[0];
        var problem = new EstimationProblem
        {
            Model = Texts.CompileAny(text).Configured(),
            Sample = sample,
            Options = entry.Options,
            Starts = entry.Starts,
            AdaptiveStarts = entry.AdaptiveStarts,
        };
        Assert.Null(entry.Estimator.Refuse(problem));
        var estimate = entry.Estimator.Estimate(problem, new WorkContext(seed, 1, CancellationToken.None));
        return (problem.Model, estimate);
    }
}
