using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ham.Diagnostics.Ranking;

namespace Ham.Tests;

public sealed class RankingTests
{
    private const string Plain = "detrend: none, estimators: [{name: ml, starts: 8}], diagnostics: [ranking]";

    [Fact]
    public void The_contest_has_the_references_likelihoods_and_Vuong_statistic()
    {
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/stochastic.json")))!.AsObject()
            .Select(part => (part.Value as JsonObject)?["contest"]).Single(contest => contest is not null)!;
        const string Bounds = "{chi: [-20, 20], sigma_f: [0.3, 5], alpha_0: [-3, 1], alpha_p: [0, 300]}";

        // The reference's chartists see the return before the first row, where the shipped file starts them from none.
        var text = File.ReadAllText(Path.Combine(Files.Root, "models", "fw-dca-hpm.ham")).Replace("initial move = 0", "initial move = r[t-1]");
        var model = $"{{name: fw-dca-hpm, source: {JsonSerializer.Serialize(text)}, weight: 0.01, bounds: {Bounds}, start: {reference["fw"]!.ToJsonString()}}}";

        var ranking = Studies.Run(
            $"{{models: [{model}], samples: [{{from: 2000-01-03, to: 2017-12-29}}], detrend: none, estimators: [{{name: ml, starts: 1}}], diagnostics: [ranking]}}",
            Files.Shared("data/as-found/sp500_daily.csv")).Rankings.Single();

        Assert.Equal((int)reference["observations"]!, ranking.Rows);
        Assert.Equal(["garch", "fw-dca-hpm", "random-walk"], ranking.Models.Select(own => own.Label));
        Assert.All(ranking.Models, own => Assert.Equal((double)reference["logLikelihoodOfPrice"]![own.Label]!, own.LogLikelihood, 1e-4));
        Assert.Equal(-(double)reference["vuongFwLessGarch"]!, Pair(ranking, "garch", "fw-dca-hpm").Vuong, 1e-3);
        Assert.Equal([false, true, false], ranking.Pairs.Select(pair => pair.Nested));
    }

    [Fact]
    public void Nested_pairs_have_no_p_value_and_a_model_that_sees_the_fundamental_is_marked()
    {
        var results = Studies.Run($"{{models: [{{name: full, noise: true}}, {{name: fundamentalist, noise: true}}], {Plain}}}");

        var ranking = results.Rankings.Single();
        Assert.All([Pair(ranking, "full", "fundamentalist"), Pair(ranking, "garch", "random-walk")], pair => Assert.True(pair.Nested && double.IsNaN(pair.PValue)));
        Assert.Equal(2, ranking.Pairs.Count(pair => pair.Nested));
        Assert.InRange(Pair(ranking, "full", "garch").PValue, 0, 0.001);
        Assert.Equal(["full", "fundamentalist"], ranking.Models.Where(model => model.Warnings.Contains("extra-information")).Select(model => model.Label));
        var full = results.Fits.Single(fit => fit.Label == "full").Likelihood!;
        Assert.Equal(full.Aic, ranking.Models[0].Aic, 1e-6);
        Assert.Equal(full.Bic, ranking.Models[0].Bic, 1e-6);
    }

    [Theory]
    [InlineData("max")]
    [InlineData("min")]
    public void A_model_that_reads_the_news_in_one_regime_only_is_marked(string side)
    {
        var results = Studies.Run($$"""
            models:
              - name: regime
                source: |
                  model regime
                  parameter b in [1, 50]
                  parameter sigma in [0.001, 1]
                  r ~ normal(b * abs({{side}}(r[t-1], 0)) * (fundamental - p[t-1]), sigma)
            estimators: [{name: ml, starts: 2}]
            diagnostics: [ranking]
            """);

        Assert.Contains("extra-information", results.Rankings[0].Models.Single(model => model.Label == "regime").Warnings);
    }

