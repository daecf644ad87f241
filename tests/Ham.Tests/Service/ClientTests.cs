using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class ClientTests : ServiceTests
{
    [Fact]
    public async Task A_browser_goes_from_upload_to_report()
    {
        await using var browser = await Browser.Launch();
        using var server = new Server(Scratch["store"], Plugins);
        var visit = await EditorPage.Open(browser, server);
        var page = visit.Tab;
        await visit.Upload("data", Scratch.Write("prices.csv", File.ReadAllBytes(Files.SimulatedMarket)));
        async Task Run(string name, string study)
        {
            await visit.Upload("study", Scratch.Write(name, study));
            await visit.Click("#run:not([aria-disabled=true])");
        }

        await Run("wrong.yaml", Server.SmallStudy.Replace("chartist", "chartis"));
        Assert.Contains("Did you mean 'chartist'", await visit.Text("#mistakes li"));
        await Run("long.yaml", UnrulyPlugin.Study(held: 1));
        await page.WaitForSelectorAsync("td.running");
        await page.ClickAsync("td button");
        await page.WaitForSelectorAsync("td.cancelled");
        await page.ClickAsync("button.delete");
        await page.WaitForSelectorAsync("#jobs:empty");
        await Run("good.yaml", Server.SmallStudy.Replace("{data", $"{{title: '{HostileReport.Label}', data"));
        await page.WaitForSelectorAsync("a.report");
        Assert.StartsWith(HostileReport.Label, await visit.Text("#jobs td"));
        await Task.WhenAll(page.WaitForNavigationAsync(), page.ClickAsync("a.report"));

        Assert.Equal(HostileReport.Label, await visit.Text("h1"));
        Assert.Contains("chartist", await visit.Text("#comparison"));
        Assert.Equal("Georgia", await page.EvaluateExpressionAsync<string>("getComputedStyle(document.querySelector('h1')).fontFamily.split(',')[0]"));
        Assert.Empty(visit.Errors);
    }

    [Fact]
    public void The_terminal_does_the_same_and_a_second_file_travels_with_the_study()
    {
        using var server = new Server(Scratch["store"]);
        File.Copy(Files.SimulatedMarket, Scratch["second file.csv"]);
        var study = Server.SmallStudy.Replace("prices.csv", "{file: prices.csv, fundamental-file: second file.csv}");
        var expected = LocalResults(study);

        var id = Command.Ham("jobs", "submit", Scratch["study.yaml"], "--wait", "--server", server.Url).Expect(0).Output.Trim();

        Assert.Contains(id, Command.Ham("jobs", "list", "--server", server.Url).Expect(0).Output);
        Assert.Equal("succeeded", (string)Command.Ham("jobs", "status", id, "--json", "--server", server.Url).Json["state"]!);
        Command.Ham("jobs", "fetch", id, "--out", Scratch["fetched"], "--server", server.Url).Expect(0);
        Assert.Equal(expected, File.ReadAllText(Scratch["fetched/results.json"]));
        Assert.Equal(File.ReadAllText(Scratch["local/report.html"]), File.ReadAllText(Scratch["fetched/report.html"]));
        Assert.Equal(study, File.ReadAllText(Scratch["fetched/input/study.yaml"]));
        Assert.Contains("already finished", Command.Ham("jobs", "cancel", id, "--server", server.Url).Expect(2).Error);
    }

    [Fact]
    public void The_terminal_sends_a_study_whatever_its_paths_and_waits_through_a_restart()
    {
        var study = Scratch.Write("studies/far.yaml", $"title: é😀\ndata:\n  file: \"{Files.SimulatedMarket}\" # far away\nmodels: chartist\nestimators: held\n");
        using var first = new Server(Scratch["store"], Plugins);
        var url = first.Url;
        var id = Command.Ham("jobs", "submit", study, "--server", url).Expect(0).Output.Trim();
        using var client = new Host.JobsClient(url, null, CancellationToken.None);
        first.Process.Kill();

        var waiting = Task.Run(() => client.GetPatiently(Host.JobsClient.PathOf(id)));
        Unruly.Release();
        using var second = Command.StartHam(["serve", "--urls", url, "--store", Scratch["store"], .. Plugins]);

        Command.WaitUntil(() => waiting.IsCompleted, "the server to be back");
        Assert.True(waiting.IsCompletedSuccessfully);
        Command.Ham("jobs", "status", id, "--wait", "--server", url).Expect(0);
        Command.Ham("jobs", "fetch", id, "--out", Scratch["fetched"], "--server", url).Expect(0);
        Command.Ham(["run", Scratch["fetched/input/far.yaml"], "--out", Scratch["again"], .. Plugins]).Expect(0);
    }

    [Fact]
    public void The_API_describes_itself_and_its_plugins_without_a_path()
    {
        using var server = new Server(Scratch["store"]);

        var paths = JsonNode.Parse(server.Send(HttpMethod.Get, "openapi/v1.json").Body)!["paths"]!;
        var plugins = server.Send(HttpMethod.Get, "plugins").Body;

        Assert.Equal(["/check", "/examples", "/examples/{file}", "/healthz", "/jobs", "/jobs/{id}", "/jobs/{id}/archive", "/jobs/{id}/record", "/jobs/{id}/report", "/jobs/{id}/results", "/plugins", "/starter"], paths.AsObject().Select(path => path.Key).Order(StringComparer.Ordinal));
        Assert.NotNull(paths["/jobs"]!["post"]!["requestBody"]!["content"]!["multipart/form-data"]);
        Assert.NotNull(paths["/check"]!["post"]!["requestBody"]!["content"]!["multipart/form-data"]);
        Assert.Contains("he-westerhoff", plugins);
        Assert.DoesNotContain(AppContext.BaseDirectory, plugins);
    }
}
