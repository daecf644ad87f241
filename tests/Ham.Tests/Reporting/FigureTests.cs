using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace Ham.Tests;

/// <summary>The PDFs are read, and printed in grey, by poppler.</summary>
public sealed class FigureTests : IDisposable
{
    /// <summary>The least contrast between an area and the page, as WCAG defines it. White on white is 1.</summary>
    private const double LeastContrast = 1.35;

    private static readonly Layer Diagonal = new(LayerKind.Line, "diagonal", [0, 1], [0, 1]);

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Released_results_give_a_PDF_with_embedded_fonts_beside_each_SVG()
    {
        var results = ResultsFile.Read(Path.Combine(Files.Root, "tests", "released", "study", "results.json"));
        var files = ReportFiles.Render(results).ToDictionary(file => file.Path, file => file.Content);

        var drawings = files.Keys.Where(path => path.EndsWith(".svg", StringComparison.Ordinal)).ToList();
        Assert.Contains("figures/whole-price.svg", drawings);
        foreach (var path in drawings.Select(path => path.Replace(".svg", ".pdf")))
        {
            var fonts = Poppler("pdffonts", _folder.Write(path, files[path])).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(2);
            Assert.Matches(@"^[A-Z]{6}\+Liberation Sans .* yes yes yes ", Assert.Single(fonts));
        }
    }

    [Theory]
    [InlineData(0.7214325, 0.7214328, 9)]
    [InlineData(0.001, 0.001, 6)]
    public void A_series_that_hardly_moves_has_ticks_that_differ(double first, double last, int mostLetters)
    {
        var drawing = XElement.Parse(SvgFigure.Render(new Figure("a", "A", [new(LayerKind.Line, "", [10, 20], [first, last])])));

        var texts = drawing.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
        var ticks = texts.Where(text => text.StartsWith("0.", StringComparison.Ordinal)).ToList();
        Assert.InRange(ticks.Count, 3, 10);
        Assert.Distinct(ticks);
        Assert.All(ticks, tick => Assert.InRange(tick.Length, 1, mostLetters));
    }

    [Fact]
    public void A_report_is_the_same_on_any_number_of_threads()
    {
        var results = ReportKinds.Of("released");

        var (alone, shared) = (ReportFiles.Render(results), ReportFiles.Render(results, threads: 3));

        Assert.Equal(alone.Select(file => file.Path), shared.Select(file => file.Path));
        Assert.Equal(alone.Select(file => file.Content), shared.Select(file => file.Content));
    }

    [Fact]
    public void An_article_takes_two_figures_on_a_page_without_a_warning()
    {
        var band = new Layer(LayerKind.Band, "band", [0, 1], [0, 0]) { Upper = [1, 1] };
        _folder.Write("one.pdf", PdfFigure.Render(new Figure("a", "A", [band])));
        _folder.Write("two.pdf", PdfFigure.Render(new Figure("a", "A", [band, Diagonal])));
        var article = _folder.Write("paper.tex", """
            \documentclass{article}\usepackage{graphicx}
            \begin{document}\centering\includegraphics{one}\par\includegraphics{two}\par\end{document}
            """);

        var log = Command.Run(Files.Program("pdflatex"), ["-interaction=nonstopmode", article], _folder.Root).Expect(0).Output;

        Assert.Contains("(1 page", log);
        Assert.DoesNotMatch("(?i)warning|overfull", log);
    }

    [Fact]
    public void Equal_figures_give_equal_bytes_on_any_thread_and_hold_no_date()
    {
        var copies = new byte[8][];
        Parallel.For(0, copies.Length, i => copies[i] = PdfFigure.Render(new Figure("a", "A", [Diagonal])));

        Assert.All(copies, copy => Assert.Equal(copies[0], copy));
        Assert.DoesNotMatch("Date|uuid", Encoding.Latin1.GetString(copies[0]));
    }

    [Fact]
    public void Labels_stay_text_and_the_title_stays_out()
    {
        const string Markup = @") Tj (\input{x} x_{1}^{2} </svg>";
        var figure = new Figure("a", "Caption", [Diagonal with { Label = Markup }]) { XLabel = "σ μ Łódź é", YLabel = "a株😀b" };

        var text = Poppler("pdftotext", Save(figure), "-");

        Assert.Contains(Markup, text);
        Assert.Contains("σμŁódźé", text.Replace(" ", ""));
        Assert.Contains("a□□b", text);
        Assert.DoesNotContain("Caption", text);
    }

    [Theory]
    [InlineData(AxisKind.Date, 100, "date")]
    [InlineData(AxisKind.Date, 10_000, "year")]
    [InlineData(AxisKind.Linear, 1, "x")]
    public void An_axis_without_a_label_is_named_in_both_formats(AxisKind kind, double last, string name)
    {
        var figure = new Figure("a", "A", [new(LayerKind.Line, "", [0, last], [0, 1])]) { XAxis = kind };

        var svg = XElement.Parse(SvgFigure.Render(figure)).Descendants().Select(node => node.Value).ToHashSet();
        var pdf = Poppler("pdftotext", Save(figure), "-").Split().ToHashSet();

        Assert.Superset(new HashSet<string> { name, "value" }, svg);
        Assert.Superset(new HashSet<string> { name, "value" }, pdf);
    }

