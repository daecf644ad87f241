namespace Ham.Tests;

public class FragilityTests
{
    private const string Noisy = "detrend: none, models: [{name: full, noise: true}]";

    [Fact]
    public void Weak_identification_is_raised_where_it_is_known_to_be()
    {
        var gmm = Studies.Fit("full", "gmm", new ReferenceCase(5).Sample(), Files.Shiller);
        var commodity = Studies.Fit("he-westerhoff", "xmm", new ReferenceCase(0).Sample(), Files.Shiller);

        Assert.Contains("eta", gmm.Warnings.Single(warning => warning.Code == WarningCodes.WeakIdentification).Parameters);
        Assert.Matches(@"trade off .* [cd] \* [cd]\^(0\.99|1|1\.01)\.", commodity.Warnings.Single(warning => warning.Code == WarningCodes.WeakIdentification).Message);
        Assert.DoesNotContain(WarningCodes.WeakIdentification, Studies.Fit("full", "xmm", new ReferenceCase(1).Sample(), Files.Shiller).Codes());
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void The_chartist_is_identified_by_every_estimator(int index)
    {
        var fits = Studies.Run($"{{samples: [{new ReferenceCase(index).Sample()}], models: [chartist], estimators: [xmm, gmm, elxm, el, nls]}}", Files.Shiller).Fits;

        Assert.All(fits, fit => Assert.Empty(fit.Codes().Intersect([WarningCodes.WeakIdentification, WarningCodes.SingularVariance])));
    }

    [Theory]
    [InlineData("xmm", 0.1, true)]
    [InlineData("xmm", 1, false)]
    [InlineData("gmm", 0.1, false)]
    public void Few_thin_observations_concern_only_fits_that_use_them(string estimator, double scale, bool warned) => Assert.Equal(
        warned, Studies.Fit($"{{name: chartist, noise: true, bandwidth-scale: {scale}}}", estimator).Codes().Contains(WarningCodes.FewThinObservations));

    [Fact]
    [Slow]
    public void A_robust_sets_edges_are_where_the_constrained_fit_is_just_rejected()
    {
        const double Critical = 15.50731306; // R's qchisq(0.95, 8)
        var sets = Studies.Run($"{{{Noisy}, estimators: [xmm], diagnostics: [robust-intervals]}}").Diagnostics.Single().Tables.Single();
        double J(double value) => Studies.Fit($"{{name: full, noise: true, fix: {{sigma_mu: {value:R}}}}}", "xmm", "{detrend: none}").Test!.Statistic;

        Close.Absolute(Critical, J(sets.Number("sigma_mu", "robust lower")), 0.02);
        Close.Absolute(Critical, J(sets.Number("sigma_mu", "robust upper")), 0.02);
        Assert.Equal("closed", sets.Cell("sigma_mu", "robust set").Text);
        Assert.Equal("open at both bounds", sets.Cell("alpha", "robust set").Text);
    }

    [Fact]
    [Slow]
    public void A_robust_set_may_be_empty_or_in_pieces()
    {
        DiagnosticResult Sets(string model, double level, int index) =>
            Studies.Run($"{{samples: [{new ReferenceCase(index).Sample()}], models: [{model}], estimators: [xmm], diagnostics: [{{name: robust-intervals, level: {level}}}]}}", Files.Shiller).Diagnostics.Single();

        var rejected = Sets("chartist", 0.95, 0);

        Assert.All(rejected.Tables[0].Rows, row => Assert.Equal("empty", row[^1].Text));
        Assert.Equal("empty-set", rejected.Warnings.Single().Code);
        Assert.Contains(Sets("full", 0.6, 3).Tables[0].Rows, row => row[^1].Text!.StartsWith("piece 2 of", StringComparison.Ordinal));
    }

    [Fact]
    public void Sensitivity_predicts_how_a_shifted_moment_moves_the_estimate()
    {
        const string Model = "{name: chartist, noise: true}";
        var results = Studies.Run($"{{detrend: none, models: [{Model}], estimators: [{{name: xmm, weighting: iterated}}], diagnostics: [sensitivity]}}");
        var (fit, tables) = (results.Fits.Single(), results.Diagnostics.Single().Tables);
        var task = Studies.Task(Model, "{detrend: none}");
        var (values, variance) = (new SeriesMatrix(6, 600), new LongRunVariance(6, 600, fit.LagWindow!));
        task.Model.Model.CreateMoments(task.Sample.Sample, MomentSet.All).Evaluate([.. fit.Parameters.Select(p => p.Estimate)], values);
        variance.Compute(values);
        var shifted = new AlteredMoments("shifted", (IMomentModel)task.Model.Model.Model) { Shift = (0, 0.05 * Math.Sqrt(variance.Matrix[0] / 600)) };

        var moved = Studies.Fit("{name: shifted, noise: true}", "{name: xmm, weighting: iterated}", "{detrend: none}", catalog: Studies.With(shifted));

        Close.Relative(0.05 * tables[0].Number("g1", "sigma_mu"), (moved.Parameters[0].Estimate - fit.Parameters[0].Estimate) / fit.Parameters[0].StdError, 0.02);
    }

    [Fact]
    [Slow]
    public void Sensitivity_names_the_moment_that_fails_and_refits_at_other_tuning_constants()
    {
        var catalog = Studies.With(new AlteredMoments("shifted", AlteredMoments.Full) { Shift = (4, 0.003) });

        var results = Studies.Run("{detrend: none, models: [{name: shifted, noise: true}], estimators: [xmm], diagnostics: [sensitivity]}", catalog: catalog);
        var tuning = Studies.Run($"{{{Noisy}, estimators: [xmm, elxm], diagnostics: [sensitivity]}}").Diagnostics.Select(result => result.Tables[2]).ToList();

        Assert.Equal("g5", results.Diagnostics.Single().Tables[1].Rows.MaxBy(row => row[4].Number)![0].Text);
        Assert.Equal((5, 20, 5, 2), (tuning[0].Number("half lag-width", "value"), tuning[0].Number("twice lag-width", "value"), tuning[1].Number("half block-size", "value"), tuning[1].Number("twice bandwidth-scale", "value")));
        Close.Relative(Studies.Fit("{name: full, noise: true}", "{name: xmm, lag-width: 20}", "{detrend: none}").Test!.Statistic, tuning[0].Number("twice lag-width", "statistic"), 1e-6);
    }

    [Fact]
    public void A_tuning_constant_that_cannot_be_doubled_costs_only_its_row()
    {
        var table = Studies.Run("{models: [chartist], estimators: [{name: nls, lag-width: 300}], diagnostics: [sensitivity]}").Diagnostics.Single().Tables.Single();

        Assert.Equal(("", "no estimate"), (table.Cell("half lag-width", "remark").Text, table.Cell("twice lag-width", "remark").Text));
    }

    [Fact]
    public void The_nested_test_halves_the_p_value_on_the_boundary_and_pairs_only_nested_models()
    {
        var reference = new ReferenceCase(1);
        const string Models = "[full, fundamentalist, chartist, {name: full, label: held, fix: {alpha: 1}}, {name: fundamentalist, label: other-moments, bandwidth-scale: 2}]";

        var table = Studies.Run($"{{samples: [{reference.Sample()}], models: {Models}, estimators: [xmm], diagnostics: [nested-test]}}", Files.Shiller).Diagnostics.Single().Tables.Single();

        // 15.73978 - 2.221488 from the reference optima, and R's pchisq(13.518292, 1, lower.tail = FALSE) / 2.
        Assert.Equal(["fundamentalist by xmm against full by xmm", "held by xmm against full by xmm"], table.Rows.Select(row => row[0].Text));
        Close.Absolute(13.518292, table.Number("fundamentalist by xmm against full by xmm", "difference"), 1e-4);
        Close.Relative(0.0001181, table.Number("fundamentalist by xmm against full by xmm", "p-value"), 1e-3);
        Assert.Equal("χ²(1)", table.Cell("held by xmm against full by xmm", "distribution").Text);
    }
}
