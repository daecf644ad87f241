namespace Ham.Tests;

public sealed class OwnRowTests : IDisposable
{
    private const string Nls = "{name: nls, starts: 3}";
    private static readonly PluginCatalog Catalog = Studies.With(new LaggedRegression(), new RowProbe());
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, "{}", 1800, false)]
    [InlineData(1, "{}", 1801, false)]
    [InlineData(30, "{}", 1830, false)]
    [InlineData(3, "{from: 1805}", 1805, false)]
    [InlineData(30, "{from: 1820}", 1830, true)]
    public void A_fit_starts_where_its_own_lags_exist(int lag, string sample, int from, bool isShortened)
    {
        var fit = Studies.Fit(Model(lag), Nls, sample, AnnualMarket.Write(scratch), Catalog);

        Assert.Equal(new SampleInfo("all", $"{from}", "1999", 2000 - from), fit.Sample with { Name = "all", Detrended = null });
        Assert.Equal(isShortened, fit.Codes().Contains(WarningCodes.SampleShortened));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void Every_model_sees_the_same_series(int lag)
    {
        var plan = Studies.Plan($"{{models: [he-westerhoff, {Model(lag)}], estimators: [nls]}}", AnnualMarket.Write(scratch), Catalog);
        var samples = plan.Tasks.OfType<FitTask>().Select(task => task.Problem.Sample).ToList();

        Assert.Equal(samples[0].Price.TakeLast(170), samples[1].Price.TakeLast(170));
        Assert.Equal(samples[0].Fundamental.TakeLast(170), samples[1].Fundamental.TakeLast(170));
    }

    [Fact]
    public void Only_a_fault_within_the_models_own_lags_stops_it()
    {
        var broken = AnnualMarket.Write(scratch, without: 44);

        Assert.Equal(FitStatus.Ok, Studies.Fit(Model(3), Nls, "{from: 1850}", broken, Catalog).Status);
        Assert.Contains("Correct the file", Assert.Throws<HamException>(() => Studies.Fit(Model(30), Nls, "{from: 1860}", broken, Catalog)).Message);
    }

    [Fact]
    public void What_the_data_lacks_is_refused_with_its_remedy()
    {
        string Refusal(LaggedRegression model, int lag = 1, string sample = "{}") =>
            Assert.Throws<HamException>(() => Studies.Fit(Model(lag), Nls, sample, catalog: Studies.With(model))).Message;

        Assert.Contains("--dividend", Refusal(new() { NeedsDividend = true }));
        Assert.Contains("rate", Refusal(new() { SeriesNames = ["rate"] }));
        Assert.Contains("set alignment to stated", Refusal(new(), sample: "{conventions: published}"));
        Assert.Contains("needs 1000 earlier rows", Refusal(new(), lag: 1000));
    }

    [Fact]
    public void Series_of_fits_on_different_rows_line_up()
    {
        var study = $"{{models: [he-westerhoff, {Model(0)}, {Model(30)}], estimators: [{Nls}], diagnostics: [row-probe, fit-summary]}}";
        var results = Studies.Run(study, AnnualMarket.Write(scratch), Catalog);
        var sample = results.Samples.Single();

        Assert.Equal(200, sample.Days.Count);
        Assert.True(double.IsNaN(sample.Return[0]));
        Assert.Equal([12, 0, 30], results.Fits.Select(fit => fit.Series!.BurnIn));
        Assert.All(results.Fits, fit => Assert.Equal(200, fit.Series!.Return.Count));
        Assert.Equal(100 * sample.Price[20], results.Fits[2].Series!.Outputs["x"][50], 10);
        Assert.All(results.Comparison, measures => Assert.Equal(170, measures.Rows));
        Assert.Equal(Math.Sqrt(results.Fits[2].SumOfSquares!.Value / 170) / 100, results.Comparison[2].Rmse, 12);
        Assert.Equal("188 from 0, 188 from 0, 188 from 18", results.Diagnostics[0].Reason);
        Assert.Contains(ResultFigures.All(results), figure => figure.Path == "all/lag0/nls/output-x");
    }

    [Fact]
    public void The_files_first_row_has_no_return_to_measure()
    {
        var results = Studies.Run($"{{models: [{Model(0)}], estimators: [{Nls}]}}", AnnualMarket.Write(scratch), Catalog);

        Assert.Equal(199, results.Comparison.Single().Rows);
        Assert.DoesNotContain(SeriesWarnings.UndefinedReturn, results.Fits[0].Codes());
    }

    [Fact]
    public void Windows_keep_their_length()
    {
        var study = $"{{models: [{Model(1)}, {Model(30)}], estimators: [{Nls}], samples: [{{windows: {{length: 80, step: 40}}}}]}}";
        var fits = Studies.Run(study, AnnualMarket.Write(scratch), Catalog).Fits;

        Assert.Equal(6, fits.Count);
        Assert.All(fits, fit => Assert.Equal(80, fit.Sample.Observations));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void A_simulated_market_gives_exactly_its_periods(int lag)
    {
        var model = $"{{name: regression, lag: {lag}, at: {{a: 0, b: 0.5, sigma: 3, idle: 0}}}}";
        var entry = Studies.Bind($"{{models: [{model}], estimators: [nls]}}", catalog: Catalog).Samples[0];
        var experiment = new Experiment(entry, entry.Models[0], entry.Estimators[0], new MonteCarloSpec(90, 1), []);

        Assert.Equal(90, experiment.Prepare(Studies.Context, 90).Problem.Sample.Length);
    }

    private static string Model(int lag) => $"{{name: regression, label: lag{lag}, lag: {lag}}}";

    private sealed class RowProbe : ISampleDiagnostic
    {
        public string Name => "row-probe";

        public string Description => "Tells the rows of the series that it is handed";

        public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context) =>
            new() { NotApplicable = string.Join(", ", fits.Select(fit => $"{fit.Series!.Return.Count} from {fit.Series.BurnIn}")) };
    }
}
