namespace Ham.Data;

/// <summary>A further series: a column that models read by name, as it is.</summary>
/// <param name="Column">Null for the column that has the series' name, or for the only column of numbers in <paramref name="File"/>.</param>
/// <param name="File">A file to join by date; null for the data file itself.</param>
internal sealed record SeriesSpec(string Name, string? Column = null, string? File = null)
{
    private const string RolePrefix = "series ";

    /// <summary>The settings that a series' own file may have.</summary>
    public static readonly DataKey[] FileKeys = Array.FindAll(DataSpec.Keys, key => key.Name is "date" or "sheet" or "date-format" or "decimal");

    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether a system explains it, so that an empty cell is a missing observation and no fault.</summary>
    public bool IsObserved { get; init; }

    /// <summary>What tables and messages call it. The prefix keeps it apart from the price and the other roles.</summary>
    public string Role => RolePrefix + Name;

    public static bool IsRole(string role) => role.StartsWith(RolePrefix, StringComparison.Ordinal);
}
