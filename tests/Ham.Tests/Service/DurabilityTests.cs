namespace Ham.Tests;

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
        var (store, study) = (database?.Connection ?? Scratch["store"], UnrulyPlugin.Study(quick: 2, held: 6));
        string begun, fresh;
        using (var first = new Server(store, Plugins))
        {
            begun = first.Submit(study);
            Command.WaitUntil(() => first.Done(begun) >= 2, "some tasks");
            fresh = first.Submit(Server.SmallStudy);
            first.Process.Signal(signal);
            Assert.Equal(signal == "TERM" ? 0 : 137, first.Process.Wait().Status);
        }

        Unruly.Release();
        using var second = new Server(store, Plugins);

        second.AwaitEnd(fresh);
        Assert.Equal(9, (int)second.AwaitEnd(begun)["tasks"]!["done"]!);
        Assert.Equal(LocalResults(study, Plugins), second.Results(begun));
        Assert.InRange(Logged(second.Process, "Finished").Count(entry => JobOf(entry) == begun), 6, 7);
    }
}
