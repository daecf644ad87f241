using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace Ham.Tests;

/// <summary>One browser for all the reports, started by the first test that needs it.</summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private IBrowser? browser;
    private IPage? page;

    public async Task<IPage> Page()
    {
        browser ??= await Browser.Launch();
        return page ??= await browser.NewPageAsync();
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;
}

[Slow]
public sealed partial class ReadableReportTests(SharedBrowser browser) : IClassFixture<SharedBrowser>, IDisposable
{
    /// <summary>In pixels: a phone, and A4 between the style's margins.</summary>
    private const int PhoneWidth = 390, PaperWidth = 680;

    private const string Cells = "[...document.querySelectorAll('td')].flatMap(cell => [...texts(cell)].map(node => node.data)).join(' ')";

    private const string SmallestLettering = """
        Math.min(...[...texts(document.body)].map(node => node.parentElement).filter(element => element.getClientRects().length > 0).map(element => {
          const scale = element.getScreenCTM?.() ?? { a: 1, b: 0 };
          return parseFloat(getComputedStyle(element).fontSize) * Math.hypot(scale.a, scale.b);
        }))
        """;

    /// <summary>A wide table must scroll and say so, keep its rows' labels in view, and leave room beside that for any one number.</summary>
    private const string TablesOutOfReach = """
        [...document.querySelectorAll('table')].filter(table => {
          const box = table.parentElement;
          if (table.offsetWidth <= box.clientWidth + 1) return false;
          box.scrollLeft = box.scrollWidth;
          const [frame, first] = [box.getBoundingClientRect(), table.querySelector('.key').getBoundingClientRect()];
          const widest = Math.max(0, ...[...table.querySelectorAll('td.number')].map(cell => cell.offsetWidth));
          const hasCue = parseFloat(getComputedStyle(box, '::before').height) > 0;
          const showsEnd = table.getBoundingClientRect().right <= frame.right + 1;
          return !(hasCue && showsEnd && first.left >= frame.left - 1 && first.right + widest <= frame.right + 1);
        }).map(table => table.rows[0].innerText)
        """;

    private const string BrokenDates = """
        [...texts(document.body)].filter(node => node.parentElement.matches('td') && /^[0-9]{4}-[-0-9Q]+$/.test(node.data)).filter(node => {
          const range = document.createRange();
          range.selectNodeContents(node);
          return range.getClientRects().length > 1;
        }).map(node => node.data)
        """;

    private const string Texts = """
        function* texts(root) {
          const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
          while (walker.nextNode()) if (walker.currentNode.data.trim()) yield walker.currentNode;
        }
        """;

    private readonly Scratch folder = new();

    public static TheoryData<string> Kinds => [.. ReportKinds.Names];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_report_loses_no_number_on_paper_or_on_a_phone(string kind)
    {
        var page = await Open(ReportKinds.Of(kind));

        await CheckPaper(page);
        await CheckPhone(page);
    }

    [Fact]
    public async Task A_table_of_forty_columns_and_a_long_title_loses_none_either()
    {
        var released = ReportKinds.Of("released");
        var columns = Enumerable.Range(1, 40).ToList();
        Cell[] row = ["a label of some length, as a moment has", .. columns.Select(j => (Cell)(-1000.5 - j))];
        var wide = new Table("wide", string.Concat(Enumerable.Repeat("A long title. ", 30)), ["label", .. columns.Select(j => $"column_{j}")], [row]);

        var page = await Open(released with { Fits = [], Samples = [], Comparison = [], Diagnostics = [released.Diagnostics[0] with { Tables = [wide] }] });

        await CheckPaper(page);
        await CheckPhone(page);
    }

    [Fact]
    public async Task A_long_table_under_figures_is_folded_and_its_notes_are_not()
    {
        var results = ReportKinds.Of("forecasts");
        var responses = results.Diagnostics.Single(result => result.Label == "impulse-response").Tables[0];
        var page = await Open(results);

        var inView = await page.EvaluateExpressionAsync<string>("document.getElementById('diagnostics').innerText");

        Assert.Contains($"({responses.Rows.Count} rows)", inView);
        Assert.DoesNotContain("shock\tseries", inView);
        Assert.Contains(responses.Notes[0], inView);
    }

    [Fact]
    public async Task A_reader_who_prefers_the_dark_gets_it()
    {
        var page = await Open(ReportKinds.Of("posterior"));

        await page.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        var onScreen = await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor");
        await page.EmulateMediaTypeAsync(MediaType.Print);
        var onPaper = await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor");

        Assert.Equal(("rgb(26, 26, 26)", "rgb(255, 255, 255)"), (onScreen, onPaper));
    }

    private static async Task CheckPhone(IPage page)
    {
        await page.EmulateMediaTypeAsync(MediaType.Screen);
        await page.SetViewportAsync(new ViewPortOptions { Width = PhoneWidth, Height = 800 });
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(fold => fold.open = true)");
        await page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

        Assert.InRange(await page.EvaluateExpressionAsync<double>(SmallestLettering), 10, 16);
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, PhoneWidth);
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(TablesOutOfReach));
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(BrokenDates));
    }

    private static Dictionary<string, int> Numbers(string text) => Number().Matches(text).CountBy(match => match.Value).ToDictionary();

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    private async Task CheckPaper(IPage page)
    {
        await page.EmulateMediaTypeAsync(MediaType.Print);
        await page.SetViewportAsync(new ViewPortOptions { Width = PaperWidth, Height = 800 });
        var inTables = Numbers(await page.EvaluateExpressionAsync<string>(Cells));

        await page.PdfAsync(folder["report.pdf"], new PdfOptions { Format = PaperFormat.A4, Tagged = false });

        var printed = Numbers(Command.Run(Files.Program("pdftotext"), ["-raw", "report.pdf", "-"], folder.Root).Expect(0).Output);
        Assert.NotEmpty(inTables);
        Assert.DoesNotContain(inTables, number => printed.GetValueOrDefault(number.Key) < number.Value);

        // Chromium shrinks a page that is too wide, where another browser would cut it.
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, PaperWidth);
    }

    private async Task<IPage> Open(StudyResults results)
    {
        var page = await browser.Page();
        await page.EmulateMediaTypeAsync(MediaType.Screen);
        await page.GoToAsync(new Uri(folder.Write(ReportFiles.Page, ReportFiles.RenderPage(results).Content)).AbsoluteUri);
        await page.EvaluateExpressionAsync(Texts);
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, [src], link:not([href^=data])').length"));
        return page;
    }
}
