namespace Ham.Data;

/// <summary>Which file to read and how. Whatever is null is worked out from the file.</summary>
internal sealed record DataSpec(string File)
{
    public string? Date { get; init; }

    public string? Price { get; init; }

    public string? Dividend { get; init; }

    public string? Fundamental { get; init; }
}
