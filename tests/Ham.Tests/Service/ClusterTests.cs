using System.Net;

namespace Ham.Tests;

public sealed class ClusterTests : ServiceTests
{
    [Fact]
    public void Two_workers_share_a_job_and_one_takes_over_when_the_other_is_killed()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--no-work", .. Plugins]);
        using Command survivor = Worker(database, Plugins), victim = Worker(database, Plugins);
        var study = UnrulyPlugin.Study(held: 8);
        var id = server.Submit(study);
        AwaitLog(survivor, "Starting");
        AwaitLog(victim, "Starting");

        victim.Kill();
        Unruly.Release();

        server.AwaitEnd(id);
        Assert.Equal(LocalResults(study, Plugins), server.Results(id));
        Assert.Contains("attempt 2", survivor.ErrorSoFar);
        Assert.Empty(Logged(server.Process, "Starting"));
    }

    [Fact]
    public void Tasks_that_end_while_the_database_is_down_keep_their_outputs_until_it_is_back()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--threads", "1", .. Plugins]);
        using var worker = Worker(database, Plugins);
        var study = UnrulyPlugin.Study(held: 6);
        var id = server.Submit(study);
        AwaitLog(worker, "Starting");
        AwaitLog(server.Process, "Starting");

        database.Crash();
        Unruly.Release();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, server.Send(HttpMethod.Get, "healthz").Status);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy)).Status);
        AwaitLog(worker, "The store did not answer", times: 2);
        AwaitLog(server.Process, "The store did not answer", times: 2);
        database.Start();

        server.AwaitEnd(id);
        Assert.Equal(LocalResults(study, Plugins), server.Results(id));
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    /// <summary>With tasks this short, a crash mostly falls between two of them, where Quartz alone has to cope.</summary>
    [Fact]
    public void A_job_outlives_crashes_of_the_database_at_any_moment()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--threads", "1", .. Plugins]);
        using var worker = Worker(database, Plugins);
        var study = UnrulyPlugin.Study(quick: 80, held: 1);
        var id = server.Submit(study);

        foreach (var done in (int[])[0, 25, 50])
        {
            Command.WaitUntil(() => server.Done(id) >= done, "more tasks");
            database.Crash();
            database.Start();
        }

        Unruly.Release();
        Assert.Equal(82, (int)server.AwaitEnd(id)["tasks"]!["done"]!);
        Assert.Equal(LocalResults(study, Plugins), server.Results(id));
    }

    [Fact]
    public void Cancelling_stops_another_processs_work_within_two_seconds_and_a_foreign_worker_takes_none()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--no-work", .. Plugins]);
        using var foreign = Worker(database, Unruly.Flags(version: 2));
        var (small, large) = (server.Submit(UnrulyPlugin.Study(quick: 2)), server.Submit(UnrulyPlugin.Study(held: 50)));
        using var worker = Worker(database, Plugins);
        Command.WaitUntil(() => Logged(worker, "Starting").Any(entry => JobOf(entry) == large), "the long task");

        var asked = DateTimeOffset.Now;
        Assert.Equal(HttpStatusCode.OK, server.Send(HttpMethod.Delete, $"jobs/{large}").Status);
        AwaitLog(worker, "Stopped");

        Assert.InRange(((DateTimeOffset)Logged(worker, "Stopped").Single()["Timestamp"]! - asked).TotalSeconds, 0, 2);
        server.AwaitEnd(large, "cancelled");
        server.AwaitEnd(small);
        Assert.Empty(Logged(foreign, "Starting"));
        Assert.All(ResultsFile.Parse(server.Results(small), "").Fits, fit => Assert.Equal(1, fit.Test!.Statistic));
    }
}
