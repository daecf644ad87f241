namespace Ham.Tests;

public sealed class SpareSlotTests : ServiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_small_job_ends_while_long_fits_hold_every_thread_and_show_their_progress(bool onPostgres)
    {
        using var database = onPostgres ? StartPostgres() : null;
        using var server = new Server(database?.Connection ?? Scratch["store"], ["--threads", "2", .. Plugins]);
        var large = server.Submit(UnrulyPlugin.Study(held: 5));
        AwaitLog(server.Process, "Starting", times: 2);

        server.AwaitEnd(server.Submit(UnrulyPlugin.Study(quick: 2)));

        Assert.Equal(2, Logged(server.Process, "Starting").Count(entry => JobOf(entry) == large));
        Command.WaitUntil(() => server.Job(large)["running"]!.AsArray().Count(task => (double)task!["share"]! == 0.25) == 2, "the progress");
        Assert.Contains(": 25%.", Command.Ham("jobs", "status", large, "--server", server.Url).Expect(0).Output);
        Unruly.Release();
        Assert.Empty(server.AwaitEnd(large)["running"]!.AsArray());
    }

    [Fact]
    public void A_long_task_leaves_the_spare_slot_and_later_runs_as_a_first_attempt()
    {
        using var server = new Server(Scratch["store"], ["--threads", "1", "--spare-time", "2", .. Plugins]);
        var first = server.Submit(UnrulyPlugin.Study(held: 1));
        AwaitLog(server.Process, "Starting");
        var second = server.Submit(UnrulyPlugin.Study(held: 2));
        AwaitLog(server.Process, "Handed back");

        server.AwaitEnd(server.Submit("{data: prices.csv, models: [chartist], estimators: [quick]}"));

        Unruly.Release();
        server.AwaitEnd(first);
        server.AwaitEnd(second);
        Assert.All(Logged(server.Process, "Starting"), entry => Assert.Equal(1, (int)entry["Properties"]!["Attempt"]!));
    }
}
