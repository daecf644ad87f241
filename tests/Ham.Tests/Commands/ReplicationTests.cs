namespace Ham.Tests;

/// <summary>One run of <c>ham replicate</c> that downloads the authors' file from a loopback server.</summary>
public sealed class ReplicationRun : IDisposable
{
    private readonly Lazy<StudyResults> results;

    public ReplicationRun() => results = new(() =>
    {
        using var server = new FileServer(File.ReadAllBytes(Files.Shared("data/as-found/authors-raw_data.csv")));
        Replicate(server, Folder).Expect(0);
        return ResultsFile.Read(Folder["out/results.json"]);
    });

    internal Scratch Folder { get; } = new();

    internal StudyResults Results => results.Value;

    public void Dispose() => Folder.Dispose();

    internal static Outcome Replicate(FileServer server, Scratch folder, string output = "out") =>
        Command.Run("dotnet", [Command.HamPath, "replicate", "--url", server.Url, "--out", folder[output]], environment: new() { ["HAM_CACHE"] = folder["cache"] });
}

[Slow]
public class ReplicationTests(ReplicationRun run) : IClassFixture<ReplicationRun>
{
    [Theory]
    [InlineData("table-1", "^[13] ")]
    [InlineData("table-2", "^. (real|full by xmm|fundamentalist|chartist)")]
    [InlineData("table-4", "^(fundamentalist|chartist [13])")]
    [InlineData("table-s1", "^(. (sigma_mu|eta|tau|alpha)|1 statistic)$")]
    [InlineData("table-s2", "^1 (sigma_mu|eta|tau|alpha|statistic)$")]
    [InlineData("table-s4", "^. .* by xmm real$")]
    [InlineData("table-s5", "intercept|slope")]
    [InlineData("text-dickey-fuller", "")]
    public void The_printed_figures_that_can_be_had_are_reproduced(string name, string pattern)
    {
        var table = run.Results.Reference!.Tables.Single(table => table.Name == name);
        var labels = table.Columns.ToList().IndexOf("printed");

        var rows = table.Rows.Where(row => System.Text.RegularExpressions.Regex.IsMatch(string.Join(' ', row.Take(labels).Select(cell => cell.Text)), pattern)).ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal("yes", row[^1].Text));
    }

    [Theory]
    [InlineData("period-2-published/full/xmm/statistic", 6.656)]
    [InlineData("period-1-from-printed/full/gmm/statistic", 0.031)]
    [InlineData("period-1-published/full/gmm/statistic", 0.022)]
    [InlineData("period-2-published/full/gmm/statistic", 0.016)]
    [InlineData("period-3-published/full/gmm/statistic", 0.126)]
    [InlineData("period-2-published/fundamentalist/xmm/statistic", 16.435)]
    [InlineData("period-2-from-printed/chartist/xmm/statistic", 94.914)]
    [InlineData("period-2-from-printed/full/el/statistic", 0.614)]
    [InlineData("period-3-published/full/el/statistic", 0.131)]
    [InlineData("period-3-stated/full/xmm/statistic", 12.571)]
    [InlineData("period-1-published/markov-switching/regimes/log likelihood/estimate", 148.609)]
    [InlineData("period-2-published/markov-switching/regimes/log likelihood/estimate", 269.893)]
    [InlineData("period-3-published/markov-switching/regimes/log likelihood/estimate", 332.274)]
    public void The_independent_implementations_figures_are_matched(string path, double expected) =>
        Close.Absolute(expected, ResultIndex.Of(run.Results)[path].Number!.Value, 0.0005);

    [Fact]
    public void The_lowest_likelihood_ratios_are_those_in_the_manual()
    {
        var index = ResultIndex.Of(run.Results);
        double Ratio(int period) => index[$"period-{period}-published/full/el/statistic"].Number!.Value;

        var sentence = FormattableString.Invariant($"The lowest LRs found are {Ratio(1):0.000}, {Ratio(2):0.000} and {Ratio(3):0.000}.");

        Assert.Contains(sentence, File.ReadAllText(Path.Combine(Files.Root, "docs", "replication.md")));
    }

    [Fact]
    public void Every_difference_has_a_reason_and_every_panel_a_figure()
    {
        var reference = run.Results.Reference!;
        var paths = ResultFigures.All(run.Results).Select(figure => figure.Path).ToList();

        Assert.DoesNotContain(reference.Tables.SelectMany(table => table.Notes), note => note.Contains("No cause") || note.Contains("no such figure"));
        Assert.Equal(5, reference.Figures.Count);
        Assert.All(reference.Figures.SelectMany(plate => plate.Panels), panel => Assert.Contains(panel, paths));
        Assert.All(reference.Tables.Single(table => table.Name == "conventions").Rows, row => Assert.True(row[2].Text == "elxm" || row[^2].Number > 0));
    }

    [Fact]
    public void The_fraction_has_its_band_and_the_boom_regime()
    {
        var layers = ResultFigures.All(run.Results).Single(figure => figure.Path == "period-1-published/full/xmm/fraction").Figure.Layers;

        var band = layers.Single(layer => layer.Kind == LayerKind.Band);
        Assert.Single(layers, layer => layer.Kind == LayerKind.Shade);
        Assert.All(band.Y.Zip(band.Upper!), edges => Assert.InRange(edges.First, 0, edges.Second));
        Assert.InRange(band.Upper!.Zip(band.Y, (high, low) => high - low).Max(), 0.05, 1);
    }

    [Fact]
    public void The_tables_compile() => Assert.Contains("Table S5", run.Results.Complete ? Latex.Compile(run.Folder["out/tables"]) : "");

    [Fact]
    public void A_cached_copy_is_not_downloaded_again()
    {
        Assert.True(run.Results.Complete);
        using var server = new FileServer(null);

        // An output folder that cannot be made stops the run just after the data has been read.
        var outcome = ReplicationRun.Replicate(server, run.Folder, "out/results.json/impossible").Expect(2);

        Assert.Contains("raw_data.csv: monthly", outcome.Error);
        Assert.Equal(0, server.Requests);
    }

    [Theory]
    [InlineData("tampered", "SHA-256")]
    [InlineData(null, "Cannot download")]
    public void A_failed_download_is_not_cached_and_says_where_the_file_is(string? content, string cause)
    {
        using var folder = new Scratch();
        using var server = new FileServer(content is null ? null : System.Text.Encoding.UTF8.GetBytes(content));

        var error = ReplicationRun.Replicate(server, folder).Expect(2).Error;

        Assert.Contains(cause, error);
        Assert.Contains("github.com/zhentaoshi/behavioral_heterogeneity", error);
        Assert.Empty(Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories));
    }
}
