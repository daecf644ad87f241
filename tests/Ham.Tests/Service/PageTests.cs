using System.IO.Compression;
using System.Text;
using PuppeteerSharp;

namespace Ham.Tests;

public sealed class PageTests : ServiceTests
{
    private const string Model = "switching.ham";

    [Fact]
    public async Task A_visitor_with_a_token_edits_a_model_meets_its_mistake_mends_it_and_opens_the_report()
    {
        const string Token = "correct-horse-battery";
        await using var browser = await Browser.Launch();
        using var server = new Server(Scratch["store"], "--token-file", Scratch.Write("token", Token));
        var page = await EditorPage.Open(browser, server, Token);

        await page.Click("#examples [value=quickstart]");
        await page.Tab.WaitForSelectorAsync("#verdict.succeeded");
        await page.Replace(Model, "chi * r", "chi * rr");
        var text = await page.Content(Model);
        var place = text.IndexOf("rr[", StringComparison.Ordinal);
        var line = 1 + text.AsSpan(0, place).Count('\n');

        Assert.Matches($"^switching.ham, line {line}: .*'rr'", await page.Text("#mistakes li"));
        Assert.Equal(line - 1, await page.Read<int>(".mark", "mark => mark.offsetTop / mark.offsetHeight"));
        await page.Click("#run");
        await page.Tab.WaitForSelectorAsync("#mistakes button:focus");
        await page.Tab.Keyboard.PressAsync("Enter");
        Assert.Equal(place, await page.Read<int>($"{EditorPage.Editor(Model)}:focus", "area => area.selectionStart"));

        await page.Tab.Keyboard.PressAsync("Delete");
        await page.Tab.Keyboard.TypeAsync("0.5 * ");
        await page.Tab.WaitForSelectorAsync("#verdict.succeeded");
        Assert.Empty(await page.Tab.QuerySelectorAllAsync(".mark, #mistakes li"));
        await page.Tab.Keyboard.DownAsync("Control");
        await page.Tab.Keyboard.PressAsync("Enter");
        await page.Tab.Keyboard.UpAsync("Control");
        await page.Tab.WaitForSelectorAsync("#latest .succeeded");
        Assert.Single(await page.Tab.QuerySelectorAllAsync("#jobs tr"));
        await Task.WhenAll(page.Tab.WaitForNavigationAsync(), page.Click("#latest a"));

        Assert.StartsWith("Simulated market", await page.Text("h1"));
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await using var archive = new ZipArchive(await server.Http.GetStreamAsync(page.Tab.Url.Replace("/report", "/archive")));
        using var ran = new StreamReader(await archive.GetEntry($"input/{Model}")!.OpenAsync());
        Assert.Contains("chi * 0.5 * r[", await ran.ReadToEndAsync());
        Assert.Empty(page.Errors);
    }

    [Fact]
    public async Task Edits_outlast_a_reload_a_refused_question_a_second_tab_and_the_server()
    {
        await using var browser = await Browser.Launch();
        using var server = new Server(Scratch["store"]);
        var other = await EditorPage.Open(browser, server);
        var page = await EditorPage.Open(browser, server);
        await page.Click("#examples [value=estimators]");
        await page.Content("he-westerhoff.ham");
        await page.Click("#examples [value=quickstart]");
        await page.Replace(Model, "# A model", "# My model");
        Assert.Empty(page.Questions);

        await page.Tab.ReloadAsync();
        page.Agrees = false;
        await page.Click("#examples [value=herding]");
        Command.WaitUntil(() => page.Questions.Count > 0, "the question");
        await page.Tab.WaitForSelectorAsync("#verdict.succeeded");
        Assert.Contains(Model, Assert.Single(page.Questions));
        Assert.StartsWith("# My model", await page.Content(Model));

        await other.Tab.BringToFrontAsync();
        await other.Tab.WaitForFunctionAsync("() => document.querySelector('textarea').value.startsWith('# My model')");
        await other.Click("#examples [value=herding]");
        await other.Replace("lux.ham", "# After", "# Beyond");
        Assert.StartsWith("# A model", await other.Content(Model));

        await other.Replace("herding.yaml", "market.csv}", "market.csv, fundamental-file: values.csv}");
        await other.Upload("data", Scratch.Write("values.csv", File.ReadAllText(Files.SimulatedMarket)));
        Assert.Matches("(?s)simulated-market.csv.*values.csv", await other.Text("#data-files"));

        server.Process.Kill();
        await other.Click("#run");
        Assert.Contains("did not answer", await other.Text("#message:not([hidden])"));
        Assert.StartsWith("# Beyond", await other.Content("lux.ham"));
        Assert.Empty(page.Errors.Concat(other.Errors));
    }

    [Fact]
    public async Task Uploads_replace_an_example_stay_text_and_outlast_a_reload_on_a_narrow_screen()
    {
        const string Drift = "parameter m in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(m, s)\n";
        const string Name = "<b>mine.ham", Markup = "<img src=x>";
        await using var browser = await Browser.Launch();
        using var server = new Server(Scratch["store"]);
        var page = await EditorPage.Open(browser, server);
        await page.Tab.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        await page.Click("#examples [value=quickstart]");
        File.Copy(Files.SimulatedMarket, Scratch["prices.csv"]);
        File.WriteAllText(Scratch[Name], Drift.Replace("(m,", "(n,").ReplaceLineEndings("\r\n"), Encoding.Unicode);

        await page.Content(Model);
        await page.Upload("study", Scratch.Write("own.yaml", $"data: prices.csv\nmodels: ['{Name}']\nestimators: ['{Markup}']\n"));
        await page.Upload("model", Scratch[Name]);
        await page.Upload("data", Scratch["prices.csv"]);
        await page.Tab.ReloadAsync();
        await page.Tab.WaitForSelectorAsync("#verdict.failed");

        Assert.Contains($"{Name}, line 3", await page.Text("#mistakes"));
        Assert.Contains($"own.yaml, line 3: there is no estimator '{Markup}'", await page.Text("#mistakes"));
        Assert.Equal(2, (await page.Tab.QuerySelectorAllAsync("textarea")).Length);
        await page.Replace(Name, "(n,", "(m,");
        await page.Replace("own.yaml", Markup, "ml");
        Assert.Equal(Drift, await page.Content(Name));
        await page.Click("#run");
        await page.Tab.WaitForSelectorAsync("td.succeeded");
        Assert.Equal(0, await page.Read<int>("html", "root => root.scrollWidth - root.clientWidth"));
        Assert.Empty(page.Errors);
    }
}
