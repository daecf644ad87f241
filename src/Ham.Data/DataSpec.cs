namespace Ham.Data;

/// <summary>A setting for reading data, which is both a flag and a key under <c>data</c>.</summary>
internal sealed record DataKey(string Name, string ValueName, string Description, params string[] Choices);

/// <summary>Which file to read and how. Whatever is not set is worked out from the file.</summary>
internal sealed record DataSpec(string File)
{
    /// <summary>Separates the conditions of <c>where</c> within its one value.</summary>
    public const char ConditionSeparator = '\n';
    private const string Second = "second-";

    public static readonly DataKey[] Keys =
    [
        new("date", "COL", "The column of dates, or several as in year+month; '#3' means the third column"),
        new("price", "COL", "The column of prices, in levels"),
        new("returns", "COL", "A column of returns in place of prices; needs returns-unit"),
        new("returns-unit", "UNIT", "The unit of the returns", Returns.Units),
        new("where", "COL=VALUE", "Keeps those rows of a panel; may be repeated"),
        new("dividend", "COL", "The column of dividends, from which the fundamental is derived; 'none' ignores it"),
        new("fundamental", "COL", "The column of the fundamental, in levels; 'none' ignores it"),
        new("dividend-file", "FILE", "A second file that holds the dividends, joined by date"),
        new("fundamental-file", "FILE", "A second file that holds the fundamental, joined by date"),
        new("resample", "FREQUENCY", "A lower frequency to convert to", "daily", "weekly", "monthly", "quarterly", "annual"),
        new("aggregate", "METHOD", "How resampling makes one value of a period (default last)", "last", "mean", "first"),
        new("gaps", "RULE", "Whether a gap in the dates stops a fit (default) or is joined, as for a trading halt", "stop", "join"),
        new("time-zone", "NAME", "The zone whose dates the time stamps stand for, such as Europe/Berlin"),
        new("sheet", "NAME", "The sheet of a workbook"),
        new("date-format", "FORMAT", "Settles ambiguous dates: an order such as dd/mm/yyyy, or year.month, year.quarter, decimal-year, excel, r, stata, stata-month or unix"),
        new("decimal", "MARK", "Settles ambiguous numbers such as 1,234", "point", "comma"),
        new("encoding", "NAME", "The encoding of a text file that is not Unicode, such as windows-1251"),
        new("second-sheet", "NAME", "The sheet of the second file"),
        new("second-date", "COL", "The column of dates in the second file"),
        new("second-date-format", "FORMAT", "The date format of the second file, if it differs"),
        new("second-decimal", "MARK", "The decimal mark of the second file, if it differs", "point", "comma"),
    ];

    public bool IsSecond { get; private init; }

    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    public Aggregate Aggregate => Enum.Parse<Aggregate>(this["aggregate"] ?? "last", ignoreCase: true);

    public string ReturnsUnit => this["returns-unit"] ?? throw new HamException($"Returns need a unit: give {Returns.Advice}.");

    /// <summary>The conditions of <c>where</c>.</summary>
    public IEnumerable<(string Column, string Value)> Conditions =>
        (this["where"] ?? "").Split(ConditionSeparator).Select(ParseCondition).OfType<(string, string)>();

    /// <summary>The role that a second file supplies, if there is one.</summary>
    public string? JoinedRole => this["dividend-file"] is not null ? "dividend" : this["fundamental-file"] is not null ? "fundamental" : null;

    public string? JoinedFile => JoinedRole is null ? null : this[$"{JoinedRole}-file"];

    /// <summary>These settings as they apply to the second file, which has some of its own.</summary>
    public DataSpec ForSecondFile => this with { IsSecond = true };

    /// <summary>A second file shares the first one's formats unless it has its own, but never its sheet or columns.</summary>
    public string? this[string key] => Settings.GetValueOrDefault(KeyInForce(key));

    /// <summary>The flag that sets a key for the file being read.</summary>
    public string Flag(string key) => $"--{KeyFor(key)}";

    public static bool IsForSecondFile(string key) => key.StartsWith(Second, StringComparison.Ordinal);

    /// <summary>A key without the prefix that gives it to the second file.</summary>
    public static string ForEitherFile(string key) => IsForSecondFile(key) ? key[Second.Length..] : key;

    /// <summary>The two sides of COL=VALUE, or null if either is empty.</summary>
    public static (string Column, string Value)? ParseCondition(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] column, [_, ..] value] ? (column, value) : null;

    /// <summary>The key whose value applies to the file being read.</summary>
    public string KeyInForce(string key) => Settings.ContainsKey(KeyFor(key)) || !IsShared(key) ? KeyFor(key) : key;

    public DataSpec With(string key, string value) => this with { Settings = new Dictionary<string, string>(Settings) { [key] = value } };

    /// <summary>A copy with the path of each of its files changed.</summary>
    public DataSpec Relocate(Func<string, string> move) => (JoinedFile is null ? this : With($"{JoinedRole}-file", move(JoinedFile))) with { File = move(File) };

    private static bool IsShared(string key) => key is "decimal" or "date-format";

    private string KeyFor(string key) => IsSecond && Array.Exists(Keys, known => known.Name == Second + key) ? Second + key : key;
}