    [Theory]
    [InlineData("spike")]
    [InlineData("filter-degenerate")]
    [InlineData("undefined-particles")]
    public void A_fit_whose_likelihood_is_unsound_is_marked(string code)
    {
        var task = Studies.Task("random-walk", estimator: "ml");
        var sound = task.Restore(task.Run(new Dictionary<string, TaskOutput>(), Studies.Context).Fit!)!;
        var unsound = sound with { ModelLabel = "unsound", Estimate = sound.Estimate with { Warnings = [new(code, "")] } };

        var findings = new RankingDiagnostic().Run(sound.Problem.Sample, [sound, unsound], new OptionValues([]), Studies.Context);

        Assert.Equal(["", code], findings.Ranking!.Models.Select(model => string.Concat(model.Warnings)));
        Assert.Equal(["unsound"], findings.Warnings.Single().Parameters);
    }

    [Fact]
    public void A_benchmark_is_fitted_once_also_by_the_resolved_study()
    {
        var results = Studies.Run("{models: [random-walk], detrend: none, estimators: [nls, ml], diagnostics: [ranking, {name: ranking, label: again}]}");

        var again = Studies.Run(results.Provenance.Study.ToJsonString());

        Assert.Equal(["random-walk nls", "random-walk ml", "garch ml"], results.Fits.Select(fit => $"{fit.Label} {fit.EstimatorLabel}"));
        Assert.Equal(["garch", "random-walk by ml", "random-walk by nls"], results.Rankings[0].Models.Select(model => model.Label).Order());
        Assert.Equal(ResultsFile.ToBytes(results), ResultsFile.ToBytes(again));
    }

    [Fact]
    public void A_restricted_namesake_does_not_stand_in_for_the_benchmark()
    {
        var ranking = Studies.Run($"{{models: [{{name: random-walk, fix: {{mu: 0}}}}], {Plain}}}").Rankings.Single();

        Assert.True(Pair(ranking, "random-walk", "random-walk (benchmark)").Nested);
    }

    [Fact]
    public void A_benchmark_that_cannot_be_fitted_costs_only_itself()
    {
        var results = Studies.Run("{models: [full, chartist], conventions: published, estimators: [{name: xmm, starts: 4}], diagnostics: [ranking]}");

        Assert.Equal(2, results.Fits.Count);
        Assert.Equal(2, results.Diagnostics.Single().Warnings.Count(warning => warning.Code == "no-benchmark"));
        Assert.All(results.Rankings.Single().Models, model => Assert.True(double.IsNaN(model.LogLikelihood) && model.Rmse > 0));
    }

    [Theory]
    [InlineData("garch")]
    [InlineData("{name: full, noise: true}")]
    [InlineData("he-westerhoff")]
    public void A_score_out_of_sample_owes_nothing_to_later_rows(string model)
    {
        var plan = Studies.Plan($"{{models: [{model}], estimators: [{{name: ml, starts: 2}}], samples: [{{windows: {{length: 400, step: 150}}}}]}}");
        var task = plan.Tasks.OfType<FitTask>().First();
        var fit = task.Restore(task.Run(new Dictionary<string, TaskOutput>(), Studies.Context).Fit!);
        var (window, continued) = (task.Sample.Sample, task.Sample.Continue(task.Sample.Sample)!);
        Score[] Scores(Sample rows) => [.. Contestant.OutOfSample([new Window(window, fit, rows)], Studies.Context)!.Scores.Values];

        var (all, early) = (Scores(continued), Scores(continued.Head(window.Length + 10)));

        Assert.Equal((150, 10), (all.Length, early.Length));
        Assert.All(early.Zip(all), pair => Assert.Equal(pair.First.LogDensity, pair.Second.LogDensity, 1e-10));
        Assert.All(early.Zip(all), pair => Assert.Equal(pair.First.SquaredError, pair.Second.SquaredError, 1e-12));
    }

