namespace Ham.Data;

/// <summary>Limits far above real use, which keep a mistaken or hostile file from exhausting the machine.</summary>
internal static class Limits
{
    public const long FileBytes = 256L << 20;
    public const long UnpackedTableBytes = 512L << 20;
    public const int NestedArchives = 2;
    public const int Rows = 3_000_000;
    public const int Columns = 16_384;
    public const int Series = 100;

    /// <summary>Rows times the columns that are read, since many series may name one long column.</summary>
    public const int Values = 30_000_000;
    public const int CellLength = 32_767;
    public const int StudyBytes = 1 << 20;

    public static void RequireValues(string source, int rows, int columns)
    {
        if ((long)rows * columns > Values)
        {
            throw new HamException($"{source}: {columns} columns of these rows pass the limit of {Values:N0} values; read fewer series.");
        }
    }

    public static string Megabytes(long bytes) => $"{bytes / (double)(1 << 20):0.#} MB";
}
