namespace Ham.Data;

/// <summary>Limits far above real use, which keep a mistaken or hostile file from exhausting the machine.</summary>
internal static class Limits
{
    public const long FileBytes = 256L << 20;
    public const long UnpackedTableBytes = 512L << 20;
    public const int NestedArchives = 2;
    public const int Rows = 3_000_000;
    public const int Columns = 16_384;
    public const int CellLength = 32_767;
    public const int StudyBytes = 1 << 20;

    public static string Megabytes(long bytes) => $"{bytes / (double)(1 << 20):0.#} MB";
}
