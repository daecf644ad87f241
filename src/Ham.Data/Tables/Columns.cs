namespace Ham.Data;

/// <summary>The columns to read. Dates take one column, or several for a year, a month or quarter, and a day; with none, the rows are numbered.</summary>
internal sealed record ColumnChoice(int[] Date, bool IsQuarter, Dictionary<string, int> Values)
{
    /// <summary>Each value column that stands beside a further column of dates, which must then agree with the first.</summary>
    public (int Date, int Value)[] OtherDates { get; init; } = [];

    /// <summary>Whether time is in whole numbers that are no dates.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>The column that names a panel's groups.</summary>
    public int? Group { get; init; }

    /// <summary>A column that holds the time of day apart from the date.</summary>
    public int? Time { get; init; }
}

/// <summary>Looks up a table's columns by name, and refuses to guess between real candidates.</summary>
internal sealed class Columns(Layout layout, DataSpec spec, string source)
{
    public string[] Header => layout.Header;

    public string[] Keys { get; } = ColumnNames.Keys(layout.Header);

    public string Listing => $"The columns are: {string.Join(", ", Header.Take(30).Select(Names.Clip))}.";

    /// <summary>The column that the user named for a role; null if they named none, or said <c>none</c>.</summary>
    public int? Asked(string role) => spec[role] is not { } name ? null
        : Matches(name) is var matches && (matches.Count > 0 || (role is "dividend" or "fundamental" && Names.Fold(name) == "none")) ? One(role, matches)
        : throw new HamException($"{source} has no column '{Names.Clip(name)}' for the {role}. {Names.Suggest(name, Header)}");

    /// <summary>The column of a panel's groups. A second file need not have it.</summary>
    public int? Group => spec.IsSecond && spec["group"] is { } name && Matches(name).Count == 0 ? null : Asked("group");

    public List<int> Matches(string name) =>
        name is ['#', .. var digits] && int.TryParse(digits, out var place) && place >= 1 && place <= Header.Length ? [place - 1]
        : Where(j => Header[j] == name) is [_] exact ? exact
        : Where(j => Names.Fold(Header[j]) == Names.Fold(name)) is [_, ..] folded ? folded
        : Where(j => Keys[j] == Names.Fold(name));

    public int? One(string role, List<int> candidates, string advice = "") => candidates switch
    {
        [] => null,
        [var only] => only,
        _ => throw new HamException(
            $"{source}: the {role} could be any of {string.Join(", ", candidates.Take(20).Select(j => $"'{Header[j]}'"))}. Choose with {spec.FlagOrKey(role)}.{advice}"),
    };

    public List<int> Where(Func<int, bool> test) => [.. Enumerable.Range(0, Header.Length).Where(test)];
}