    [Fact]
    public void A_random_walks_log_score_is_that_of_each_earlier_windows_normal_law()
    {
        var results = Studies.Run($"{{models: [random-walk], samples: [{{from: 1901-01, windows: {{length: 400, step: 100}}}}], {Plain}}}");

        var prices = DataReader.Read(new(Files.SimulatedMarket)).Price.Skip(11).ToArray();
        double[] returns = [.. prices.Zip(prices.Skip(1), (before, now) => Math.Log(now / before))];
        double LogScore(int t)
        {
            var window = returns[((t / 100 * 100) - 400)..(t / 100 * 100)];
            var mean = window.Average();
            return MathNet.Numerics.Distributions.Normal.PDFLn(mean, Math.Sqrt(window.Average(r => (r - mean) * (r - mean))), returns[t]);
        }

        var ranking = results.Rankings.Single();
        Assert.True(ranking.OutOfSample);
        Assert.Equal(200, ranking.Rows);
        Assert.Equal(Enumerable.Range(400, 200).Sum(LogScore), ranking.Models.Single(model => model.Label == "random-walk").LogLikelihood, 1e-3);
    }

    [Fact]
    public void A_filters_fit_survives_windows_and_storage_and_is_drawn_once()
    {
        const string Model = "{name: sv, at: {mu: 0, beta: 2, phi: 0.9, sigma: 0.2}}";
        const string Samples = "[{name: whole, to: 1920-12}, {name: rolling, to: 1920-12, windows: {length: 160, step: 40}}]";
        var results = Studies.Run($"{{models: [{Model}], samples: {Samples}, detrend: none, estimators: [{{name: ml, particles: 256}}], diagnostics: [ranking]}}");

        var stored = ResultsFile.Parse(Encoding.UTF8.GetString(ResultsFile.ToBytes(results)), "results.json");

        Assert.Equal(ResultsFile.ToBytes(results), ResultsFile.ToBytes(stored));
        Assert.Equal(ReportFiles.RenderPage(results).Content, ReportFiles.RenderPage(stored).Content);
        Assert.Equal([false, true], stored.Rankings.Select(ranking => ranking.OutOfSample));
        Assert.All(stored.Rankings, ranking => Assert.True(Pair(ranking, "sv", "random-walk").Nested && !Pair(ranking, "sv", "garch").Nested));
        var figures = ResultFigures.All(stored).Where(figure => figure is { Sample: "whole", Model: "sv" }).ToList();
        Assert.Equal(["filtered-volatility", "smoothed-volatility"], figures.Select(figure => figure.Figure.Name).Order());
    }

    [Fact]
    public void A_posteriors_draws_go_to_CSV_alone_and_its_evidence_is_ranked()
    {
        var results = Studies.Run("{models: [random-walk], detrend: none, estimators: [bayes], diagnostics: [ranking]}");

        var files = ReportFiles.Render(results).ToDictionary(file => file.Path, file => Encoding.UTF8.GetString(file.Content));

        Assert.Contains("tables/fit-draws.csv", files.Keys);
        Assert.DoesNotContain("tables/fit-draws.tex", files.Keys);
        Assert.Contains("95% posterior interval", files["report.html"]);
        Assert.InRange(files["report.html"].Split("<tr").Length, 1, 100);
        var ranked = results.Rankings.Single().Models.Single(model => model.Label == "random-walk by bayes");
        Assert.Equal(results.Fits[0].Likelihood!.LogEvidence!.Value, ranked.LogEvidence, 1e-9);
    }

    [Fact]
    public void Malformed_intervals_series_and_likelihoods_are_refused()
    {
        var parameters = Studies.Model("random-walk").Model.Parameters;
        var sound = new Estimate { Values = [0, 0.1] };
        void Refused(Estimate estimate) => Assert.Throws<HamException>(() => PluginOutput.Check(estimate, "mine", parameters));

        PluginOutput.Check(sound, "mine", parameters);
        Refused(sound with { Intervals = [(0, 1)] });
        Refused(sound with { Intervals = [(0, 1), (1, 0)] });
        Refused(sound with { Likelihood = new(double.NaN, null, 0, 0, 0, null) });
        Assert.Throws<HamException>(() => PluginOutput.Check(new FittedSeries(0, [0.0], null, null), "mine", rows: 2));
    }

    private static RankedPair Pair(RankingResult ranking, string one, string other) =>
        ranking.Pairs.Single(pair => (pair.First, pair.Second) == (one, other) || (pair.First, pair.Second) == (other, one));
}
