using System.Net;
using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class ContestTests : ServiceTests
{
    private const int Contestants = 3;

    [Fact]
    public void The_contest_resumes_on_a_killed_service_and_ends_as_ham_run_does()
    {
        var study = File.ReadAllText(Path.Combine(Files.Root, "examples", "franke-westerhoff.yaml"))
            .Replace("sp500_daily.csv", "prices.csv")
            .Replace("fw-dca-wp, fw-dca-whp, fw-dca-hpm, fw-tpa-w, fw-tpa-wp,", "fw-dca-hpm,")
            .Replace("name: smm,", "name: smm, starts: 5, paths: 16, warm-up: 200, block-size: 40,");
        var data = Scratch.Write("prices.csv", DailyPrices(days: 500));
        string id;
        using (var first = new Server(Scratch["store"], "--threads", "1"))
        {
            var (status, body) = first.Send(HttpMethod.Post, "jobs", Server.Form(study, File.ReadAllBytes(data)));
            Assert.True(status == HttpStatusCode.Accepted, body);
            id = (string)JsonNode.Parse(body)!["id"]!;
            Command.WaitUntil(() => first.Done(id) >= 1, "the first fit");
            first.Process.Kill();
        }

        using var second = new Server(Scratch["store"]);
        second.AwaitEnd(id);

        InProcess.Ham("run", Scratch.Write("study.yaml", study), "--out", Scratch["local"]).Expect(0);
        Assert.Equal(File.ReadAllText(Scratch["local/results.json"]), second.Results(id));
        Assert.InRange(Logged(second.Process, "Finished").Count, 1, Contestants - 1);
        Assert.Equal(Contestants, ResultsFile.Read(Scratch["local/results.json"]).Fits.Count(fit => fit.Simulation is not null));
    }

    private static string DailyPrices(int days)
    {
        var model = Texts.Compile(Texts.Shipped("fw-dca-hpm"));
        double[] typical = [.. model.File.AsWritten.Parameters.Select(parameter => parameter.Typical)];
        var logPrices = model.Simulate(Texts.Request(model, days, typical)).Price;
        var start = new DateOnly(2001, 1, 1);
        var rows = logPrices.Select((p, day) => FormattableString.Invariant($"{start.AddDays(day):yyyy-MM-dd},{100 * Math.Exp(p)}"));
        return string.Join('\n', ["date,price", .. rows]);
    }
}
