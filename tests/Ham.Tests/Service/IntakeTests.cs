using System.Net;
using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class IntakeTests : ServiceTests
{
    private const string Pondered = "{data: prices.csv, models: [chartist], estimators: [pondering, {name: pondering, label: again}]}";

    [Fact]
    public async Task A_study_that_is_slow_to_plan_holds_up_no_other_and_is_dropped_when_its_client_leaves()
    {
        using var server = new Server(Scratch["store"], Plugins);
        using var leaving = new CancellationTokenSource();
        var slow = server.Http.PostAsync("jobs", Server.Form(Pondered), leaving.Token);
        Command.WaitUntil(() => Unruly.IsPondering, "planning to start");

        server.AwaitEnd(server.Submit(Server.SmallStudy));
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => slow);
        AwaitLog(server.Process, "Dropped a submission");
        Unruly.Release();

        AwaitLog(server.Process, "Stopped planning");
        Assert.Single(JsonNode.Parse(server.Send(HttpMethod.Get, "jobs").Body)!.AsArray());
    }

    [Fact]
    public void The_limits_come_before_planning()
    {
        using var server = new Server(Scratch["store"], ["--max-searches", "1000", "--max-tasks", "3", .. Plugins]);
        string Post(string study) => server.Send(HttpMethod.Post, "jobs", Server.Form(study)).Body;

        Assert.Matches("400.*limit of 1,000", Post(Pondered.Replace("label: again", "label: again, starts: 1001")));
        Assert.Matches("400.*limit of 3", Post(Pondered.Replace("[chartist]", "[chartist, fundamentalist]")));
        Assert.False(Unruly.IsPondering);
    }

    [Fact]
    public void Planning_that_never_ends_is_refused()
    {
        using var server = new Server(Scratch["store"], ["--plan-timeout", "1", .. Plugins]);

        Assert.Matches("400.*limit of 1 s", server.Send(HttpMethod.Post, "jobs", Server.Form(Pondered)).Body);
        Assert.Matches("mistakes.*limit of 1 s", server.Send(HttpMethod.Post, "check", Server.Form(Pondered)).Body);
    }

    [Fact]
    public void Every_wrong_request_gets_a_detail()
    {
        using var server = new Server(Scratch["store"]);
        void Refused(HttpMethod method, string path, HttpStatusCode expected, string detail)
        {
            var (status, body) = server.Send(method, path);
            Assert.Equal(expected, status);
            Assert.Contains(detail, (string?)JsonNode.Parse(body)!["detail"]);
        }

        Refused(HttpMethod.Get, "jobs?limit=abc", HttpStatusCode.BadRequest, "'limit' must be a whole number, not 'abc'");
        Refused(HttpMethod.Get, "jobs?skip=1.5", HttpStatusCode.BadRequest, "'skip' must be a whole number");
        Refused(HttpMethod.Get, "jobs?limit=1&limit=2", HttpStatusCode.BadRequest, "'limit'");
        Refused(HttpMethod.Get, "job", HttpStatusCode.NotFound, "no such route");
        Refused(HttpMethod.Put, "jobs", HttpStatusCode.MethodNotAllowed, "does not take PUT");
        Assert.Equal("[]", server.Send(HttpMethod.Get, "jobs?limit=99999999999&skip=-1").Body);
    }
}
