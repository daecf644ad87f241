namespace Ham.Service;

/// <summary>Computes tasks on threads of their own, within the time limit.</summary>
internal sealed class Workbench(WorkerOptions options, ILogger<Workbench> logger)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250), Grace = TimeSpan.FromSeconds(1);
    private int abandoned;

    /// <summary>Threads still held by plugins that ignored the signal to stop. Only a restart frees them.</summary>
    public int Abandoned => abandoned;

    /// <summary>The task's output, a failure if it passes the time limit, or null once <paramref name="isWanted"/> says no.</summary>
    public async Task<TaskOutput?> Compute(StudyTask task, Func<CancellationToken, TaskOutput> run, Func<Task<bool>> isWanted, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var (token, clock) = (stop.Token, System.Diagnostics.Stopwatch.StartNew());
        var work = Task.Factory.StartNew(() => run(token), CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);
        var wanted = true;
        while (!await Ends(work, Poll) && !stopping.IsCancellationRequested && clock.Elapsed < options.TaskTimeLimit && (wanted = await isWanted()))
        {
        }

        if (work.IsCompletedSuccessfully)
        {
            return await work;
        }

        var failure = work.IsCompleted ? StudyTask.Describe(work.Exception!.InnerException!) : $"The task passed the time limit of {options.TaskTimeLimit.TotalSeconds} s.";
        await stop.CancelAsync();
        if (!await Ends(work, Grace))
        {
            Interlocked.Increment(ref abandoned);
            _ = work.ContinueWith(_ => Interlocked.Decrement(ref abandoned), TaskScheduler.Default);
            logger.LogError("A plugin ignores the signal to stop {Task}; its thread is lost until this process restarts", task.Title);
        }

        stopping.ThrowIfCancellationRequested();
        return wanted ? task.Fail(failure) : null;
    }

    private static async Task<bool> Ends(Task work, TimeSpan within)
    {
        await work.WaitAsync(within).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }
}
