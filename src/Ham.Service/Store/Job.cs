using System.Text.Json.Serialization;

namespace Ham.Service;

/// <summary>A job's tasks. <paramref name="Done"/> counts those that have ended, <paramref name="Failed"/> among them.</summary>
internal sealed record TaskCounts(int Total, int Done, int Failed);

/// <summary>A task that a worker is computing, with the share of it that is done, from 0 to 1.</summary>
internal sealed record RunningTask(string Title, double Share);

/// <summary>A job as the service reports it. Its state is queued, running, succeeded, failed or cancelled.</summary>
internal sealed record Job(string Id, string Title, string State, string? Reason, DateTimeOffset Created, DateTimeOffset? Finished, TaskCounts Tasks)
{
    public bool HasResults => State is "succeeded" or "failed" && Stage == Assembled;

    /// <summary>The name of its data file; null for a Monte Carlo study.</summary>
    public string? Data { get; init; }

    public IReadOnlyList<RunningTask> Running { get; init; } = [];

    public const int Assembled = 3;

    /// <summary>The build of Ham and its plugins that must compute every task.</summary>
    [JsonIgnore]
    public string Build { get; init; } = "";

    /// <summary>How many of its two rounds of tasks have been handed to the scheduler; <see cref="Assembled"/> once its results are stored.</summary>
    [JsonIgnore]
    public int Stage { get; init; }

    /// <summary>When a worker took its first task.</summary>
    [JsonIgnore]
    public DateTimeOffset? Started { get; init; }

    [JsonIgnore]
    public bool IsActive => State is "queued" or "running";
}

/// <summary>One of a job's files. Its role is study, data, joined or results, or else model: or series: before its name.</summary>
internal sealed record JobFile(string Role, string Name, byte[] Content)
{
    public const string StudyRole = "study";

    /// <summary>The name that the client gave it, which is not stored. <see cref="Name"/> is its safe form.</summary>
    public string SentName { get; init; } = Name;
}
