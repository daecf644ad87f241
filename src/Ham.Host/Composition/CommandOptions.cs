namespace Ham.Host;

/// <summary>What one run of a command is given: the flags that all commands share, and the signal to stop.</summary>
internal sealed record CommandOptions
{
    public IReadOnlyList<string> PluginPaths { get; init; } = [];

    public int Threads { get; init; } = 1;

    public bool Quiet { get; init; }

    public bool Verbose { get; init; }

    public bool Progress { get; init; }

    /// <summary>A service may outlive the files that it started from, as when Ham is updated under it.</summary>
    public bool IsService { get; init; }

    /// <summary>Where the result goes.</summary>
    public TextWriter Output { get; init; } = Console.Out;

    /// <summary>Where notes and warnings go; null for standard error.</summary>
    public TextWriter? Error { get; init; }

    /// <summary>Set where the process runs many commands.</summary>
    public KeptPlugins? KeptPlugins { get; init; }

    public CancellationToken Interruption { get; init; }
}
