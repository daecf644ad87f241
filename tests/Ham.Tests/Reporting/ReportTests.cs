using System.Xml.Linq;

namespace Ham.Tests;

/// <summary>One study whose labels, and whose diagnostic's text, would be markup in every format.</summary>
public sealed class HostileReport : IDisposable
{
    public const string Label = "<b>50% _a_ & =1+1";
    public const string Formula = "=1+1 \\input{x} x_{1}^{2} $#~ </svg><script>alert(1)</script>";

    public HostileReport()
    {
        var results = Studies.Run(
            $$"""
            title: '{{Label}}'
            samples: [{name: '../{{Label}}', to: 1925}]
            models: [{name: full, label: '{{Label}}', bounds: {alpha: [5.9, 6]} }, {name: chartist, label: '=1+1'}]
            estimators: [xmm]
            diagnostics: [echo, fit-summary, thin-set, markov-switching, {name: fraction-band, draws: 19}]
            """,
            catalog: Studies.With(new Echo()));
        Folder.Write("out/results.json", ResultsFile.ToBytes(results));
        ReportFolder.Write(Folder["out"], ReportFiles.Render(results));
    }

    internal Scratch Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    /// <summary>A diagnostic that the reports have never heard of.</summary>
    private sealed class Echo : ISampleDiagnostic
    {
        public string Name => "echo";

        public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context) => new()
        {
            Tables = [new("../../up", Label, ["text", "number"], [[Formula, -1.5], ["[Łódź] é ð 株 \u0007", double.NaN]])],
            Figures = [new("../up", Label, [new(LayerKind.Points, Formula, [1, 2, 3], [1, double.NaN, 2]), new(LayerKind.Line, Label, [], [])]) { XLabel = Label, YLabel = "x_{1}" }],
            Warnings = [new("echo", Formula)],
        };
    }
}

[Slow]
public class ReportTests(HostileReport report) : IClassFixture<HostileReport>
{
    [Fact]
    public async Task The_page_works_offline_in_a_browser_and_shows_labels_as_text()
    {
        await using var browser = await Browser.Launch();
        var page = await browser.NewPageAsync();
        var requests = new List<string>();
        page.Request += (_, sent) => requests.Add(sent.Request.Url);

        await page.GoToAsync(new Uri(report.Folder["out/report.html"]).AbsoluteUri);

        Task<T> Ask<T>(string script) => page.EvaluateExpressionAsync<T>(script);
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(fold => fold.open = true)");
        Assert.Single(requests, url => !url.StartsWith("data:", StringComparison.Ordinal));
        Assert.Equal(HostileReport.Label, await Ask<string>("document.querySelector('h1').innerText"));
        Assert.Equal(0, await Ask<int>("document.querySelectorAll('b, script').length"));
        Assert.Contains("do not rank models", await Ask<string>("document.querySelector('#comparison').innerText"));
        Assert.Contains(HostileReport.Formula, await Ask<string>("document.querySelector('#diagnostics').innerText"));
        Assert.StartsWith("alpha", await Ask<string>("[...document.querySelectorAll('.estimate .badge')].find(b => b.innerText == 'at-bound').parentElement.innerText"));
        Assert.Equal(6, await Ask<int>("[...document.querySelectorAll('figure svg')].filter(s => s.getBoundingClientRect().height > 150).length"));
        Assert.True(await Ask<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public void Figures_are_well_formed_and_hold_labels_as_text()
    {
        var texts = Directory.GetFiles(report.Folder["out/figures"], "*.svg").SelectMany(file => XElement.Load(file).Descendants().Where(node => node.Name.LocalName == "text"))
            .Select(node => node.Value.Replace("\u200B", "")).ToList();

        Assert.Contains(HostileReport.Label, texts);
        Assert.Contains(HostileReport.Formula, texts);
        Assert.Contains("x_{1}", texts);
        Assert.Contains("1920", texts);
    }

    [Fact]
    public void The_LaTeX_compiles_and_holds_labels_as_text()
    {
        using var copy = new Scratch();
        Array.ForEach(Directory.GetFiles(report.Folder["out/tables"]), file => File.Copy(file, copy[Path.GetFileName(file)]));

        Assert.Matches("<b>50% ?_? ?a ?_? ?& =1\\+1", Latex.Compile(copy.Root));
        Assert.Contains(@"\textless{}b\textgreater{}50\% \_a\_ \& =1+1", File.ReadAllText(copy["comparison.tex"]));
    }

    [Fact]
    public void A_table_fits_a_portrait_page_and_compiles_with_booktabs_alone()
    {
        using var copy = new Scratch();
        File.Copy(report.Folder["out/tables/comparison.tex"], copy["comparison.tex"]);
        string Log(string packages) => Command.Run(
            Files.Program("pdflatex"),
            ["-interaction=nonstopmode", "-halt-on-error", copy.Write("paper.tex", $"\\documentclass{{article}}\\usepackage{{{packages}}}\\begin{{document}}\\input{{comparison}}\\end{{document}}")],
            copy.Root).Expect(0).Output;

        Assert.Contains("Output written", Log("booktabs"));
        Assert.DoesNotContain("Overfull", Log("booktabs,graphicx"));
    }

    [Fact]
    public void A_spreadsheet_runs_no_label_as_a_formula()
    {
        var lines = File.ReadAllLines(report.Folder["out/tables/echo-up.csv"]);

        Assert.Equal($"../{HostileReport.Label},'{HostileReport.Formula},-1.5,echo", lines[1]);
        Assert.Contains(",'=1+1,xmm,", File.ReadAllText(report.Folder["out/tables/comparison.csv"]));
    }

    [Fact]
    public void No_label_shapes_a_path() => Assert.All(
        Directory.GetFiles(report.Folder.Root, "*", SearchOption.AllDirectories),
        file => Assert.Matches(@"^out/((tables|figures|\.ham)/)?[a-z0-9-]+(\.[a-z]+)?$", Path.GetRelativePath(report.Folder.Root, file).Replace('\\', '/')));

    [Fact]
    public void Report_redraws_the_same_files_and_removes_only_its_own_stale_ones()
    {
        using var again = new Scratch();
        again.Write("tables/old.csv", "");
        again.Write("tables/mine.csv", "");
        again.Write(".ham/report-files", "version 1\ntables/old.csv");

        Command.Ham("report", report.Folder["out/results.json"], "--out", again.Root).Expect(0);

        Assert.Equal(File.ReadAllText(report.Folder["out/report.html"]), File.ReadAllText(again["report.html"]));
        Assert.Equal((false, true), (File.Exists(again["tables/old.csv"]), File.Exists(again["tables/mine.csv"])));
    }

    [Theory]
    [InlineData("{\"formatVersion\": 2, \"fits\": []}", "update Ham")]
    [InlineData("{\"formatVersion\": 1, \"fits\": [", "damaged")]
    [InlineData("{\"formatVersion\": 1, \"fits\": 3}", "damaged")]
    [InlineData("[]", "not the results.json")]
    public void Unreadable_results_are_refused(string json, string cause) => Assert.Contains(cause, Assert.Throws<HamException>(() => ResultsFile.Parse(json, "file")).Message);
}
