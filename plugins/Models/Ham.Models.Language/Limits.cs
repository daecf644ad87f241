namespace Ham.Models.Language;

/// <summary>What keeps a small file from costing a great deal of time or memory.</summary>
internal static class Limits
{
    public const int Version = 1;
    public const int Bytes = 64 * 1024;
    public const int Nesting = 64;
    public const int Terms = 10_000;
    public const int Lag = 10_000;
    public const int Parameters = 100;
    public const int Observed = 100;
    public const int LoopEquations = 40;
    public const int Operations = 100_000;
    public const int Elements = 1_000_000;
    public const int IndexedParameters = 2_000;
    public const long ElementOperations = 100_000_000;
    public const long KeptElements = 100_000_000;

    /// <summary>The numbers that one particle of a model with long arrays may carry.</summary>
    public const int ParticleNumbers = 1_000;

    /// <summary>The numbers that one evaluation may keep: what the process's memory holds, and one array with its padding.</summary>
    public static long Workspace { get; } =
        Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(double), Array.MaxLength - (2 * SeriesMatrix.Alignment));
}
