using Microsoft.Extensions.Hosting;

namespace Ham.Service;

/// <summary>What a server does to jobs unasked: it adopts another build's, launches stranded ones, ends overdue ones and retires old ones.</summary>
internal sealed class Caretaker(
    JobStore store, JobPlans plans, Dispatcher dispatcher, ServerOptions options, IHostApplicationLifetime lifetime, ILogger<Caretaker> logger)
    : BackgroundService
{
    /// <summary>A stored job that has no turn after this long is no longer being launched by the request that brought it.</summary>
    private static readonly TimeSpan Stranded = TimeSpan.FromSeconds(10);

    private TimeSpan Interval => TimeSpan.FromSeconds(options.JobTimeLimit is null ? 5 : 1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A server that cannot bind its port must not have touched the jobs of the one that holds it.
        using var starting = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, stoppingToken);
        await Task.Delay(Timeout.Infinite, starting.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        for (var adopted = false; !stoppingToken.IsCancellationRequested;)
        {
            try
            {
                await Retire();
                await Tend(adopting: !adopted, stoppingToken);
                adopted = true;
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                logger.LogWarning("Could not tend the store, and will try again: {Cause}", exception.Message);
            }

            await Task.Delay(Interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Retire()
    {
        if (options.Retention is { } retention && await store.RemoveFinishedBefore(DateTimeOffset.UtcNow - retention) is var removed and > 0)
        {
            logger.LogInformation("Removed {Count} jobs that finished over {Days} days ago", removed, retention.TotalDays);
        }
    }

    private async Task Tend(bool adopting, CancellationToken stopping)
    {
        foreach (var job in await store.Active())
        {
            var now = DateTimeOffset.UtcNow;
            if (job.Build != plans.Build)
            {
                await (adopting ? Adopt(job, stopping) : Task.CompletedTask);
            }
            else if (options.JobTimeLimit is { } limit && now - job.Started > limit)
            {
                await EndOverdue(job, limit, stopping);
            }
            else if (job.Stage == 0 && (adopting || now - job.Created > Stranded))
            {
                await dispatcher.Open(job, round: 1);
            }
        }
    }

    /// <summary>After an upgrade, an unfinished job starts again from its stored study, so that no result mixes two builds.</summary>
    private async Task Adopt(Job job, CancellationToken stopping)
    {
        logger.LogWarning("Job {JobId} was begun by another build of Ham or its plugins, and starts again", job.Id);
        await dispatcher.Withdraw(job);
        try
        {
            var plan = await plans.Of(job, stopping);
            await store.Restart(job, plans.Build, plan.Tasks.Count);
            await dispatcher.Open(job with { Build = plans.Build }, round: 1);
        }
        catch (HamException exception)
        {
            await store.End(job, "failed", $"The server's plugins have changed, and the study no longer runs: {exception.Message}");
        }
    }

    /// <summary>The tasks that finished in time are kept, as those of an interrupted <c>ham run</c> are.</summary>
    private async Task EndOverdue(Job job, TimeSpan limit, CancellationToken stopping)
    {
        var outputs = await store.Outputs(job, 0, job.Tasks.Total);
        if (outputs.Count == job.Tasks.Total)
        {
            // A worker is assembling its results.
            return;
        }

        var reason = $"The job passed the time limit of {limit.TotalSeconds} s with {outputs.Count} of {job.Tasks.Total} tasks done.";
        byte[]? results = null;
        if (outputs.Count > 0)
        {
            var plan = await plans.Of(job, stopping);
            results = ResultsFile.ToBytes(plan.Assemble(JobPlans.ById(plan, outputs)));
            reason += " The results hold those.";
        }

        if (await store.End(job, "failed", reason, results))
        {
            logger.LogWarning("Job {JobId} passed its time limit", job.Id);
            await dispatcher.Withdraw(job);
        }
    }
}