    [Theory]
    [InlineData(LayerKind.Band)]
    [InlineData(LayerKind.Shade)]
    public void An_area_stands_out_from_the_page_in_grey(LayerKind kind)
    {
        var area = new Layer(kind, "", [0, 1], [0.6, 0.6]) { Upper = [1, 1] };

        var shades = Grey(new("a", "A", [area])).CountBy(grey => grey).OrderByDescending(shade => shade.Value);

        var fill = shades.First(shade => shade.Key != byte.MaxValue).Key;
        var luminance = Math.Pow(((fill / 255.0) + 0.055) / 1.055, 2.4);
        Assert.InRange(1.05 / (luminance + 0.05), LeastContrast, 3);
    }

    [Fact]
    public void Lines_and_points_differ_by_more_than_colour()
    {
        var lines = Enumerable.Repeat(Diagonal with { Label = "" }, 6);
        var points = Enumerable.Repeat(new Layer(LayerKind.Points, "", [0.5], [0.5]), 2);

        var shapes = XElement.Parse(SvgFigure.Render(new Figure("a", "A", [.. lines, .. points]))).Descendants().ToList();

        var strokes = shapes.Where(shape => (string?)shape.Attribute("stroke-width") == "1.4");
        Assert.Equal(6, strokes.Select(shape => (string?)shape.Attribute("stroke-dasharray")).Distinct().Count());
        Assert.Single(shapes, shape => shape.Name.LocalName == "ellipse");
    }

    [Theory]
    [InlineData(LayerKind.Points)]
    [InlineData(LayerKind.Line)]
    public void Thirty_thousand_points_make_small_files(LayerKind kind)
    {
        var figure = new Figure("a", "A", [LogisticOrbits(kind)]);
        var empty = figure with { Layers = [] };

        Assert.InRange(SvgFigure.Render(figure).Length, SvgFigure.Render(empty).Length, 300_000);
        Assert.InRange(PdfFigure.Render(figure).Length, PdfFigure.Render(empty).Length, 150_000);
    }

    [Fact]
    public void Thinning_keeps_a_spike_of_one_day()
    {
        double[] days = [.. Enumerable.Range(0, 25_000).Select(day => (double)day)];
        var spike = new Layer(LayerKind.Line, "", days, Array.ConvertAll(days, day => day == 12_345 ? 1.0 : 0));

        static double[] Heights(Layer layer)
        {
            var shapes = XElement.Parse(SvgFigure.Render(new Figure("a", "A", [layer]))).Descendants();
            var path = shapes.Single(shape => (string?)shape.Attribute("stroke-width") == "1.4").Attribute("d")!.Value;
            return [.. path.Split(' ').Select(point => double.Parse(point.Split(',')[1], CultureInfo.InvariantCulture))];
        }

        Assert.Equal(Heights(Diagonal with { Label = "" }), Heights(spike).Distinct());
        Assert.InRange(Heights(spike).Length, 3, 2_500);
    }

    [Fact]
    public void Empty_missing_and_huge_values_give_a_readable_PDF()
    {
        foreach (var kind in Enum.GetValues<LayerKind>())
        {
            double[] wild = [0, double.NaN, 1, 1e200, double.PositiveInfinity];
            Layer[] layers = [new(kind, "none", [], []) { Upper = [] }, new(kind, "wild", [0, 1, 2, 3, 4], wild) { Upper = wild }];

            Assert.Contains("wild", Poppler("pdftotext", Save(new("a", "A", layers) { YMaximum = 2 }), "-"));
        }
    }

    private static Layer LogisticOrbits(LayerKind kind)
    {
        var (rates, states) = (new double[30_000], new double[30_000]);
        var state = 0.3;
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] = 2.8 + (i / 100 * 0.004);
            states[i] = state = rates[i] * state * (1 - state);
        }

        return new(kind, "orbit", rates, states);
    }

    /// <summary>Poppler mends a damaged file as it reads, and says so only on standard error.</summary>
    private static string Poppler(string program, params string[] args)
    {
        var outcome = Command.Run(Files.Program(program), args).Expect(0);
        Assert.Equal("", outcome.Error);
        return outcome.Output;
    }

    private string Save(Figure figure) => _folder.Write("figure.pdf", PdfFigure.Render(figure));

    private byte[] Grey(Figure figure)
    {
        Poppler("pdftoppm", "-gray", "-singlefile", Save(figure), _folder["page"]);
        return File.ReadAllBytes(_folder["page.pgm"]);
    }
}
