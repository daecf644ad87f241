namespace Ham.Service;

/// <summary>How one process works on tasks.</summary>
/// <param name="Threads">The tasks that it runs at once; 0 for a server that only takes requests.</param>
/// <param name="SpareTime">How long a task may run in the spare slot; zero for no spare.</param>
internal sealed record WorkerOptions(int Threads, TimeSpan TaskTimeLimit, TimeSpan SpareTime)
{
    public const int DefaultSeconds = 900, DefaultSpareSeconds = 10;
}

/// <summary>What a server accepts and keeps. A class, so that no generated ToString can ever print the token.</summary>
internal sealed class ServerOptions
{
    public const int DefaultUploadMegabytes = 32, DefaultTasks = 10_000, DefaultSearches = 1_000_000, DefaultQueue = 1000, DefaultPlanSeconds = 60;

    /// <summary>The most parts that an upload may have.</summary>
    public const int FormParts = 256;

    public string? Token { get; init; }

    public required long UploadBytes { get; init; }

    public required int TasksPerJob { get; init; }

    public required int SearchesPerJob { get; init; }

    public required int UnfinishedJobs { get; init; }

    /// <summary>How long a submission may take to be checked and planned.</summary>
    public required TimeSpan PlanTimeLimit { get; init; }

    /// <summary>How long a job may go on after its first task starts; null for ever.</summary>
    public TimeSpan? JobTimeLimit { get; init; }

    /// <summary>How long a finished job is kept; null for ever.</summary>
    public TimeSpan? Retention { get; init; }
}
