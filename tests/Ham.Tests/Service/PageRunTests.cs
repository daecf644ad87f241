using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace Ham.Tests;

/// <summary>The page runs what it shows. Each test is a new visitor, with no draft.</summary>
[Collection(nameof(SharedService))]
[Slow]
public sealed class PageRunTests(SharedService service) : IAsyncLifetime
{
    private const string Drift = "parameter m in [-1, 1]\nparameter s in [0.001, 1]\nr ~ normal(m, s)\n";

    private readonly Scratch scratch = new();
    private EditorPage page = null!;

    private IPage Tab => page.Tab;

    public async ValueTask InitializeAsync() => page = await EditorPage.Open(await service.Browser(), service.Server);

    public async ValueTask DisposeAsync()
    {
        scratch.Dispose();
        if (page is not null)
        {
            await Tab.SetOfflineModeAsync(false);
            await Tab.EvaluateExpressionAsync("localStorage.clear()");
            await Tab.CloseAsync();
            Assert.Empty(page.Errors);
        }
    }

    [Fact]
    public async Task A_study_that_names_another_file_asks_for_it_and_then_reads_it()
    {
        await page.Upload("data", Prices("oil.csv"));
        await page.Upload("study", scratch.Write("gold.yaml", "title: Gold\ndata: data/gold.csv\nmodels: chartist\nestimators: nls\n"));
        var jobs = JobCount();

        await page.Click("#run");
        await Tab.WaitForSelectorAsync("#mistakes button:focus");
        Assert.StartsWith("gold.yaml, line 2: the study reads 'data/gold.csv'", await page.Text("#mistakes li"));
        Assert.Equal(jobs, JobCount());

        await (await Tab.QuerySelectorAsync("#wanted input")).UploadFileAsync(Prices("gold.csv", firstYear: 1950));
        await page.Await("#summary", "gold.csv: monthly, 1950-01");
        Assert.Matches(@"^oil.csv \(not used", await page.Text("#data-files li"));
        Assert.Equal("gold.csv", (string)(await Run())["provenance"]!["data"]!["file"]!);
        Assert.Equal("gold.csv", await page.Text("#jobs .data"));

        await page.Replace("gold.yaml", "Gold", "Lead");
        Assert.Equal("", await page.Text("#latest"));
    }

