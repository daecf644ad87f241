using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;

namespace Ham.Tests;

/// <summary>What the service's tests share: a scratch folder, the unruly plugin, and the results that <c>ham run</c> gives.</summary>
public abstract class ServiceTests : IDisposable
{
    private protected Scratch Scratch { get; } = new();

    private protected string[] Plugins => field ??= ["--plugins", Server.Plugin(Scratch["plugins"])];

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string LocalResults(string study, params string[] flags)
    {
        File.Copy(Files.SimulatedMarket, Scratch["prices.csv"], overwrite: true);
        Command.Ham(["run", Scratch.Write("study.yaml", study), "--out", Scratch["local"], "--threads", "16", .. flags]).Expect(0);
        return File.ReadAllText(Scratch["local/results.json"]);
    }

    private protected static Postgres StartPostgres()
    {
        Assert.SkipWhen(Postgres.Programs is null, "needs PostgreSQL's initdb and pg_ctl");
        return new Postgres();
    }

    private protected static Command Worker(Postgres database, params string[] flags)
    {
        var worker = Command.StartHam(["worker", "--store", database.Url, "--threads", "1", .. flags]);
        Command.WaitUntil(() => worker.ErrorSoFar.Contains("Ready on"), "the worker to start");
        return worker;
    }

    private protected static int Count(Command process, string word) => Regex.Count(process.ErrorSoFar, $"\"RenderedMessage\":\"(\\\\\")?{word}");
}

public sealed class DurabilityTests : ServiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_jobs_results_are_byte_for_byte_those_of_ham_run(bool onPostgres)
    {
        const string Study = "{data: prices.csv, samples: [{name: whole}, {name: moving, windows: {length: 500, step: 50}}], models: [{name: full, noise: true}, he-westerhoff], "
            + "estimators: [xmm, {name: elxm, starts: 10}], diagnostics: [fit-summary, kleibergen-paap, out-of-sample, {name: fraction-band, draws: 19}]}";
        const string MonteCarlo = "{montecarlo: {periods: 200, replications: 25}, models: [{name: he-westerhoff, at: {b: 0.3, c: 0.4, d: 100}}], estimators: [{name: gmm, starts: 6}]}";
        using var database = onPostgres ? StartPostgres() : null;
        using var server = new Server(database?.Connection ?? Scratch["store"]);

        foreach (var study in (string[])[Study, MonteCarlo])
        {
            var id = server.Submit(study);
            server.AwaitEnd(id);
            Assert.Equal(LocalResults(study), server.Results(id));
            Assert.Contains($"\"JobId\":\"{id}\"", server.Process.ErrorSoFar);
        }

        Assert.DoesNotContain("hidden-word", server.Process.ErrorSoFar);
    }

    [Theory]
    [InlineData(false, "KILL")]
    [InlineData(false, "TERM")]
    [InlineData(true, "KILL")]
    public void Every_accepted_job_finishes_after_the_server_is_killed(bool onPostgres, string signal)
    {
        using var database = onPostgres ? StartPostgres() : null;
        var (store, study) = (database?.Connection ?? Scratch["store"], Server.SlowStudy(8, 0.5));
        string begun, fresh;
        using (var first = new Server(store, Plugins))
        {
            begun = first.Submit(study);
            Command.WaitUntil(() => first.Done(begun) >= 2, "some tasks");
            fresh = first.Submit(Server.SmallStudy);
            first.Process.Signal(signal);
            Assert.Equal(signal == "TERM" ? 0 : 137, first.Process.Wait().Status);
        }

        using var second = new Server(store, Plugins);

        second.AwaitEnd(fresh);
        Assert.Equal(9, (int)second.AwaitEnd(begun)["tasks"]!["done"]!);
        Assert.Equal(LocalResults(study, Plugins), second.Results(begun));
        Assert.InRange(Count(second.Process, "Finished"), 1, 8);
    }
}

public sealed class ClusterTests : ServiceTests
{
    [Fact]
    public void Two_workers_share_a_job_and_one_takes_over_when_the_other_is_killed()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--no-work", .. Plugins]);
        using Command survivor = Worker(database, Plugins), victim = Worker(database, Plugins);
        var study = Server.SlowStudy(8, 1);
        var id = server.Submit(study);
        Command.WaitUntil(() => Count(victim, "Starting") >= 2, "the second worker's second task");

        victim.Kill();

