using System.Diagnostics;

namespace Ham.Service;

/// <summary>
/// A worker's room for tasks: a slot for each thread, and a spare that opens while long tasks hold them all. No one knows a task's
/// length beforehand, so any job's next task may try the spare, and must leave it if it proves long too.
/// </summary>
internal sealed class Slots(WorkerOptions options) : IDisposable
{
    /// <summary>Tasks that turn over faster than this keep no one waiting, and an idle worker elsewhere has looked at the queue by then.</summary>
    private static readonly TimeSpan LongTask = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim free = new(options.Threads), door = new(1);
    private readonly TimeSpan spareTime = options.SpareTime;
    private long lastTaken = Stopwatch.GetTimestamp();
    private int firings, suspects, spareUsers;

    /// <summary>The turns that this worker is taking, each from before its task has a slot until after.</summary>
    public int Firings => Volatile.Read(ref firings);

    /// <summary>Whether Quartz has handed this worker a turn for every slot.</summary>
    public bool AllPromised => Firings >= options.Threads;

    /// <summary>The turns that Quartz may hand over now.</summary>
    public int Room => (options.Threads - Firings) switch
    {
        0 when SpareIsOpen => 1,
        var room => Math.Max(0, room),
    };

    private bool SpareIsOpen =>
        spareTime > TimeSpan.Zero && free.CurrentCount == 0 && suspects + spareUsers == 0 && Stopwatch.GetElapsedTime(lastTaken) > LongTask;

    public void CountFirings(int change) => Interlocked.Add(ref firings, change);

    /// <summary>
    /// Takes one slot, or with <paramref name="alone"/> all of them. A task that was running when a worker died may be the
    /// cause or a bystander; running it alone keeps a bystander from being blamed again.
    /// </summary>
    public async Task<Place> Take(bool alone, CancellationToken stopping)
    {
        var isSpare = SpareIsOpen;
        var place = new Place(this, alone, isSpare);
        if (isSpare)
        {
            return place;
        }

        try
        {
            await door.WaitAsync(stopping);
            try
            {
                for (; place.Held < (alone ? options.Threads : 1); place.Held++)
                {
                    await free.WaitAsync(stopping);
                    lastTaken = Stopwatch.GetTimestamp();
                }
            }
            finally
            {
                door.Release();
            }

            return place;
        }
        catch
        {
            place.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        free.Dispose();
        door.Dispose();
    }

    /// <summary>Where one task runs.</summary>
    internal sealed class Place : IDisposable
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly Slots slots;
        private readonly bool alone;
        private bool isSpare;

        public Place(Slots slots, bool alone, bool isSpare)
        {
            (this.slots, this.alone, this.isSpare, IsLost) = (slots, alone, isSpare, alone && isSpare);
            Interlocked.Add(ref slots.suspects, alone ? 1 : 0);
            Interlocked.Add(ref slots.spareUsers, isSpare ? 1 : 0);
        }

        public int Held { get; set; }

        /// <summary>The threads that the task may use: its own, and those that are idle.</summary>
        public int Threads => Math.Max(1, Held + slots.free.CurrentCount);

        /// <summary>Whether the task must go back to the queue, and wait for a slot.</summary>
        public bool IsLost { get; private set; }

        /// <summary>Moves a task from the spare to a slot if one is free, and says whether it may go on.</summary>
        public bool Keep()
        {
            if (isSpare && slots.free.Wait(0))
            {
                (isSpare, Held) = (false, 1);
                Interlocked.Decrement(ref slots.spareUsers);
            }

            IsLost = isSpare && clock.Elapsed > slots.spareTime;
            return !IsLost;
        }

        public void Dispose()
        {
            _ = Held > 0 ? slots.free.Release(Held) : 0;
            Interlocked.Add(ref slots.suspects, alone ? -1 : 0);
            Interlocked.Add(ref slots.spareUsers, isSpare ? -1 : 0);
        }
    }
}
