namespace Ham.Tests;

public sealed class AlignmentTests
{
    private const int Delay = 15;
    private const string Late = "conventions: {alignment: late-news}";
    private const string Quick = "estimators: [{name: xmm, starts: 3}]";

    private static readonly PluginCatalog Catalog = Studies.With(new ShiftedNews());

    [Fact]
    public void A_plugins_alignment_makes_the_sample()
    {
        var stated = SampleOf("detrend: none");

        var late = SampleOf($"detrend: none, {Late}");

        // It needs three lags more than the moving average, and loses two rows at the start and one at the end.
        Assert.Equal(stated.Dates[5..^1], late.Dates.AsEnumerable());
        Assert.Equal(stated.Return[5..^1], late.Return.AsEnumerable());
        Assert.Equal(stated.Fundamental[..^(Delay + 1)], late.Fundamental[(Delay - 5)..].AsEnumerable());
        Assert.False(late.LooksAhead);
    }

    [Fact]
    public void Results_name_it_and_the_provenance_holds_its_plugins_hash()
    {
        var results = Studies.Run($"{{models: [full], {Quick}, conventions: {{alignment: late-news, blocks: published}}}}", catalog: Catalog);

        var fit = results.Fits.Single();
        var plugin = Catalog.PluginOf(Catalog.All<ShiftedNews>().Single());
        Assert.Equal("stated, but late-news alignment and published blocks", ConventionKeys.Describe(fit.Conventions));
        Assert.Equal(SampleOf(Late).Length, fit.Sample.Observations);
        Assert.DoesNotContain(WarningCodes.LookAhead, fit.Codes());
        Assert.Contains(results.Provenance.Plugins, used => used.Name == plugin.Name && used.Sha256 == plugin.Sha256);
        Assert.IsType<ShiftedNews>(Studies.Bind(results.Provenance.Study.ToJsonString(), catalog: Catalog).Samples[0].Settings.Alignment);
    }

    [Fact]
    public void The_listing_and_the_schema_offer_it()
    {
        var listed = CatalogListing.ToJson(Catalog, withProblems: false)["components"]!.AsArray();
        var offered = StudySchema.Create(Catalog)["properties"]!["conventions"]!["anyOf"]![1]!["properties"]!["alignment"]!["enum"]!;

        Assert.Equal(["published", "late-news"], listed.Where(entry => (string?)entry!["kind"] == "alignment").Select(entry => (string?)entry!["name"]));
        Assert.Equal(["stated", "published", "late-news"], offered.AsArray().Select(name => (string?)name));
    }

    [Fact]
    public void An_unknown_name_gets_the_nearest()
    {
        var error = Assert.Throws<HamException>(() => SampleOf("conventions: {alignment: late-new}"));

        Assert.Contains("there is no alignment 'late-new'. Did you mean 'late-news'?", error.Message);
    }

    [Theory]
    [InlineData("{}", "late-news", Convention.Stated)]
    [InlineData("{conventions: {blocks: published}}", "late-news", Convention.Stated)]
    [InlineData("{conventions: stated}", null, Convention.Stated)]
    [InlineData("{conventions: published}", "published", Convention.Published)]
    [InlineData("{conventions: {alignment: published}}", "published", Convention.Published)]
    [InlineData("{conventions: {base: published, alignment: stated}}", null, Convention.Stated)]
    public void A_sample_inherits_it_unless_it_names_a_base_or_another(string sample, string? name, Convention convention)
    {
        var settings = Studies.Bind($"{{models: [full], {Quick}, {Late}, samples: [{sample}]}}", catalog: Catalog).Samples[0].Settings;

        Assert.Equal((name, convention), (settings.Alignment?.Name, settings.Conventions.Alignment));
    }