        server.AwaitEnd(id);
        Assert.Equal(LocalResults(study, Plugins), server.Results(id));
        Assert.Contains("attempt 2", survivor.ErrorSoFar);
        Assert.Equal(0, Count(server.Process, "Starting"));
    }

    [Fact]
    public void A_job_outlives_a_crash_of_the_database()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--threads", "1", .. Plugins]);
        using var worker = Worker(database, Plugins);
        var study = Server.SlowStudy(10, 0.6);
        var id = server.Submit(study);
        Command.WaitUntil(() => server.Done(id) >= 2, "some tasks");

        database.Crash();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, server.Send(HttpMethod.Get, "healthz").Status);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy)).Status);
        Command.WaitUntil(() => Count(worker, "The store did not answer") + Count(server.Process, "The store did not answer") >= 3, "the outage to be felt");
        database.Start();

        server.AwaitEnd(id);
        Assert.Equal(LocalResults(study, Plugins), server.Results(id));
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    [Fact]
    public void Cancelling_stops_another_processs_work_within_two_seconds_and_a_foreign_worker_takes_none()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--no-work", .. Plugins]);
        using var foreign = Worker(database, "--plugins", Server.Plugin(Scratch["other"], version: 2));
        var (small, large) = (server.Submit(Server.SlowStudy(2, 0)), server.Submit(Server.SlowStudy(50, 600)));
        using var worker = Worker(database, Plugins);
        Command.WaitUntil(() => worker.ErrorSoFar.Split('\n').Any(line => line.Contains("Starting") && line.Contains(large)), "the long task");

        var clock = Stopwatch.StartNew();
        Assert.Equal(HttpStatusCode.OK, server.Send(HttpMethod.Delete, $"jobs/{large}").Status);
        Command.WaitUntil(() => Count(worker, "Stopped") == 1, "the work to stop");

        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 2);
        server.AwaitEnd(large, "cancelled");
        server.AwaitEnd(small);
        Assert.Equal(0, Count(foreign, "Starting"));
        Assert.All(ResultsFile.Parse(server.Results(small), "").Fits, fit => Assert.Equal(1, fit.Test!.Statistic));
    }
}

public sealed class UnrulyTaskTests : ServiceTests
{
    [Fact]
    public void A_task_that_keeps_killing_its_worker_fails_and_the_rest_go_on()
    {
        var server = new Server(Scratch["store"], ["--threads", "2", .. Plugins]);
        try
        {
            var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [fatal, {name: slow, seconds: 1}, nls]}");
            for (var deaths = 0; deaths < Service.TaskExecution.MostAttempts; deaths++)
            {
                server.Process.Wait();
                server.Dispose();
                server = new Server(Scratch["store"], ["--threads", "2", .. Plugins]);
            }

            Assert.Equal(1, (int)server.AwaitEnd(id, "failed")["tasks"]!["failed"]!);
            var fits = ResultsFile.Parse(server.Results(id), "").Fits;
            Assert.Equal([FitStatus.Failed, FitStatus.Ok, FitStatus.Ok], fits.Select(fit => fit.Status));
            Assert.Contains("its worker died 4 times", fits[0].Reason);
        }
        finally
        {
            server.Dispose();
        }
    }

    [Fact]
    public void A_task_past_its_time_limit_fails_even_if_it_will_not_stop()
    {
        using var server = new Server(Scratch["store"], ["--task-timeout", "3", .. Plugins]);

        var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [stubborn, {name: slow, seconds: 600}, {name: slow, label: quick, seconds: 0}]}");

        Assert.Contains("time limit of 3 s", (string)server.AwaitEnd(id, "failed")["reason"]!);
        Assert.Equal([FitStatus.Failed, FitStatus.Failed, FitStatus.Ok], ResultsFile.Parse(server.Results(id), "").Fits.Select(fit => fit.Status));
        Assert.Contains("degraded", server.Send(HttpMethod.Get, "healthz").Body);
    }

    [Fact]
    public void A_small_job_does_not_wait_for_a_large_one()
    {
        using var server = new Server(Scratch["store"], ["--threads", "1", .. Plugins]);
        var large = server.Submit(Server.SlowStudy(60, 0.5));
        Command.WaitUntil(() => server.Done(large) >= 1, "the large job to start");

        server.AwaitEnd(server.Submit(Server.SmallStudy));

        Assert.InRange(server.Done(large), 1, 30);
    }

    [Fact]
    public void After_an_upgrade_an_unfinished_job_starts_again_and_mixes_nothing()
    {
        string id;
        using (var old = new Server(Scratch["store"], ["--threads", "1", .. Plugins]))
        {
            id = old.Submit(Server.SlowStudy(6, 0.5));
            Command.WaitUntil(() => old.Done(id) >= 2, "some tasks");
        }

        using var upgraded = new Server(Scratch["store"], "--plugins", Server.Plugin(Scratch["other"], version: 2));

        upgraded.AwaitEnd(id);
        Assert.Equal([2, 2, 2, 2, 2, 2], ResultsFile.Parse(upgraded.Results(id), "").Fits.Select(fit => fit.Test!.Statistic));
    }
}
