using System.Text;
using System.Text.Json;
using Ham.Reporting;

namespace Ham.Tests;

public class CutIntervalTests
{
    private const string Narrow = "{name: fundamentalist, noise: true, label: narrow, bounds: {sigma_mu: [0.0299, 0.0301]}}";
    private const string Models = $"models: [{Narrow}, {{name: chartist, noise: true}}], estimators: [{{name: xmm, starts: 6}}], detrend: none";

    private static readonly StudyResults Results = Studies.Run($"{{{Models}}}");

    [Theory]
    [InlineData(-9.4, 18.6, "[0.0010†, 6.000†]", "both")]
    [InlineData(-1, 3, "[0.0010†, 3.000]", "lower")]
    [InlineData(2, 7, "[2.000, 6.000†]", "upper")]
    [InlineData(0.001, 6, "[0.0010, 6.000]", "")]
    [InlineData(double.NaN, double.NaN, "n/a", "")]
    public void Only_an_end_beyond_its_bound_is_cut_and_marked(double lower, double upper, string text, string ends)
    {
        var alpha = new ParameterResult("alpha", (lower + upper) / 2, (upper - lower) / 3.92, lower, upper, AtBound: false, Fixed: false);
        using var terminal = new StringWriter();
        var fit = Results.Fits[0] with { Parameters = [alpha] };
        Parameter[] bounds = [new("alpha", 0.001, 6)];

        TerminalReport.Fit(new TerminalWriter(terminal, isTerminal: false), fit, bounds);

        Assert.Equal(ends, PrintedInterval.Of(fit, bounds).Single().CutEnds);
        Assert.Contains(text, terminal.ToString());
        Assert.Equal(ends != "", terminal.ToString().Contains("† Cut at", StringComparison.Ordinal));
    }

    [Fact]
    public void Stored_results_are_cut_for_readers_at_the_studys_own_bounds_and_stay_whole_for_programs()
    {
        var stored = JsonSerializer.Deserialize(JsonSerializer.Serialize(Results, ResultJson.Format.StudyResults), ResultJson.Format.StudyResults)!;
        var files = ReportFiles.Render(stored).ToDictionary(file => file.Path, file => Encoding.UTF8.GetString(file.Content));
        var whole = stored.Fits[0].Parameter("sigma_mu");

        Assert.True(whole.Lower < 0.0299 && whole.Upper > 0.0301);
        Assert.Contains("[0.0299†, 0.0301†]", files["report.html"]);
        Assert.Contains("† Cut at", files["report.html"]);
        Assert.Contains("$0.0299$ & $0.0301$ & both", files["tables/estimates.tex"]);
        Assert.Contains($"{whole.Lower:R},{whole.Upper:R}", files["tables/estimates.csv"]);
        Assert.DoesNotContain(",cut", files["tables/estimates.csv"]);
    }

    [Fact]
    public void The_band_over_windows_stays_within_the_bounds()
    {
        var results = Studies.Run($"{{{Models}, samples: [{{windows: {{length: 400, step: 100}}}}]}}");

        var figure = ResultFigures.All(results).Single(item => item is { Model: "narrow", Figure.Name: "path-sigma_mu" }).Figure;

        Assert.All(figure.Layers[0].Y.Concat(figure.Layers[0].Upper!), end => Assert.InRange(end, 0.0299, 0.0301));
        Assert.Contains("cut off", figure.Title);
    }
}