    [Fact]
    public void A_model_file_is_fitted_on_its_columns_after_the_lags_of_both()
    {
        const string Model = "{name: ar, source: \"parameter a in [-1, 1]\\nr = a * r[t-1]\"}";
        var plan = Studies.Plan($"{{models: [{Model}], estimators: [{{name: nls, starts: 2}}], {Late}}}", catalog: Catalog);
        var whole = SampleOf(Late);

        var own = plan.Tasks.OfType<FitTask>().Single().Sample.Sample;
        var fit = Studies.Run(plan).Fits.Single();

        Assert.Equal(FitStatus.Ok, fit.Status);
        Assert.Equal(own.Length, fit.Sample.Observations);
        Assert.InRange(own.Length, 1, whole.Length - 1);
        Assert.Equal(whole.Fundamental[^own.Length..], own.Fundamental.AsEnumerable());
    }

    [Fact]
    public void One_that_looks_ahead_warns_in_its_own_words_and_is_not_simulated()
    {
        var catalog = Studies.With(new ShiftedNews { Name = "early", Shift = 1, LookAhead = "Tomorrow's news is known today." });
        const string Models = "models: [{name: full, noise: true}, {name: fundamentalist, noise: true}]";
        const string Bootstrap = "diagnostics: [{name: nested-test, draws: 9}]";

        var results = Studies.Run($"{{{Models}, {Quick}, conventions: {{alignment: early}}, {Bootstrap}}}", catalog: catalog);

        Assert.Equal("Tomorrow's news is known today.", results.Fits[0].Warnings.Single(warning => warning.Code == WarningCodes.LookAhead).Message);
        Assert.Contains("the early alignment cannot be simulated", results.Diagnostics.Single().Tables[0].Notes[^1]);
    }

    [Theory]
    [InlineData(2, 0, "Alignment 'late-news' failed with IndexOutOfRangeException")]
    [InlineData(-1, 1, "finite values of Fundamental")]
    public void A_faulty_one_is_named_in_the_error(int shift, int missing, string message)
    {
        var catalog = Studies.With(new ShiftedNews { Shift = shift, Missing = missing });

        Assert.Contains(message, Assert.Throws<HamException>(() => Studies.Plan($"{{models: [full], {Quick}, {Late}}}", catalog: catalog)).Message);
    }

    [Fact]
    public void The_defaults_name_cannot_be_taken() =>
        Assert.Contains("name of the default alignment", Studies.With(new ShiftedNews { Name = "stated" }).Problems.Single().Cause);

    [Theory]
    [InlineData(-Delay, null)]
    [InlineData(-Delay - 2, "keeps to its span and its lags")]
    [InlineData(1, "no use of future rows")]
    public void The_check_holds_it_to_what_it_declares(int shift, string? broken)
    {
        var results = new PluginChecks(Catalog, threads: 1, CancellationToken.None).Run(new ShiftedNews { Shift = shift });

        Assert.Equal(broken, results.SingleOrDefault(result => result.Passed == false)?.Rule);
    }

    [Fact]
    public void The_flag_sets_it() =>
        Assert.Contains("Did you mean 'published'?", InProcess.Ham("fit", Files.SimulatedMarket, "--set", "alignment=publishd").Expect(2).Error);

    private static Sample SampleOf(string keys) =>
        Studies.Plan($"{{models: [full], {Quick}, {keys}}}", catalog: Catalog).Tasks.OfType<FitTask>().Single().Sample.Sample;

    /// <summary>The default alignment, with the fundamental of another period in place of each row's own.</summary>
    private sealed record ShiftedNews : IAlignment
    {
        public string Name { get; init; } = "late-news";

        public int Shift { get; init; } = -Delay;

        /// <summary>How many values to leave off the fundamental, as a fault.</summary>
        public int Missing { get; init; }

        public string? LookAhead { get; init; }

        public int LostAtStart => 2;

        public int LostAtEnd => 1;

        public int Lags(int movingAverage) => Math.Max(movingAverage, Delay);

        public IAlignedSpan Align(AlignmentRequest request) =>
            new StatedAlignment().Align(request with { Logs = new ShiftedLogs(request.Logs, Shift, Missing) });
    }

    private sealed class ShiftedLogs(ILogSeries logs, int shift, int missing) : ILogSeries
    {
        public int FirstSoundRow => logs.FirstSoundRow;

        public bool HasFundamental => logs.HasFundamental;

        public double[] Price(int first, int last) => logs.Price(first, last);

        public double[] Fundamental(int first, int last) => logs.Fundamental(first + shift, last + shift - missing);
    }
}
