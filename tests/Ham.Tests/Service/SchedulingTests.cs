using System.CommandLine;
using System.Data.Common;
using System.Net;
using Ham.Service;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Ham.Tests;

public sealed class SchedulingTests : ServiceTests
{
    [Theory]
    [InlineData(false, "KILL")]
    [InlineData(false, "TERM")]
    [InlineData(true, "TERM")]
    public void A_recovered_task_goes_first(bool onPostgres, string signal)
    {
        using var database = onPostgres ? StartPostgres() : null;
        var store = database?.Connection ?? Scratch["store"];
        string interrupted;
        using (var first = new Server(store, ["--threads", "1", .. NoSpare]))
        {
            interrupted = first.Submit(UnrulyPlugin.Study(held: 5));
            AwaitLog(first.Process, "Starting");
            first.Submit(UnrulyPlugin.Study(held: 5));
            first.Process.Signal(signal);
            first.Process.Wait();
        }

        using var second = new Server(store, ["--threads", "1", .. NoSpare]);

        AwaitLog(second.Process, "Starting");
        var started = Logged(second.Process, "Starting")[0];
        Assert.Equal(interrupted, JobOf(started));
        Assert.Contains("e0", (string)started["Properties"]!["Task"]!);
    }

    [Fact]
    public void A_job_goes_on_when_its_last_fit_ends_during_an_orderly_stop()
    {
        string id;
        using (var first = new Server(Scratch["store"], ["--threads", "2", .. NoSpare]))
        {
            // The stubborn task's log line tells when the stop has begun, and the lock holds back the fit's output until then.
            first.Submit("{data: prices.csv, models: [chartist], estimators: [stubborn]}");
            id = first.Submit(UnrulyPlugin.Study(held: 1));
            AwaitLog(first.Process, "Starting", times: 2);
            using (var connection = Sqlite())
            {
                connection.Open();
                using var writeLock = connection.BeginTransaction(deferred: false);
                Unruly.Release();
                AwaitLog(first.Process, "Finished");
                first.Process.Signal("TERM");
                AwaitLog(first.Process, "A plugin ignores");
            }

            first.Process.Wait();
        }

        using var second = new Server(Scratch["store"], ["--threads", "2", .. NoSpare]);

        Assert.Equal(2, (int)second.AwaitEnd(id)["tasks"]!["done"]!);
    }

    [Fact]
    public void A_dead_workers_task_goes_before_those_that_wait()
    {
        using var database = StartPostgres();
        using var server = new Server(database.Connection, ["--no-work", .. NoSpare]);
        using var victim = Worker(database, NoSpare);
        using var survivor = StartBothOn(server, victim, database);
        server.Submit(UnrulyPlugin.Study(quick: 3));

        victim.Kill();
        Command.WaitUntil(() => Ask(new NpgsqlConnection(database.Connection), $"select count(*) from qrtz_triggers where trigger_group = 'RECOVERING_JOBS'") == 1, "the recovery");
        Unruly.Release();

        AwaitLog(survivor, "Starting", times: 2);
        Assert.Equal(2, (int)Logged(survivor, "Starting")[1]["Properties"]!["Attempt"]!);
    }

    [Fact]
    public void Jobs_take_turns_however_old_or_far_along_one_is()
    {
        using var server = new Server(Scratch["store"], ["--threads", "1", .. NoSpare]);
        var old = server.Submit(UnrulyPlugin.Study(quick: 5, held: 20));
        AwaitLog(server.Process, "Starting", times: 6);
        var hour = TimeSpan.FromHours(1).Ticks;
        Ask(Sqlite(), $"update qrtz_triggers set start_time = start_time - {hour}, next_fire_time = next_fire_time - {hour} returning 1");
        var fresh = server.Submit(UnrulyPlugin.Study(held: 20));

        Unruly.Release();

        AwaitLog(server.Process, "Starting", times: 12);
        Assert.Equal([fresh, old, fresh, old, fresh, old], Logged(server.Process, "Starting")[6..12].Select(JobOf));
    }

