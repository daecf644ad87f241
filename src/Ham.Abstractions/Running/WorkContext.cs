namespace Ham.Abstractions;

/// <summary>A task's randomness, its share of the threads, and its signal to stop.</summary>
public sealed class WorkContext
{
    private readonly SeededRandom root;
    private readonly ThreadBudget budget;

    /// <summary>Creates a context whose loops, however they nest, use at most <paramref name="threads"/> threads.</summary>
    public WorkContext(long seed, int threads, CancellationToken cancellation)
        : this(new SeededRandom(seed), new ThreadBudget(threads - 1), cancellation)
    {
    }

    private WorkContext(SeededRandom root, ThreadBudget budget, CancellationToken cancellation) =>
        (this.root, this.budget, Cancellation) = (root, budget, cancellation);

    /// <summary>Signals that the work should stop. Check it at least every few tenths of a second.</summary>
    public CancellationToken Cancellation { get; }

    private Action<double>? OnProgress { get; init; }

    /// <summary>The same context, whose <see cref="Report"/> goes to <paramref name="listener"/>. Its parts report to no one.</summary>
    public WorkContext Watched(Action<double> listener) => new(root, budget, Cancellation) { OnProgress = listener };

    /// <summary>Tells whoever watches what share of the work is done, from 0 to 1.</summary>
    public void Report(double share) => OnProgress?.Invoke(share);

    /// <summary>A fresh stream that depends only on the seed, the task and <paramref name="purpose"/>.</summary>
    public SeededRandom Random(string purpose) => root.Derive(purpose);

    /// <summary>The context of one part of the task, with random streams of its own.</summary>
    public WorkContext Part(string name) => new(root.Derive(name), budget, Cancellation);

    /// <summary>
    /// Runs <paramref name="body"/> for 0 to <paramref name="count"/> - 1 on whichever threads are free.
    /// Store each result by its index, so that it does not depend on the order.
    /// </summary>
    public void For(int count, Action<int> body) => new SharedLoop(count, body, budget, Cancellation).Run();
}
