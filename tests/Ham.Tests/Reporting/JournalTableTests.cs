using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Ham.Tests;

public sealed class JournalTableTests : IDisposable
{
    private static readonly string SavedFile = Path.Combine(Files.Root, "tests", "released", "study", "results.json");
    private static readonly StudyResults Saved = ResultsFile.Read(SavedFile);

    private readonly Scratch folder = new();

    /// <summary>The model full by xmm, with J = 3.761 on 4 degrees of freedom and 148 observations.</summary>
    private static FitResult Fit => Saved.Fits[0].InBrief();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Slow]
    public void Released_results_give_a_table_for_the_one_sample_that_is_neither_brief_nor_a_window()
    {
        Command.Ham("report", SavedFile, "--out", folder.Root).Expect(0);

        Assert.Equal(["journal-whole.md", "journal-whole.tex"], Directory.GetFiles(folder["tables"], "journal*").Select(Path.GetFileName).Order());
        var markdown = File.ReadAllText(folder["tables/journal-whole.md"]);
        Assert.Equal(["(1) full, xmm", "(2) chartist, xmm", "(3) full, nls"], Row(markdown, ""));
        Assert.Equal("0.0292", Row(markdown, "σ<sub>μ</sub>")[0]);
        Assert.Equal("(0.0013)", Row(markdown, "σ<sub>μ</sub>", beneath: 1)[0]);
        Assert.Equal(["(fixed)", "", "(fixed)"], Row(markdown, "α", beneath: 1));
        Assert.Equal(["148", "148", "148"], Row(markdown, "T"));
        Assert.Equal(["3.761", "5.637", ""], Row(markdown, "J statistic"));
        Assert.Equal(["4", "3", ""], Row(markdown, "df"));
        Assert.Equal(["0.439", "0.131", ""], Row(markdown, "p-value"));
        Assert.Contains(@"\label{tab:journal-whole}", File.ReadAllText(folder["tables/journal-whole.tex"]));
        Assert.Contains("3.761", Latex.Article(folder, @"\input{tables/journal-whole}"));
    }

    [Fact]
    [Slow]
    public void The_quickstart_s_table_and_a_figure_fit_an_article()
    {
        Command.Ham("run", Path.Combine(Files.Root, "examples", "quickstart.yaml"), "--out", folder.Root).Expect(0);
        const string Figure = @"\begin{figure}\includegraphics[width=\linewidth]{figures/simulated-price.pdf}\caption{Prices}\end{figure}";

        var text = Latex.Article(folder, @"\input{tables/journal-simulated}" + Figure, "booktabs,graphicx");

        var likelihoods = ResultsFile.Read(folder["results.json"]).Fits.Where(fit => !fit.Benchmark).Select(fit => fit.Likelihood!);
        Assert.All(likelihoods, own => Assert.Contains($"{own.Bic:F2}".Replace('-', '−'), text));
        Assert.Contains("Figure 1: Prices", text);
    }

    [Fact]
    public void Three_models_by_three_estimators_fit_an_article()
    {
        var results = Studies.Run("""
            samples: [{name: whole, to: 1915}]
            models: [full, fundamentalist, chartist]
            estimators: [{name: xmm, starts: 2}, {name: gmm, starts: 2}, {name: nls, starts: 2}]
            """);

        var parts = JournalTable.All(results).Single().Parts;

        Assert.Equal(Enumerable.Range(1, 9), parts.SelectMany(part => part.Columns).Select(column => column.Number));
        Assert.Equal(3, parts.Sum(part => part.Columns.DistinctBy(column => column.Group).Count()));
        Assert.Contains("Sum of squares", Article(results));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(11)]
    public void Twelve_models_with_long_labels_are_split_and_each_part_has_only_its_own_rows(int points)
    {
        var results = With(Enumerable.Range(1, 12).Select(i => Fit with
        {
            Label = i % 3 == 0 ? new string('W', 5 * i) : $"Fundamentalists and chartists with heavy-tailed signals, variant {i}",
            Parameters = [.. Fit.Parameters, Parameter($"kappa{i}", -1234.5 * i, 100)],
            Warnings = [new(WarningCodes.WeakIdentification, "") { Parameters = [$"kappa{i}"] }],
        }));

        var parts = JournalTable.All(results).Single().Parts;

        Assert.InRange(parts.Count, 3, 6);
        Assert.Equal(12, parts.Sum(part => part.Columns.Count));
        Assert.All(parts, part => Assert.Equal(Fit.Parameters.Count + part.Columns.Count, part.Rows.Count(row => row.IsParameter)));
        Assert.Contains("−14814.0", Article(results, points));
    }

    [Fact]
    public void Five_estimators_of_each_of_three_models_take_a_page_for_each_model()
    {
        FitResult Variant(int model, int estimator) => Fit with
        {
            Label = $"model {model}",
            EstimatorLabel = $"e{estimator}",
            Parameters = [.. Enumerable.Range(1, 5).Select(j => Parameter($"theta{model}{j}", 0.0123, 0.0012))],
        };
        var results = With(Enumerable.Range(1, 3).SelectMany(model => Enumerable.Range(1, 5).Select(estimator => Variant(model, estimator))));

        Assert.Equal([5, 5, 5], JournalTable.All(results).Single().Parts.Select(part => part.Columns.Count));
        Assert.Contains("(15)", Article(results, points: 11));
    }

    [Fact]
    [Slow]
    public void A_tall_table_runs_over_pages_and_loses_no_row()
    {
        var parameters = Enumerable.Range(1, 45).Select(i => Parameter(i % 5 == 0 ? $"a_rather_long_name_of_a_parameter_{i}" : $"theta{i}", i + 0.125, 0.5));
        var results = With([Fit with { Parameters = [.. parameters] }, Fit with { Label = "twin", Parameters = [.. parameters] }]);

        var text = Article(results, points: 11);

        Assert.All(Enumerable.Range(1, 45), i => Assert.Equal(2, Regex.Count(text, $@"\b{i}\.125")));
    }

    [Fact]
    public void Decimal_points_stand_above_each_other_on_the_page()
    {
        Article(With([Fit with { Parameters = [Parameter("a", 1234.777, 0.777), Parameter("b", -0.777, 11.777)] }]));

        var boxes = Command.Run(Files.Program("pdftotext"), ["-bbox", "article.pdf", "-"], folder.Root).Expect(0).Output;
        var words = Regex.Matches(boxes, "<word.*</word>").Select(word => XElement.Parse(word.Value)).ToList();
        double End(string number) => (double)words.Single(word => word.Value == number).Attribute("xMax")!;
        const double Bracket = 3.87;
        Assert.Equal(End("1234.777"), End("−0.777"), tolerance: 0.05);
        Assert.Equal(End("1234.777"), End("(0.777)") - Bracket, tolerance: 0.05);
        Assert.Equal(End("(0.777)"), End("(11.777)"), tolerance: 0.05);
    }

    [Fact]
    public void Marks_and_notes_say_what_not_to_trust()
    {
        var results = With(
        [
            Fit with
            {
                Parameters = [Parameter("tau", 1e-9, double.NaN) with { AtBound = true }],
                Test = new("J", 40, 1, 1e-9),
                Warnings = [new(WarningCodes.WeakIdentification, "") { Parameters = ["tau"] }, new("own-code", "")],
            },
            Fit with { Label = "b", Test = null, Likelihood = new(-10.5, 0.25, -10.5, 25, 30, -14.25) { LogEvidenceError = 0.04 } },
            Fit with { Label = "c", Test = null, Parameters = [], Status = FitStatus.Failed, Reason = "Too few rows." },
            Fit with { Label = "d", Test = null, Parameters = [], Status = FitStatus.Infeasible },
        ]);

        var markdown = JournalMarkdown.Render(JournalTable.All(results).Single());

        Assert.Equal("1.0×10<sup>−9</sup>†", Row(markdown, "τ")[0]);
        Assert.Equal("(n/a)", Row(markdown, "τ", beneath: 1)[0]);
        Assert.Equal("&lt;0.001", Row(markdown, "p-value")[0]);
        Assert.Matches(@"Log evidence .* −14\.25 .*\n.*\(0\.04\)", markdown);
        Assert.Contains("posterior standard deviations in brackets", markdown);
        Assert.Contains("Weakly identified: τ in (1).", markdown);
        Assert.Contains("Warning ‘own-code’: (1).", markdown);
        Assert.Contains("The fit failed in (3): Too few rows.", markdown);
        Assert.Contains("constraints in (4).", markdown);
        Assert.Contains("infeasible", Article(results));
    }

    [Fact]
    public void An_edited_symbol_runs_no_command_and_a_sound_one_wins_over_the_name()
    {
        ParameterResult[] parameters = [Parameter("eta", 1, 1) with { Symbol = @"$\input{secret}$" }, Parameter("tau", 1, 1) with { Symbol = @"\hat\nu_1" }];

        var tex = JournalLatex.Render(JournalTable.All(With([Fit with { Parameters = parameters }])).Single(), "name");

        Assert.DoesNotContain("secret", tex);
        Assert.Contains(@"$\eta$ &", tex);
        Assert.Contains(@"$\hat{\nu}_{1}$ &", tex);
        Assert.Contains("replaced by the parameter's name", tex);
    }

    [Fact]
    [Slow]
    public void Labels_titles_and_names_stay_text_in_any_script()
    {
        const string Markup = @"\input{x} <b>50% a|b *c* $#~^ & [d](e)";
        var letters = Enumerable.Range(0xA0, 0x340).Select(code => (char)code).Chunk(8).Select(chunk => new string(chunk));
        var sample = Fit.Sample with { Name = $"Łódź 株 {Markup}" };
        var results = With(letters.Prepend(Markup).Prepend("株式市場😀\nψξ").Select(label => Fit with { Label = label, Sample = sample }));
        var study = Saved.Provenance.Study.DeepClone().AsObject();
        study["title"] = Markup + new string('m', 500);
        results = results with { Samples = [Saved.Samples[0] with { Name = sample.Name }], Provenance = Saved.Provenance with { Study = study } };

        var markdown = JournalMarkdown.Render(JournalTable.All(results).Single());

        Assert.Contains(@"(2) \\input\{x\} &lt;b&gt;50% a\|b \*c\* \$\#\~\^ &amp; \[d\](e)", markdown);
        Assert.Contains("(1) 株式市場😀 ψξ", markdown);
        Assert.Contains("<b>50%", Article(results));
    }

    [Fact]
    public void No_other_table_loses_its_name_to_the_journal_table()
    {
        var rival = Saved.Diagnostics[0] with { Label = "journal", Tables = [new("whole", "A rival", ["x"], [[1.0]])] };

        var files = ReportFiles.Render(Saved with { Diagnostics = [rival] }).ToDictionary(file => file.Path, file => Encoding.UTF8.GetString(file.Content));

        Assert.Contains("A rival", files["tables/journal-whole.tex"]);
        Assert.Contains(@"\label{tab:journal-whole-2}", files["tables/journal-whole-2.tex"]);
    }

    private static StudyResults With(IEnumerable<FitResult> fits) => Saved with { Fits = [.. fits] };

    private static ParameterResult Parameter(string name, double estimate, double error) =>
        new(name, estimate, error, double.NaN, double.NaN, AtBound: false, Fixed: false);

    /// <summary>The cells of the first row with that heading, or of one beneath it.</summary>
    private static string[] Row(string markdown, string heading, int beneath = 0)
    {
        var rows = markdown.Split('\n').Where(line => line.StartsWith('|')).Select(line => line.Split('|', StringSplitOptions.TrimEntries)).ToList();
        return rows[rows.FindIndex(row => row[1] == heading) + beneath][2..^1];
    }

    private string Article(StudyResults results, int points = 10)
    {
        folder.Write("journal.tex", JournalLatex.Render(JournalTable.All(results).Single(), "journal"));
        return Latex.Article(folder, @"\input{journal}", points: points);
    }
}
