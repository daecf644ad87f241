namespace Ham.Engine;

/// <summary>Tells apart the ways in which writing a file fails. .NET puts the system's error number in an exception's HResult.</summary>
internal static class DiskFault
{
    private const int NoSpace = 28, ReadOnlyFileSystem = 30;
    private const int WindowsDiskFull = unchecked((int)0x80070070), WindowsSharingViolation = unchecked((int)0x80070020);
    private static readonly int OverQuota = OperatingSystem.IsLinux() ? 122 : 69, WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Whether a write can have thrown this. One past the limit on a file's size throws as if an argument were wrong.</summary>
    public static bool Is(Exception exception) => exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static bool IsFull(Exception exception) =>
        exception is IOException && (exception.HResult is NoSpace or WindowsDiskFull || exception.HResult == OverQuota);

    public static bool IsReadOnly(Exception exception) => exception is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem };

    public static bool IsLocked(Exception exception) =>
        exception is IOException && (exception.HResult == WindowsSharingViolation || exception.HResult == WouldBlock);

    public static string Cause(Exception exception) => exception switch
    {
        _ when IsFull(exception) => "the disk is full.",
        UnauthorizedAccessException => "permission is denied.",
        _ when IsReadOnly(exception) => "the disk is read-only.",
        ArgumentOutOfRangeException => "it would pass the system's limit on the size of a file.",
        _ => exception.Message,
    };
}
