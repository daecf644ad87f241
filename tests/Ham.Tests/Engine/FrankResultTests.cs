namespace Ham.Tests;

/// <summary>A number that cannot be trusted is never given as if it could.</summary>
public sealed class FrankResultTests : IDisposable
{
    private const string Recent = "{from: 1991-01, to: 2013-12}";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_given_point_gets_the_p_value_that_holds_if_it_was_not_estimated()
    {
        var fit = Studies.Fit("{name: full, at: {sigma_mu: 0.0041, eta: 0.1528, tau: 0.2364, alpha: 6}}", "xmm", "{from: 1961-01, to: 1990-12}", Files.Shiller);

        // R's pchisq(12.857, 8, lower.tail = FALSE) is 0.1169.
        Assert.Contains("8 degrees of freedom and a p-value of 0.117", fit.Warnings.Single(warning => warning.Code == "given-point").Message);
    }

    [Theory]
    [InlineData(1, "linear")]
    [InlineData(1.01, "linear")]
    [InlineData(1.01, "none")]
    public void Rounding_noise_is_not_fitted(double growth, string detrend)
    {
        var rows = Enumerable.Range(0, 200).Select(t => $"{new DateOnly(1950, 1, 1).AddMonths(t):O},{10 * Math.Pow(growth, t)},{1 + (t % 7)}");

        var refusal = Assert.Throws<HamException>(() => Studies.Fit("chartist", "xmm", $"{{detrend: {detrend}}}", scratch.Write("steady.csv", "date,price,dividend\n" + string.Join('\n', rows))));

        Assert.Contains("the return is the same in every row", refusal.Message);
    }

    [Fact]
    public void An_exact_fit_says_that_its_test_means_nothing()
    {
        const string Model = "{name: full, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5}}";
        var study = Studies.Bind($"{{detrend: none, models: [{Model}], estimators: [xmm]}}");

        var fit = Studies.Run(new StudyPlan(study, Studies.Simulate(Model, 612), Studies.Catalog)).Fits.Single();

        Assert.Contains(WarningCodes.SingularVariance, fit.Codes());
    }

    [Theory]
    [InlineData("{name: full, bounds: {alpha: [0.001, 1000]}}", "xmm", Recent)]
    [InlineData("he-westerhoff", "nls", "{from: 1958-05, to: 1983-04}")]
    public void Wide_bounds_do_not_hide_weak_identification(string model, string estimator, string sample) =>
        Assert.Contains(WarningCodes.WeakIdentification, Studies.Fit(model, estimator, sample, Files.Shiller).Codes());

    [Fact]
    public void A_lag_window_that_is_wide_for_the_sample_is_flagged_or_refused()
    {
        Assert.DoesNotContain("wide-lag-window", Studies.Fit("chartist", "{name: nls, lag-width: 100}").Codes());
        Assert.Contains("wide-lag-window", Studies.Fit("chartist", "{name: nls, lag-width: 300}").Codes());
        Assert.Contains("below the 600 rows", Studies.Fit("chartist", "{name: xmm, lag-width: 600}").Reason);
    }

    [Fact]
    public void A_nested_tests_warning_is_on_its_own_row()
    {
        const string Models = "[full, {name: full, label: held, fix: {alpha: 1}}, {name: full, label: both, fix: {alpha: 1, tau: 0.6}}]";

        var result = Studies.Run($"{{samples: [{{from: 1961-01, to: 1990-12}}], models: {Models}, estimators: [xmm], diagnostics: [nested-test]}}", Files.Shiller).Diagnostics.Single();

        var table = result.Tables.Single();
        Assert.Equal(3, table.Rows.Select(row => row[0].Text).Distinct().Count());
        Assert.NotEmpty(result.Warnings);
        Assert.All(result.Warnings, warning => Assert.Single(table.Rows, row => warning.Parameters.Contains(row[0].Text)));
    }

    [Fact]
    public void Impossible_estimates_fail_with_the_cause()
    {
        static FitResult Fit(Estimate estimate) => Studies.Fit("chartist", "canned", catalog: Studies.With(new Canned(estimate)));
        var sound = new Estimate { Values = [0.01, 0.5] };

        Assert.Contains("outside its bounds", Fit(sound with { Values = [0.01, 40] }).Reason);
        Assert.Contains("p-value outside", Fit(sound with { Test = new("J", 1, 1, 7) }).Reason);
        Assert.Contains("2 rows of 2", Fit(sound with { Covariance = [[1]] }).Reason);
        Assert.Contains("is null", Fit(sound with { Warnings = [new("code", null!)] }).Reason);
        Assert.Equal(["tau"], Fit(sound with { Covariance = [[1e-8, 0], [0, -1]] }).Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Parameters);
    }

    [Fact]
    public void Malformed_findings_fail_their_own_task_and_the_results_are_written()
    {
        var table = new Table("t", "", ["a"], [[1]]);
        Findings[] faulty = [new() { Figures = [new("f", "", [new(LayerKind.Line, null!, [], [])])] }, new() { Tables = [table with { Notes = [null!] }] }, new() { Tables = [table, table] }];

        Assert.All(faulty, findings =>
        {
            var results = Studies.Run("{models: [chartist], estimators: [nls], diagnostics: [found]}", catalog: Studies.With(new Found(findings)));
            var written = ResultsFile.Parse(System.Text.Encoding.UTF8.GetString(ResultsFile.ToBytes(results)), "");
            Assert.Equal((FitStatus.Ok, DiagnosticStatus.Failed), (written.Fits.Single().Status, written.Diagnostics.Single().Status));
        });
    }

    [Theory]
    [InlineData("xmm")]
    [InlineData("elxm")]
    [InlineData("nls")]
    public void An_equation_that_gives_no_number_is_named_as_the_cause(string estimator) =>
        Assert.Contains("The model's return is NaN on 19", Studies.Fit("odd", estimator, catalog: Studies.With(new Odd(Math.Sqrt))).Reason);

    [Fact]
    public void A_fraction_that_is_no_share_is_flagged() => Assert.Contains("fraction-out-of-range", Studies.Fit("odd", "nls", catalog: Studies.With(new Odd(gap => gap))).Codes());

    private sealed class Canned(Estimate estimate) : IEstimator
    {
        public string Name => "canned";

        public Estimate Estimate(EstimationProblem problem, WorkContext context) => estimate;
    }

    private sealed class Found(Findings findings) : ISampleDiagnostic
    {
        public string Name => "found";

        public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context) => findings;
    }

    private sealed class Odd(Func<double, double> demand) : EquationModel
    {
        public override string Name => "odd";

        protected override IReadOnlyList<Parameter> Parameters => [new("a", 0.01, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta) => new(theta[0] * demand(now.Mispricing(1)), 40);
    }
}
