using Microsoft.Extensions.Hosting;

namespace Ham.Service;

/// <summary>A refusal because the queue is full.</summary>
internal sealed class QueueFullException(string message) : Exception(message);

/// <summary>Accepts, cancels, adopts and retires jobs: all that a server does to them and a worker does not.</summary>
internal sealed class Intake(JobStore store, JobPlans plans, Dispatcher dispatcher, ServerOptions options, IHostApplicationLifetime lifetime, ILogger<Intake> logger) : BackgroundService
{
    /// <summary>One submission at a time, which bounds the memory that reading takes and makes the queue's limit exact.</summary>
    private readonly SemaphoreSlim turn = new(1);

    public async Task<string> Submit(JobFile studyFile, IReadOnlyList<JobFile> uploads, CancellationToken abandoned)
    {
        var id = Guid.CreateVersion7().ToString("N");
        StudyPlan plan;
        await turn.WaitAsync(abandoned);
        try
        {
            if (await store.CountActive() >= options.UnfinishedJobs)
            {
                throw new QueueFullException($"The queue holds its limit of {options.UnfinishedJobs:N0} unfinished jobs; try again later.");
            }

            var (study, files) = plans.Accept(studyFile, uploads);
            plan = plans.Create(study, files, options.TasksPerJob);
            if (plan.Tasks.Sum(task => (double)task.Searches) is var searches && searches > options.SearchesPerJob)
            {
                throw new HamException($"The study asks for {searches:N0} local searches, over this server's limit of {options.SearchesPerJob:N0}; use fewer starts, or split it.");
            }

            await store.Add(id, Names.Clip(study.Title ?? studyFile.Name), plans.Build, plan.Tasks.Count, files);
        }
        finally
        {
            turn.Release();
        }

        logger.LogInformation("Accepted job {JobId} with {Tasks} tasks", id, plan.Tasks.Count);
        await Launch(id, plans.Remember(id, plan));
        return id;
    }

    public async Task Cancel(Job job)
    {
        if (await store.End(job, "cancelled", null))
        {
            logger.LogInformation("Cancelled job {JobId}", job.Id);
            await dispatcher.Withdraw(job);
        }
    }

    public override void Dispose()
    {
        turn.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A server that cannot bind its port must not have touched the jobs of the one that holds it.
        using var starting = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, stoppingToken);
        await Task.Delay(Timeout.Infinite, starting.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        for (var adopted = false; !stoppingToken.IsCancellationRequested;)
        {
            try
            {
                await Tend(adopting: !adopted);
                adopted = true;
            }
            catch (Exception exception)
            {
                logger.LogWarning("Could not tend the store, and will try again: {Cause}", exception.Message);
            }

            await Task.Delay(TimeSpan.FromSeconds(5), stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A job is accepted once it is stored. If its tasks cannot be scheduled now, <see cref="Tend"/> does it later.</summary>
    private async Task Launch(string id, StudyPlan plan)
    {
        try
        {
            await dispatcher.Schedule((await store.Find(id))!, plan, 1);
        }
        catch (Exception exception) when (Outage.Is(exception))
        {
            logger.LogWarning("Job {JobId} is stored but not yet scheduled: {Cause}", id, exception.Message);
        }
    }

    private async Task Tend(bool adopting)
    {
        foreach (var job in await store.Active())
        {
            if (job.Build != plans.Build && adopting)
            {
                await Adopt(job);
            }
            else if (job.Build == plans.Build && job.Stage == 0 && (adopting || DateTimeOffset.UtcNow - job.Created > TimeSpan.FromSeconds(10)))
            {
                await Launch(job.Id, await plans.Of(job));
            }
        }

        if (options.Retention is { } retention && await store.RemoveFinishedBefore(DateTimeOffset.UtcNow - retention) is var removed and > 0)
        {
            logger.LogInformation("Removed {Count} jobs that finished over {Days} days ago", removed, retention.TotalDays);
        }
    }

    /// <summary>After an upgrade, an unfinished job starts again from its stored study, so that no result mixes two builds.</summary>
    private async Task Adopt(Job job)
    {
        logger.LogWarning("Job {JobId} was begun by another build of Ham or its plugins, and starts again", job.Id);
        await dispatcher.Withdraw(job);
        try
        {
            var plan = await plans.Of(job);
            await store.Restart(job, plans.Build, plan.Tasks.Count);
            await Launch(job.Id, plan);
        }
        catch (HamException exception)
        {
            await store.End(job, "failed", $"The server's plugins have changed, and the study no longer runs: {exception.Message}");
        }
    }
}
