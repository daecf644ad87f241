namespace Ham.Engine;

/// <summary>What a task leaves behind. It survives a round trip through JSON unchanged.</summary>
internal sealed record TaskOutput
{
    public int FormatVersion { get; init; } = StudyResults.CurrentVersion;

    public FitResult? Fit { get; init; }

    public DiagnosticResult? Diagnostic { get; init; }

    public RankingResult? Ranking { get; init; }

    public IReadOnlyList<Replication>? Replications { get; init; }

    /// <summary>Why the task failed; null if it did not.</summary>
    public string? Failure { get; init; }
}

/// <summary>A piece of a study that gives the same output wherever and however often it runs.</summary>
internal abstract class StudyTask
{
    /// <summary>Unique within the study.</summary>
    public abstract string Id { get; }

    public abstract string Title { get; }

    /// <summary>Why the task cannot work, known before anything runs; null if it may.</summary>
    public string? Refusal { get; protected set; }

    /// <summary>The local searches that it asks an estimator for: a measure of its size that is known beforehand.</summary>
    public virtual long Searches => 0;

    /// <summary>The tasks whose outputs this one reads. They need none themselves.</summary>
    public virtual IReadOnlyList<StudyTask> Needs => [];

    /// <summary>Runs the task. Whatever a plugin throws becomes a failed output, so that the other tasks go on.</summary>
    public TaskOutput Run(IReadOnlyDictionary<string, TaskOutput> finished, WorkContext context, Action<Exception>? onError = null)
    {
        try
        {
            return Compute(finished, context);
        }
        catch (Exception exception) when (!context.Cancellation.IsCancellationRequested)
        {
            onError?.Invoke(exception);
            return Fail(Describe(exception));
        }
    }

    public abstract TaskOutput Fail(string reason);

    public static string Describe(Exception exception) => exception switch
    {
        _ when MemoryLimit.IsCause(exception) => MemoryLimit.Explain(),
        HamException => exception.Message,
        _ => $"A plugin threw {exception.GetType().Name}: {exception.Message}",
    };

    protected static string? AskRefusal(Func<string?> ask)
    {
        try
        {
            return ask();
        }
        catch (Exception exception)
        {
            // A plugin's own fault is no mistake of the user's: the task will meet it again and fail.
            return exception is HamException ? exception.Message.TrimEnd('.') : null;
        }
    }

    protected static string MakeId(params string[] parts) => string.Join('/', parts.Select(Uri.EscapeDataString));

    protected abstract TaskOutput Compute(IReadOnlyDictionary<string, TaskOutput> finished, WorkContext context);
}
