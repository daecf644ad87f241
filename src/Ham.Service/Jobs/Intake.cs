namespace Ham.Service;

/// <summary>A refusal because the server has too much to do.</summary>
internal sealed class QueueFullException(string message) : Exception(message);

/// <summary>Accepts, cancels and deletes jobs.</summary>
internal sealed class Intake(JobStore store, JobPlans plans, Planning planning, Dispatcher dispatcher, ServerOptions options, ILogger<Intake> logger)
    : IDisposable
{
    /// <summary>Counting the queue and joining it are one step, which makes its limit exact.</summary>
    private readonly SemaphoreSlim door = new(1);

    /// <summary>Whether a full or read-only disk has refused a submission, and none has been accepted since.</summary>
    public bool CannotStore { get; private set; }

    public async Task<string> Submit(Submission submission, CancellationToken abandoned)
    {
        await CheckRoom();
        var (plan, files) = await planning.Plan(submission, abandoned);
        var id = Guid.CreateVersion7().ToString("N");
        await door.WaitAsync(abandoned);
        try
        {
            await CheckRoom();
            await store.Add(id, Names.Clip(plan.Study.Title ?? submission.Study.Name), plans.Build, plan.Tasks.Count, files);
        }
        finally
        {
            door.Release();
        }

        CannotStore = false;
        logger.LogInformation("Accepted job {JobId} with {Tasks} tasks", id, plan.Tasks.Count);
        plans.Remember(id, plan);
        await Launch(id);
        return id;
    }

    public void NoteStorageFault() => CannotStore = true;

    public async Task Cancel(Job job)
    {
        if (await store.End(job, "cancelled", null))
        {
            logger.LogInformation("Cancelled job {JobId}", job.Id);
            await dispatcher.Withdraw(job);
        }
    }

    /// <summary>Removes a finished job with its inputs and results. False if it is unfinished.</summary>
    public async Task<bool> Delete(Job job)
    {
        if (job.IsActive)
        {
            return false;
        }

        await store.RemoveFinished(job);
        logger.LogInformation("Deleted job {JobId}", job.Id);
        return true;
    }

    public void Dispose() => door.Dispose();

    private async Task CheckRoom()
    {
        if (await store.CountActive() >= options.UnfinishedJobs)
        {
            throw new QueueFullException($"The queue holds its limit of {options.UnfinishedJobs:N0} unfinished jobs; try again later.");
        }
    }

    /// <summary>A job is accepted once it is stored. If it cannot be queued now, the <see cref="Caretaker"/> does it later.</summary>
    private async Task Launch(string id)
    {
        try
        {
            if (await store.Find(id) is { } job)
            {
                await dispatcher.Open(job, round: 1);
            }
        }
        catch (Exception exception) when (Outage.Is(exception))
        {
            logger.LogWarning("Job {JobId} is stored but not yet scheduled: {Cause}", id, exception.Message);
        }
        catch (Exception exception) when (StoreRefusal.Behind(exception) is { } refusal)
        {
            logger.LogError("Job {JobId} cannot be scheduled: {Cause}", id, refusal.Message);
            await store.End((await store.Find(id))!, "failed", $"The job could not be scheduled. {refusal.Message}");
        }
    }
}
