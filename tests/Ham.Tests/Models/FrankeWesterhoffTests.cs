using System.Text.Json.Nodes;
using Ham.Models.Language;

namespace Ham.Tests;

public sealed class FrankeWesterhoffTests
{
    /// <summary>The samples behind each mean. The reference's acceptances are all multiples of 1/500.</summary>
    private const double ReferenceSamples = 500, FreshSamples = 1024;

    private const double PublishedAcceptance = 0.326;

    private static readonly string[] Names = ["dca-w", "dca-wp", "dca-whp", "dca-hpm", "tpa-w", "tpa-wp", "tpa-hpm"];

    private static readonly Lazy<IReadOnlyList<FitResult>> AtPublishedValues = new(() => Evaluate("simple", Names));

    public static TheoryData<string> Variants => [.. Names];

    private static JsonNode Reference => JsonNode.Parse(File.ReadAllText(Files.Shared("reference/stochastic.json")))!["simulatedMoments"]!;

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_variant_at_its_typical_values_follows_the_reference_path(string variant)
    {
        var expected = Numbers(Reference["variants"]![variant]!["pathOfP"]!);
        var shocks = Reference["shocksOfPath"]!.AsArray().Select(row => Numbers(row!)).ToList();
        var model = Texts.Compile(Texts.Shipped($"fw-{variant}")).File.AsWritten;
        var typical = model.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Typical);
        var shareVariable = model.PathPlan(12).Kept.Single(variable => variable.Name == "n");
        var runner = model.Paths(lanes: 1, 12, data: null);
        var share = 0.5;
        runner.Start([.. model.Parameters.Select(parameter => parameter.Typical)], (_, _) => { });

        Assert.Equal(20, expected.Length);
        for (var t = 0; t < expected.Length; t++)
        {
            var (zf, zc) = (shocks[t][0], shocks[t][1]);

            // The HPM variants draw the return itself, so one shock stands for the two groups' weighted sum.
            var (weightF, weightC) = (share * typical["sigma_f"], (1 - share) * typical["sigma_c"]);
            var pooled = ((weightF * zf) + (weightC * zc)) / double.Hypot(weightF, weightC);
            runner.Advance(t, 1, (shock, values) => values[0] = shock.Name switch { "df" => zf, "dc" => zc, _ => pooled });

            Close.Absolute(expected[t], runner[model.Equations.Data.Price][0], 1e-12);
            share = runner[shareVariable][0];
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    [Slow]
    public void A_variants_mean_statistics_are_the_references_within_Monte_Carlo_error(string variant)
    {
        var expected = Reference["variants"]![variant]!;
        var (means, sds) = (Numbers(expected["mean"]!), Numbers(expected["sd"]!));

        var statistics = Published(variant).Simulation!.Statistics;

        Assert.Equal(means.Length, statistics.Count);
        foreach (var (i, statistic) in statistics.Index())
        {
            var stdError = sds[i] * Math.Sqrt((1 / ReferenceSamples) + (1 / FreshSamples));
            Close.Absolute(means[i], statistic.Model, 4 * stdError);
        }
    }

    [Theory]
    [InlineData("simple")]
    [InlineData("log")]
    public void The_nine_statistics_of_the_data_are_the_references(string returns)
    {
        var expected = Numbers(Reference[$"{returns}Returns"]!);

        var fit = returns == "simple" ? Published("dca-hpm") : Evaluate(returns, ["dca-hpm"]).Single();

        Assert.Equal((int)Reference["observations"]!, fit.Sample.Observations);
        Assert.Equal(9, fit.Simulation!.Statistics.Count);
        Assert.All(fit.Simulation.Statistics, (statistic, i) => Close.Absolute(expected[i], statistic.Data, 1e-9));
    }

    [Fact]
    [Slow]
    public void At_the_published_values_DCA_HPM_wins_with_the_published_acceptance()
    {
        var winner = Names.Select(Published).MinBy(fit => fit.Test!.Statistic)!;

        Assert.Equal("fw-dca-hpm", winner.Model);
        Close.Absolute(PublishedAcceptance, winner.Simulation!.Acceptance, 0.05);
    }

    private static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(number => (double)number!)];

    private static FitResult Published(string variant) => AtPublishedValues.Value.Single(fit => fit.Model == $"fw-{variant}");

    /// <summary>The variants at the reference's values, on the article's sample and under its weights.</summary>
    private static IReadOnlyList<FitResult> Evaluate(string returns, string[] variants)
    {
        static string Entry(string variant)
        {
            var values = Reference["variants"]![variant]!["parameters"]!.AsObject();
            values.Remove("nu");
            return $"{{name: fw-{variant}, at: {values.ToJsonString()}}}";
        }

        var span = Reference["span"]!;
        var study = $$"""
            detrend: none
            samples: [{from: {{span[0]}}, to: {{span[1]}}}]
            models: [{{string.Join(", ", variants.Select(Entry))}}]
            estimators: [{name: smm, bootstrap: franke-westerhoff, data-returns: {{returns}}}]
            """;
        return Studies.Run(study, Files.Shared("data/as-found/sp500_daily.csv")).Fits;
    }
}
