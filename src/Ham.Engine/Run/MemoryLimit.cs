namespace Ham.Engine;

/// <summary>The memory that this process may use, and the words for work that needs more.</summary>
internal static class MemoryLimit
{
    private const string Setting = "GCHeapHardLimit";

    /// <summary>The rest is for the system and for the runtime's own code.</summary>
    private const double ShareOfMachine = 0.9;

    /// <summary>Three quarters of a container's or a cgroup's limit, or what <c>DOTNET_GCHeapHardLimit</c> says, or else the machine's.</summary>
    public static long Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>.NET limits its heap only in a cgroup. Elsewhere the system would kill the process, and give no cause.</summary>
    public static void Enforce()
    {
        if (GC.GetConfigurationVariables().GetValueOrDefault(Setting) is null or 0L)
        {
            AppContext.SetData(Setting, (ulong)(ShareOfMachine * Bytes));
            GC.RefreshMemoryLimit();
        }
    }

    /// <summary>Whether memory ran out, however deep a library has wrapped that.</summary>
    public static bool IsCause(Exception? exception) => exception is not null && (exception is OutOfMemoryException || IsCause(exception.InnerException));

    public static string Explain() =>
        $"Memory ran out: Ham may use {Bytes / (double)(1 << 30):G3} GB here, for all that it runs at once. "
        + "Ask for fewer draws, particles, rows or --threads, or give it more memory.";
}