    [Fact]
    public async Task Prices_added_to_the_quickstart_get_a_report_of_their_own_and_a_second_file_changes_nothing()
    {
        await page.Click("#examples [value=quickstart]");
        await page.Await("#remarks", "takes only the rows from 1901-01");
        await page.Replace("quickstart.yaml", "seed: 1", "seed: 7");

        await page.Upload("data", WithoutFundamental(Prices("real.csv", firstYear: 1872)));
        await page.Await("#note", "leaves out 2 models");
        await page.Upload("data", Prices("second.csv"));
        await page.Await("#data-files", "second.csv (not used");
        var study = (await Run())["provenance"]!["study"]!;

        Assert.Equal(("Estimates on real.csv", "real.csv", 7), ((string)study["title"]!, (string)study["data"]!["file"]!, (int)study["seed"]!));
        Assert.Null(study["samples"]![0]!["from"]);
        Assert.DoesNotContain("simulated", await page.Content("quickstart.yaml"), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_file_that_is_named_first_and_added_later_is_used()
    {
        await page.Click("#examples [value=estimators]");
        await page.Replace("he-westerhoff.yaml", "simulated-market.csv", "mine (1).csv");
        await page.Await("#wanted", "Add mine (1).csv");

        await page.Upload("data", Prices("mine (1).csv"));

        await page.Await("#summary", "mine (1).csv: monthly");
        Assert.StartsWith("title: Estimates on mine (1).csv", await page.Content("he-westerhoff.yaml"));
        Assert.Single(await Tab.QuerySelectorAllAsync("#data-files li"));
    }

    [Fact]
    public async Task Prices_and_a_model_get_a_starter_study_and_the_manual()
    {
        await page.Upload("data", WithoutFundamental(Prices("prices.csv")));
        await page.Await("#verdict", "No mistakes");
        Assert.Contains("he-westerhoff", await page.Content("study.yaml"));
        await page.Upload("model", scratch.Write("drift.ham", Drift));

        Assert.Equal("drift", (string)(await Run())["fits"]![0]!["model"]!);
        await Tab.GoToAsync(await page.Read<string>("#help a", "link => link.href"));
        Assert.Equal("Studies and commands", await page.Text("h1"));
        Assert.DoesNotMatch(@"`|\]\(|\|---", await page.Text("main"));
    }

    [Theory]
    [InlineData("simulated-economy.csv", "rate")]
    [InlineData("simulated-lab.csv", "12 groups")]
    public async Task A_system_or_a_panel_alone_gets_a_starter_study_that_reads_it(string file, string words)
    {
        await page.Upload("data", Path.Combine(Files.Root, "examples", file));

        await page.Await("#summary", words);
        Assert.StartsWith("No mistakes", await page.Text("#verdict"));
    }

    [Fact]
    public async Task A_double_click_runs_once_and_Cancel_outlasts_the_jobs_progress()
    {
        await page.Upload("data", Prices("prices.csv"));
        await page.Upload("study", scratch.Write("slow.yaml", "{data: prices.csv, models: chartist, estimators: [held, stubborn]}"));
        await Tab.WaitForSelectorAsync("#verdict.succeeded");
        var jobs = JobCount();

        // The second click comes after the first has been answered.
        await page.Click("#run");
        await page.Await("#latest", "running");
        await page.Click("#run");
        await page.Await("#jobs .tasks", "25% of");
        await Tab.HoverAsync("button.cancel");
        await Tab.Mouse.DownAsync();
        service.Unruly.Release();
        await page.Await("#jobs .progress", "1 of 2");
        Assert.NotNull(await Tab.QuerySelectorAsync("button.cancel:focus"));
        await Tab.Mouse.UpAsync();

        await Tab.WaitForSelectorAsync("#latest .cancelled");
        Assert.Equal(jobs + 1, JobCount());
        Assert.NotNull(await Tab.QuerySelectorAsync("#jobs tr:first-child td:focus"));
    }

    [Fact]
    public async Task With_large_data_a_mended_mistake_goes_and_only_a_live_server_is_said_to_have_a_limit()
    {
        await page.Upload("study", scratch.Write("big.yaml", "data: big.csv\nmodels: chartist\nestimators:\n\t- nls\n"));
        await page.Upload("data", scratch.Write("big.csv", new byte[5 << 20]));
        await page.Await("#mistakes", "big.yaml, line 4");

        await page.Replace("big.yaml", "\t", " ");
        await page.Await("#verdict", "The data is large");
        Assert.Empty(await Tab.QuerySelectorAllAsync(".mark, #mistakes li"));

        await page.Click("#check");
        await page.Await("#message", "limit");
        await Tab.SetOfflineModeAsync(true);
        await page.Click("#check");
        await page.Await("#message", "did not answer");
        Assert.DoesNotContain("limit", await page.Text("#message"));
    }

    [Fact]
    public async Task Advice_names_the_studys_keys()
    {
        await page.Upload("study", scratch.Write("lab.yaml", "data: simulated-lab.csv\nmodels: heuristic-switching\nestimators: ml\n"));
        await page.Upload("data", Path.Combine(Files.Root, "examples", "simulated-lab.csv"));

        await page.Await("#mistakes", "'group: market'");
        Assert.DoesNotContain("--", await page.Text("#mistakes"));
    }

    [Fact]
    public async Task The_oldest_job_can_be_reached_and_a_failed_Delete_is_explained_in_its_row()
    {
        await page.Click("#older:not([hidden])");
        await page.Await("#jobs tr:last-child", $"old {SharedService.OldJobs}");

        await Tab.SetOfflineModeAsync(true);
        await page.Click("#jobs tr:last-child .delete");

        const string IsInView = "node => node.getBoundingClientRect().top >= 0 && node.getBoundingClientRect().bottom <= innerHeight + 1";
        Assert.True(await page.Read<bool>("#jobs tr:last-child .refusal:not([hidden])", IsInView));
    }

    /// <summary>Twenty years of the simulated market, under other dates.</summary>
    private string Prices(string name, int firstYear = 1990)
    {
        var values = File.ReadLines(Files.SimulatedMarket).Skip(1).Take(240).Select(line => line[line.IndexOf(',')..]);
        var rows = values.Select((row, month) => $"{new DateOnly(firstYear, 1, 1).AddMonths(month):O}{row}");
        return scratch.Write(name, string.Join('\n', rows.Prepend("date,price,fundamental")));
    }

    private static string WithoutFundamental(string path)
    {
        File.WriteAllLines(path, File.ReadAllLines(path).Select(line => line[..line.LastIndexOf(',')]));
        return path;
    }

    private int JobCount() => JsonNode.Parse(service.Server.Send(HttpMethod.Get, "jobs").Body)!.AsArray().Count;

    private async Task<JsonNode> Run()
    {
        await page.Click("#run");
        var report = await page.Read<string>("#latest a", "link => link.href");
        return JsonNode.Parse(service.Server.Send(HttpMethod.Get, report.Replace("/report", "/results")).Body)!;
    }
}