    [Fact]
    public void A_job_of_long_tasks_does_not_take_the_worker_that_a_job_of_short_ones_is_using()
    {
        using var server = new Server(Scratch["store"], ["--threads", "2", .. NoSpare]);
        var blocker = server.Submit(UnrulyPlugin.Study(held: 2));
        AwaitLog(server.Process, "Starting", times: 2);
        server.Submit(UnrulyPlugin.Study(held: 10));
        var brisk = server.Submit("{data: prices.csv, samples: [{name: moving, windows: {length: 300, step: 30}}], models: [chartist], estimators: [quick]}");

        server.Send(HttpMethod.Delete, $"jobs/{blocker}");

        Assert.InRange((int)server.AwaitEnd(brisk)["tasks"]!["done"]!, 5, 100);
    }

    [Fact]
    public void A_job_past_its_time_limit_ends_and_keeps_what_it_finished()
    {
        using var server = new Server(Scratch["store"], ["--threads", "1", "--job-timeout", "3600", .. NoSpare]);
        var id = server.Submit(UnrulyPlugin.Study(quick: 1, held: 5));
        AwaitLog(server.Process, "Starting", times: 2);

        Ask(Sqlite(), $"update ham_jobs set started = started - 3600000 returning 1");

        Assert.Contains("time limit of 3600 s with 1 of 7 tasks done", (string)server.AwaitEnd(id, "failed")["reason"]!);
        var results = ResultsFile.Parse(server.Results(id), "");
        Assert.False(results.Complete);
        Assert.Equal(FitStatus.Ok, results.Fits.Single().Status);
        AwaitLog(server.Process, "Stopped");
    }

    [Fact]
    public void Only_a_finished_job_can_be_deleted_and_nothing_of_it_stays()
    {
        using (var server = new Server(Scratch["store"], Plugins))
        {
            var finished = server.Submit(Server.SmallStudy);
            server.AwaitEnd(finished);
            var running = server.Submit(UnrulyPlugin.Study(quick: 1, held: 1));
            Command.WaitUntil(() => server.Done(running) > 0, "a task");

            Assert.Equal(HttpStatusCode.Conflict, server.Send(HttpMethod.Delete, $"jobs/{running}/record").Status);
            Assert.Equal(HttpStatusCode.Conflict, server.Send(HttpMethod.Delete, $"jobs/{finished}").Status);
            Assert.Equal(0, new Host.JobsDeleteCommand().Parse([finished, "--server", server.Url]).Invoke());
            Assert.Equal(HttpStatusCode.NotFound, server.Send(HttpMethod.Delete, $"jobs/{finished}/record").Status);
            Assert.Equal(HttpStatusCode.OK, server.Send(HttpMethod.Delete, $"jobs/{running}").Status);
            Assert.Equal(HttpStatusCode.NoContent, server.Send(HttpMethod.Delete, $"jobs/{running}/record").Status);
            Assert.Equal("[]", server.Send(HttpMethod.Get, "jobs").Body);
        }

        Assert.Equal(0, Ask(Sqlite(), $"select (select count(*) from ham_files) + (select count(*) from ham_tasks)"));
    }

    /// <summary>Reaches into a store behind its server's back, to see the queue or to make time pass.</summary>
    private static long? Ask(DbConnection connection, FormattableString query)
    {
        using (connection)
        {
            connection.Open();
            return new Sql(connection, null).Number(query).GetAwaiter().GetResult();
        }
    }

    private SqliteConnection Sqlite() => new($"Data Source={Scratch["store/ham.db"]};Pooling=false");

    /// <summary>Starts a second worker, and gives each of the two a task that does not end until released.</summary>
    private Command StartBothOn(Server server, Command first, Postgres database)
    {
        server.Submit(UnrulyPlugin.Study(held: 6));
        AwaitLog(first, "Starting");
        var second = Worker(database, NoSpare);
        AwaitLog(second, "Starting");
        return second;
    }
}
