namespace Ham.Data;

/// <summary>A setting for reading data, which is both a flag and a key under <c>data</c>.</summary>
internal sealed record DataKey(string Name, string ValueName, string Description, params string[] Choices);

/// <summary>Which file to read and how. Whatever is not set is worked out from the file.</summary>
internal sealed record DataSpec(string File)
{
    private const string Second = "second-";

    public static readonly DataKey[] Keys =
    [
        new("date", "COL", "The column of dates, or several as in year+month; '#3' means the third column"),
        new("price", "COL", "The column of prices, in levels"),
        new("dividend", "COL", "The column of dividends, from which the fundamental is derived; 'none' ignores it"),
        new("fundamental", "COL", "The column of the fundamental, in levels; 'none' ignores it"),
        new("dividend-file", "FILE", "A second file that holds the dividends, joined by date"),
        new("fundamental-file", "FILE", "A second file that holds the fundamental, joined by date"),
        new("resample", "FREQUENCY", "A lower frequency to convert to", "weekly", "monthly", "quarterly", "annual"),
        new("aggregate", "METHOD", "How resampling makes one value of a period (default last)", "last", "mean"),
        new("sheet", "NAME", "The sheet of a workbook"),
        new("date-format", "FORMAT", "Settles ambiguous dates: an order such as dd/mm/yyyy, or year.month, year.quarter, decimal-year, excel, r, stata or unix"),
        new("decimal", "MARK", "Settles ambiguous numbers such as 1,234", "point", "comma"),
        new("encoding", "NAME", "The encoding of a text file that is not Unicode, such as windows-1251"),
        new("second-sheet", "NAME", "The sheet of the second file"),
        new("second-date", "COL", "The column of dates in the second file"),
        new("second-date-format", "FORMAT", "The date format of the second file, if it differs"),
        new("second-decimal", "MARK", "The decimal mark of the second file, if it differs", "point", "comma"),
    ];

    private bool IsSecond { get; init; }

    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>The role that a second file supplies, if there is one.</summary>
    public string? JoinedRole => this["dividend-file"] is not null ? "dividend" : this["fundamental-file"] is not null ? "fundamental" : null;

    public string? JoinedFile => JoinedRole is null ? null : this[$"{JoinedRole}-file"];

    /// <summary>These settings as they apply to the second file, which has some of its own.</summary>
    public DataSpec ForSecondFile => this with { IsSecond = true };

    /// <summary>A second file shares the first one's formats unless it has its own, but never its sheet or columns.</summary>
    public string? this[string key] => Settings.GetValueOrDefault(KeyFor(key)) ?? (key is "decimal" or "date-format" ? Settings.GetValueOrDefault(key) : null);

    /// <summary>The flag that sets a key for the file being read.</summary>
    public string Flag(string key) => $"--{KeyFor(key)}";

    public static bool IsForSecondFile(string key) => key.StartsWith(Second, StringComparison.Ordinal);

    public DataSpec With(string key, string value) => this with { Settings = new Dictionary<string, string>(Settings) { [key] = value } };

    /// <summary>A copy with the path of each of its files changed.</summary>
    public DataSpec Relocate(Func<string, string> move) => (JoinedFile is null ? this : With($"{JoinedRole}-file", move(JoinedFile))) with { File = move(File) };

    private string KeyFor(string key) => IsSecond && Array.Exists(Keys, known => known.Name == Second + key) ? Second + key : key;
}
