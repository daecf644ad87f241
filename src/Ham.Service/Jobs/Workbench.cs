namespace Ham.Service;

/// <summary>Computes tasks on threads of their own, within the time limit, and keeps a suspect task apart from the others.</summary>
internal sealed class Workbench(WorkerOptions options, ILogger<Workbench> logger) : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250), Grace = TimeSpan.FromSeconds(1);
    private readonly SemaphoreSlim slots = new(options.Threads), door = new(1);
    private int abandoned;

    /// <summary>Threads still held by plugins that ignored the signal to stop. Only a restart frees them.</summary>
    public int Abandoned => abandoned;

    /// <summary>
    /// Runs <paramref name="work"/> in one slot, or with <paramref name="alone"/> in all of them. A task that was running
    /// when a worker died may be the cause or a bystander; running it alone keeps a bystander from being blamed again.
    /// </summary>
    public async Task<T> InSlot<T>(bool alone, Func<int, Task<T>> work, CancellationToken stopping)
    {
        var held = 0;
        try
        {
            await door.WaitAsync(stopping);
            try
            {
                for (; held < (alone ? options.Threads : 1); held++)
                {
                    await slots.WaitAsync(stopping);
                }
            }
            finally
            {
                door.Release();
            }

            return await work(held + slots.CurrentCount);
        }
        finally
        {
            _ = held > 0 ? slots.Release(held) : 0;
        }
    }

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

    public void Dispose()
    {
        slots.Dispose();
        door.Dispose();
    }

    private static async Task<bool> Ends(Task work, TimeSpan within)
    {
        await work.WaitAsync(within).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }
}
