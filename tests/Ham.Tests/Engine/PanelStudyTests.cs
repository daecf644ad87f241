using System.Text.Json;

namespace Ham.Tests;

/// <summary>Systems and panels on their way from a file to results.</summary>
public sealed class PanelStudyTests : IDisposable
{
    private const string Observed = @"observed y\nparameter level in [-9, 9] by group\nparameter a in [-1, 1]\nparameter s in [0.1, 9]\n"
        + "y ~ normal(level + a * y[t-1], s)";

    private const string Market = @"parameter level in [-1, 1] by group\nparameter a in [-1, 1]\nparameter s in [0.001, 1]\n"
        + "r ~ normal(level + a * r[t-1], s)";

    private const string Header = "firm,year,y,price";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Observed)]
    [InlineData(Market)]
    public void The_order_of_a_panels_rows_changes_nothing(string source)
    {
        List<string> rows = [.. Rows("IBM", 1950, 40), .. Rows("GE", 1961, 25), .. Rows("10", 1940, 33)];
        string Outcome(IEnumerable<string> order)
        {
            var results = Studies.Run(Study(source), Write(order), threads: 1);
            Assert.Equal(FitStatus.Ok, results.Fits[0].Status);
            return JsonSerializer.Serialize(results with { Provenance = results.Provenance with { Data = null } }, ResultJson.Format.StudyResults);
        }

        var (expected, random) = (Outcome(rows), new SeededRandom(5));

        Assert.Equal(expected, Outcome(Enumerable.Reverse(rows)));
        Assert.Equal(expected, Outcome(rows.OrderBy(_ => random.NextIndex(1 << 20))));
    }

    [Theory]
    [InlineData(Observed)]
    [InlineData(Market)]
    public void A_panel_of_one_group_gives_the_plain_series_result(string source)
    {
        var file = Write(Rows("IBM", 1950, 50));
        var (panel, plain) = (Studies.Run(Study(source), file, threads: 1).Fits[0], Studies.Run(Study(source, data: ""), file, threads: 1).Fits[0]);

        Assert.Equal(plain.Sample with { Groups = 1 }, panel.Sample);
        Assert.Equal(["level[IBM]", "a", "s"], panel.Parameters.Select(parameter => parameter.Name));
        Close.Absolute(plain.Likelihood!.OfData, panel.Likelihood!.OfData, 1e-8);
        Assert.All(plain.Parameters.Zip(panel.Parameters), pair => Close.Absolute(pair.First.Estimate, pair.Second.Estimate, 1e-6));
    }

    [Fact]
    public void Each_group_has_its_own_lags_and_trend()
    {
        var file = Write([.. Rows("a", 1950, 40), .. Rows("b", 1961, 25)]);
        var panel = Problem(Study(Market), file).Sample;
        var alone = Problem(Study(Market, data: "where: firm=b"), file).Sample;

        Assert.Equal(alone.Price.AsEnumerable(), panel.Groups[1].Rows.Price);
        Assert.Equal(alone.Before(1)!.Price.AsEnumerable(), panel.Groups[1].Rows.Before(1)!.Price);
        Assert.NotEqual(panel.Groups[0].Rows.PriceDrift, panel.Groups[1].Rows.PriceDrift);
    }

    [Fact]
    public void An_own_parameter_on_a_few_rows_is_warned_of()
    {
        IEnumerable<Warning> Found(int rows) => Studies.Run(Study(Observed), Write([.. Rows("a", 1950, 20), .. Rows("b", 1961, rows)]), threads: 1)
            .Fits[0].Warnings.Where(warning => warning.Code == "short-group");

        var warning = Assert.Single(Found(rows: 2));
        Assert.Contains("1 in 'b'", warning.Message);
        Assert.Equal(["level[b]"], warning.Parameters);
        Assert.Empty(Found(rows: 6));
    }

    [Fact]
    public void A_derived_quantity_of_one_group_is_refused_with_the_remedy()
    {
        var refusal = Assert.ThrowsAny<HamException>(() => Studies.Bind(Study(Observed, "derived: {mean_a: 'level[IBM] / (1 - a)'}")));

        Assert.Contains("Write level alone", refusal.Message);
    }

    [Theory]
    [InlineData(@"y ~ normal(a * price, 1)\nprice ~ normal(y, 1)", "the system is singular there")]
    [InlineData(@"y ~ normal(0, 1)\nprice ~ normal(0, 1)\ncorrelation y, price = 2 * a", "no positive definite matrix")]
    public void A_point_at_which_a_system_has_no_density_is_explained_in_its_own_terms(string equations, string cause)
    {
        var study = Study(@"observed y, price\nparameter a in [0, 2]\n" + equations, "at: {a: 1}");

        Assert.Contains(cause, Studies.Run(study, Write(Rows("a", 1950, 30)), threads: 1).Fits[0].Reason);
    }

    [Fact]
    public void A_market_of_agents_gives_the_same_result_on_any_number_of_threads()
    {
        const string Agents = "{data: {group: firm}, models: [{name: thresholds, N: 20, fix: {s: 0.1, lambda: 10}, at: {D: 0.002}}], "
            + "estimators: [{name: smm, statistics: 'sd, mean-abs', warm-up: 20}]}";
        var file = Write(Rows("a", 1850, 120));
        string Outcome(int threads)
        {
            var fit = Studies.Run(Agents, file, threads: threads).Fits[0];
            Assert.Equal(FitStatus.Ok, fit.Status);
            return JsonSerializer.Serialize(fit, ResultJson.Format.FitResult);
        }

        Assert.Equal(Outcome(threads: 1), Outcome(threads: 3));
    }

    [Fact]
    public void A_particle_filter_names_a_numbered_period_and_its_group()
    {
        const string Hidden = @"observed y\nparameter s in [0.1, 9]\nh ~ student_t(5, 0, s)\ny ~ normal(h, 0.5)";
        var file = Write([.. Enumerable.Range(1, 20).SelectMany(period => new[] { $"a,{period},0.1,1", $"b,{period},{(period == 7 ? 60 : 0.2)},1" })]);

        var fit = Studies.Run(Study(Hidden, "at: {s: 0.3}"), file, threads: 1).Fits[0];

        Assert.Contains("on period 7 in group 'b'", fit.Warnings.Single(warning => warning.Code == "filter-degenerate").Message);
    }

    [Fact]
    public void A_group_too_short_for_the_lags_is_left_out_by_name()
    {
        var results = Studies.Run(Study(Observed, "fix: {'level[b]': 1}"), Write([.. Rows("a", 1950, 20), .. Rows("b", 1961, 1), .. Rows("c", 1940, 2)]), threads: 1);
        var fit = results.Fits[0];

        Assert.Equal(("1941", "1969", 20, 2), (fit.Sample.From, fit.Sample.To, fit.Sample.Observations, fit.Sample.Groups));
        Assert.StartsWith("Group 'b': left out", fit.Warnings.Single(warning => warning.Code == "group-left-out").Message);
        Assert.Equal([new("a", 0, 20), new GroupRows("c", 20, 2)], results.Samples[0].Groups!);
        Assert.Equal([0, 20], Enumerable.Range(0, 22).Where(t => double.IsNaN(fit.Series!.Equations[0].Expected[t])));
        Assert.Equal(results.Samples[0].Observed!["y"][21], fit.Series!.Equations[0].Actual[21]);
    }

    [Fact]
    public void A_group_that_the_burn_in_would_use_up_is_left_out_too()
    {
        var file = Write([.. Rows("a", 1950, 20), .. Rows("b", 1961, 4), .. Rows("c", 1940, 9)]);
        var fit = Studies.Run(Study(Observed + @"\nburn-in 5"), file, threads: 1).Fits[0];

        Assert.Equal((FitStatus.Ok, "1946", 14 + 3, 2), (fit.Status, fit.Sample.From, fit.Sample.Observations, fit.Sample.Groups));
        Assert.Equal(fit.Likelihood!.Rows, fit.Sample.Observations);
        Assert.Contains("group-left-out", fit.Codes());
    }

    [Fact]
    public void A_groups_own_key_wins_over_that_for_all_and_survives_in_the_recorded_study()
    {
        const string Keys = "bounds: {level: [-2, 2], 'level[b]': [0, 5]}, fix: {'level[c]': 7}, at: {'level[b]': 4, level: 1, a: 0.5, s: 2}";
        var file = Write([.. Rows("a", 1950, 9), .. Rows("b", 1950, 9), .. Rows("c", 1950, 9)]);
        var recorded = Studies.Plan(Study(Observed, Keys), file).Provenance.Study.ToJsonString();

        Assert.All([Study(Observed, Keys), recorded], study =>
        {
            var problem = Problem(study, file);
            Assert.Equal([1, 4, 7, 0.5, 2], problem.Model.Expand([.. problem.At!]));
            Assert.Equal([2, 5, 2, 1, 9], problem.Model.AllParameters.Select(parameter => parameter.Upper));
        });
    }

    [Theory]
    [InlineData("fix: {'level[IBN]': 1}", "group: firm", "", "there is no group 'IBN' for level. Did you mean 'IBM'?")]
    [InlineData("fix: {'level[IBM]': 1}", "where: firm=GE", "", "These data are no panel")]
    [InlineData("at: {'level[IBM]': 1, a: 0, s: 1}", "group: firm", "", "needs a value for level[GE]")]
    [InlineData("", "group: firm", "samples: [{windows: {length: 8}}]", "a panel has none")]
    [InlineData("", "group: firm", "samples: [{from: 35}]", "from must be a date")]
    [InlineData("", "group: firm, date: none", "samples: [{from: 1950-01}]", "from must be the number of a period")]
    public void What_the_data_cannot_serve_is_refused_before_any_work(string keys, string data, string more, string cause)
    {
        var file = Write([.. Rows("IBM", 1950, 20), .. Rows("GE", 1950, 20)]);

        Assert.Contains(cause, Assert.Throws<HamException>(() => Studies.Plan(Study(Observed, keys, data, more), file)).Message);
    }

    [Fact]
    public void A_component_of_one_price_is_refused_on_a_system()
    {
        var catalog = Studies.With(new CannedEstimator(new Estimate()));
        var study = Study(Observed, data: "", more: "diagnostics: [dickey-fuller]").Replace("estimators: [", "estimators: [canned, ");
        var results = Studies.Run(study, Write(Rows("a", 1950, 30)), catalog, threads: 1);

        Assert.Contains("'canned' is written for one price", results.Fits[0].Reason);
        Assert.Equal((FitStatus.Ok, DiagnosticStatus.Skipped), (results.Fits[1].Status, results.Diagnostics[0].Status));
    }

    [Fact]
    public void A_study_may_mix_a_market_and_a_system_and_names_no_winner()
    {
        var file = Write(Rows("a", 1950, 40));
        var mixed = Study(Observed, data: "").Replace("models: [", $"models: [{{name: market, source: \"{Market}\"}}, ");
        var results = Studies.Run(mixed, file, threads: 1);

        Assert.Equal(Studies.Run(Study(Market, data: ""), file, threads: 1).Fits[0].Sample, results.Fits[0].Sample);
        Close.Absolute(Studies.Run(Study(Observed, data: ""), file, threads: 1).Fits[0].Likelihood!.Value, results.Fits[1].Likelihood!.Value, 1e-8);
        Assert.Equal("market", results.Comparison.Single(measures => measures.Series is null).Model);
        Assert.DoesNotContain(results.Findings, finding => finding.Contains("does best", StringComparison.Ordinal));
    }

    [Fact]
    public void A_sample_of_numbered_periods_sees_the_rows_around_it()
    {
        var sample = Problem(Study(Observed, data: "date: none", more: "samples: [{from: 5, to: 28}]"), Write(Rows("a", 1950, 30))).Sample;
        string Span(Sample rows) => $"{rows.Time.Format(rows.Dates[0])}-{rows.Time.Format(rows.Dates[^1])}";

        Assert.Equal(["1-4", "5-28", "29-30"], [Span(sample.Before(9)!), Span(sample), Span(sample.After(9)!)]);
        Assert.False(sample.HasPrice || sample.IsDetrended);
    }

    [Fact]
    public void Grunfelds_firms_give_the_references_estimates()
    {
        const string Source = @"observed invest\nseries value\nseries capital\nparameter level in [-500, 500] by group\n"
            + @"parameter b1 in [-1, 1]\nparameter b2 in [-1, 1]\nparameter s in [1, 500]\ninvest ~ normal(level + b1 * value + b2 * capital, s)";
        using var file = JsonDocument.Parse(File.ReadAllText(Files.Shared("reference/systems.json")));
        var reference = file.RootElement.GetProperty("grunfeld");
        var fit = Studies.Run(Study(Source), Files.Shared("data/peers/grunfeld.csv"), threads: 1).Fits[0];

        Assert.Equal((reference.GetProperty("observations").GetInt32(), reference.GetProperty("groups").GetInt32()), (fit.Sample.Observations, fit.Sample.Groups));
        Close.Absolute(reference.GetProperty("logLikelihood").GetDouble(), fit.Likelihood!.OfData, 1e-3);
        Assert.All(reference.GetProperty("estimate").EnumerateObject(), each => Close.Relative(each.Value.GetDouble(), fit.Parameter(each.Name).Estimate, 1e-3));
    }

    [Fact]
    public void A_Monte_Carlo_study_of_panels_finds_each_groups_own_value()
    {
        var yaml = $"{{montecarlo: {{periods: 200, groups: 2, replications: 4}}, estimators: [{{name: ml, starts: 2}}], "
            + $"models: [{{name: m, source: \"{Observed}\", at: {{'level[1]': -2, level: 3, a: 0.2, s: 0.5}}}}]}}";
        var study = new StudyBinder(Studies.Catalog).Bind(YamlNodes.Parse(yaml, "study.yaml"));
        var result = Studies.Run(new StudyPlan(study, null, Studies.Catalog), threads: 1).MonteCarlo.Single();

        Assert.Equal((0, 2), (result.Failed, result.Groups));
        Assert.Equal([("level[1]", -2), ("level[2]", 3), ("a", 0.2), ("s", 0.5)], result.Parameters.Select(parameter => (parameter.Name, parameter.Truth)));
        Assert.All(result.Parameters, parameter => Close.Absolute(parameter.Truth, parameter.Median, 0.3));
    }

    private static string Study(string source, string keys = "", string data = "group: firm", string more = "") =>
        $"{{data: {{{data}}}, estimators: [{{name: ml, starts: 2}}], models: [{{name: m, source: \"{source}\", {keys}}}], {more}}}";

    private static EstimationProblem Problem(string study, string file) => Studies.Plan(study, file).Tasks.OfType<FitTask>().Single().Problem;

    private static List<string> Rows(string firm, int firstYear, int count)
    {
        var (random, price) = (new SeededRandom(1).Derive(firm), 50.0);
        double Shock() => (random.NextIndex(2001) - 1000) / 1000.0;
        return [.. Enumerable.Range(firstYear, count).Select(year => $"{firm},{year},{1 + (2 * Shock()):F4},{price *= 1.01 + (0.05 * Shock()):F4}")];
    }

    private string Write(IEnumerable<string> rows) => scratch.Write("panel.csv", string.Join('\n', rows.Prepend(Header)));
}
