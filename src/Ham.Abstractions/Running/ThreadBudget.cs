namespace Ham.Abstractions;

/// <summary>The threads that nested loops may still take.</summary>
internal sealed class ThreadBudget(int spare)
{
    public bool TryTake()
    {
        for (var seen = Volatile.Read(ref spare); seen > 0; seen = Volatile.Read(ref spare))
        {
            if (Interlocked.CompareExchange(ref spare, seen - 1, seen) == seen)
            {
                return true;
            }
        }

        return false;
    }

    public void Release() => Interlocked.Increment(ref spare);

    /// <summary>Takes back a thread that was lent during a wait; the count may dip below zero until a helper ends.</summary>
    public void Reclaim() => Interlocked.Decrement(ref spare);
}
