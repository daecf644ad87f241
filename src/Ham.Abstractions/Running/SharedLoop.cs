using System.Runtime.ExceptionServices;

namespace Ham.Abstractions;

/// <summary>
/// A loop that recruits a helper whenever the budget has one. <see cref="Parallel"/> limits one loop at a time,
/// whereas here the last fit of a study picks up the cores that the finished fits have left.
/// </summary>
internal sealed class SharedLoop(int count, Action<int> body, ThreadBudget budget, CancellationToken cancellation)
{
    private readonly object gate = new();
    private int next = -1;
    private int helpers;
    private ExceptionDispatchInfo? failure;

    public void Run()
    {
        Work();
        lock (gate)
        {
            if (helpers > 0)
            {
                budget.Release();
                while (helpers > 0)
                {
                    Monitor.Wait(gate);
                }

                budget.Reclaim();
            }
        }

        failure?.Throw();
    }

    private void Work()
    {
        try
        {
            for (int index; Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;)
            {
                cancellation.ThrowIfCancellationRequested();
                if (index + 1 < count && budget.TryTake())
                {
                    Interlocked.Increment(ref helpers);

                    // Not the thread pool: a server's requests must never queue behind arithmetic.
                    new Thread(Help) { IsBackground = true }.Start();
                }

                body(index);
            }
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }

    private void Help()
    {
        Work();
        budget.Release();
        lock (gate)
        {
            Interlocked.Decrement(ref helpers);
            Monitor.Pulse(gate);
        }
    }
}
