using Quartz.Extensibility;

namespace Ham.Service;

/// <summary>Tells Quartz how many turns this worker can take: one for each free slot, or one more while the spare is open.</summary>
internal sealed class FiringPool(WorkerOptions options, Slots slots) : IThreadPool, IDisposable
{
    /// <summary>The spare opens with the passing of time, which nothing signals.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    private readonly SemaphoreSlim ended = new(0);
    private volatile bool closed;

    public int PoolSize => Math.Max(1, options.Threads);

    public ValueTask Initialize(CancellationToken cancellationToken = default) => ValueTask.CompletedTask;

    /// <summary>Quartz asks again after an answer of none.</summary>
    public async ValueTask<int> WaitForAvailableThreads(CancellationToken cancellationToken = default)
    {
        if (slots.Room == 0)
        {
            await AwaitAnEnd(cancellationToken);
        }

        return slots.Room;
    }

    public ValueTask<bool> TryRun(Func<ValueTask> action, CancellationToken cancellationToken = default)
    {
        if (closed)
        {
            return new(false);
        }

        slots.CountFirings(1);
        _ = Task.Run(() => Fire(action), CancellationToken.None);
        return new(true);
    }

    public async ValueTask Shutdown(bool waitForJobsToComplete = true, CancellationToken cancellationToken = default) =>
        await Drain(waitForJobsToComplete ? cancellationToken : new CancellationToken(canceled: true));

    public async ValueTask<bool> Drain(CancellationToken cancellationToken = default)
    {
        closed = true;
        while (slots.Firings > 0 && !cancellationToken.IsCancellationRequested)
        {
            await AwaitAnEnd(cancellationToken);
        }

        return slots.Firings == 0;
    }

    public void Dispose() => ended.Dispose();

    private async Task AwaitAnEnd(CancellationToken cancellation) =>
        await ((Task)ended.WaitAsync(Poll, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task Fire(Func<ValueTask> action)
    {
        try
        {
            await action();
        }
        finally
        {
            slots.CountFirings(-1);
            _ = ended.CurrentCount == 0 ? ended.Release() : 0;
        }
    }
}
