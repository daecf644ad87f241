namespace Ham.Tests;

public sealed class UnrulyTaskTests : ServiceTests
{
    [Fact]
    public void A_task_that_keeps_killing_its_worker_fails_and_the_rest_go_on()
    {
        var server = new Server(Scratch["store"], ["--threads", "2", .. Plugins]);
        try
        {
            var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [fatal, held, nls]}");
            AwaitLog(server.Process, "Starting", times: 2);
            for (var deaths = 0; deaths < Service.TaskExecution.MostAttempts; deaths++)
            {
                Unruly.AllowOneDeath();
                server.Process.Wait();
                server.Dispose();
                Unruly.Release();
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

        var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [stubborn, held, quick]}");

        Assert.Contains("time limit of 3 s", (string)server.AwaitEnd(id, "failed")["reason"]!);
        Assert.Equal([FitStatus.Failed, FitStatus.Failed, FitStatus.Ok], ResultsFile.Parse(server.Results(id), "").Fits.Select(fit => fit.Status));
        Assert.Contains("degraded", server.Send(HttpMethod.Get, "healthz").Body);
    }

    [Fact]
    public void A_small_job_does_not_wait_for_a_large_one()
    {
        using var server = new Server(Scratch["store"], ["--threads", "1", .. NoSpare]);
        var large = server.Submit(UnrulyPlugin.Study(held: 60));
        AwaitLog(server.Process, "Starting");
        var small = server.Submit(Server.SmallStudy);

        Unruly.Release();

        AwaitLog(server.Process, "Starting", times: 3);
        Assert.Equal([large, small, large], Logged(server.Process, "Starting").Take(3).Select(JobOf));
    }

    [Fact]
    public void After_an_upgrade_an_unfinished_job_starts_again_and_mixes_nothing()
    {
        string id;
        using (var old = new Server(Scratch["store"], ["--threads", "1", .. Plugins]))
        {
            id = old.Submit(UnrulyPlugin.Study(quick: 2, held: 4));
            Command.WaitUntil(() => old.Done(id) >= 2, "some tasks");
        }

        Unruly.Release();
        using var upgraded = new Server(Scratch["store"], Unruly.Flags(version: 2));

        upgraded.AwaitEnd(id);
        Assert.Equal([2, 2, 2, 2, 2, 2], ResultsFile.Parse(upgraded.Results(id), "").Fits.Select(fit => fit.Test!.Statistic));
    }
}
