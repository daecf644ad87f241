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
        new("date", "COL", "The column of dates, or several as in year+month; '#3' means the third column, and 'none' numbers the rows"),
        new("price", "COL", "The column of prices, in levels"),
        new("returns", "COL", "A column of returns in place of prices; needs returns-unit"),
        new("returns-unit", "UNIT", "The unit of the returns", Returns.Units),
        new("where", "COL=VALUE", "Keeps those rows of a panel; may be repeated"),
        new("group", "COL", "The column that names a panel's groups, each of which is a time series of its own"),
        new("dividend", "COL", "The column of dividends, from which the fundamental is derived; 'none' ignores it"),
        new("fundamental", "COL", "The column of the fundamental, in levels; 'none' ignores it"),
        new("dividend-file", "FILE", "A second file that holds the dividends, joined by date"),
        new("fundamental-file", "FILE", "A second file that holds the fundamental, joined by date"),
        new("resample", "FREQUENCY", "A lower frequency to convert to", "daily", "weekly", "monthly", "quarterly", "annual"),
        new("aggregate", "METHOD", "How resampling makes one value of a period (default last)", "last", "mean", "first"),
        new("gaps", "RULE", "Whether a gap in the dates stops a fit (default) or is joined, as for a trading halt", "stop", "join"),
        new("time-zone", "NAME", "The zone whose dates the time stamps stand for, such as Europe/Berlin"),
        new("sheet", "NAME", "The sheet of a workbook"),
        new("date-format", "FORMAT", "Settles ambiguous dates: an order such as dd/mm/yyyy, or year.month, year.quarter, decimal-year, excel, r, stata, stata-month, unix or period"),
        new("decimal", "MARK", "Settles ambiguous numbers such as 1,234", "point", "comma"),
        new("encoding", "NAME", "The encoding of a text file that is not Unicode, such as windows-1251"),
        new("second-sheet", "NAME", "The sheet of the second file"),
        new("second-date", "COL", "The column of dates in the second file"),
        new("second-date-format", "FORMAT", "The date format of the second file, if it differs"),
        new("second-decimal", "MARK", "The decimal mark of the second file, if it differs", "point", "comma"),
    ];

    public bool IsSecond { get; private init; }

    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<SeriesSpec> Series { get; init; } = [];

    /// <summary>Whether a model reads the dividend, which is then read even beside a fundamental.</summary>
    public bool NeedsDividend { get; init; }

    /// <summary>False where only systems are fitted, and the file needs no price.</summary>
    public bool NeedsPrice { get; init; } = true;

    /// <summary>Whether it asks for more than one price: for a panel, or for the series of a system.</summary>
    public bool IsGeneral => !NeedsPrice || this["group"] is not null;

    /// <summary>The series whose own file is being read, if one is.</summary>
    public SeriesSpec? JoinedSeries { get; private init; }

    /// <summary>The series that the file being read holds.</summary>
    public IEnumerable<SeriesSpec> SeriesHere => JoinedSeries is { } only ? [only] : Series.Where(series => series.File is null && !IsSecond);

    /// <summary>The files that series are joined from, each once.</summary>
    public IEnumerable<string> SeriesFiles => Series.Select(series => series.File).OfType<string>().Distinct();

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
    public string? this[string key] => JoinedSeries?.Settings.GetValueOrDefault(key) ?? Settings.GetValueOrDefault(KeyInForce(key));

    /// <summary>These settings as they apply to a series' own file, which is a second file with settings of its own.</summary>
    public DataSpec ForFileOf(SeriesSpec series) => this with
    {
        IsSecond = true,
        JoinedSeries = series,
        Settings = Settings.Where(setting => !IsForSecondFile(setting.Key)).ToDictionary(),
    };

    /// <summary>This with each series that it does not map taken from the column of that name; the same instance if it maps all.</summary>
    public DataSpec Needing(IEnumerable<string> seriesNames)
    {
        var unmapped = seriesNames.Except(Series.Select(series => series.Name)).ToList();
        return unmapped.Count == 0 ? this : this with { Series = [.. Series, .. unmapped.Select(name => new SeriesSpec(name))] };
    }

    /// <summary>This with what the models read under their default options.</summary>
    public DataSpec For(IEnumerable<IModel> models) => For(models.Select(model => (model, ModelParts.Of(model))), []);

    /// <summary>This with the price, the series and the dividend that the models read; the same instance if that changes nothing.</summary>
    /// <param name="benchmarks">Models that are fitted only where the data serve them, and so cannot ask for a price.</param>
    public DataSpec For(IEnumerable<(IModel Model, ModelParts Parts)> models, IEnumerable<IModel> benchmarks)
    {
        var own = models.ToList();
        var needsPrice = own.Count == 0 || own.Exists(one => one.Parts.IsMarket);
        var all = own.Select(one => one.Model).Concat(needsPrice ? benchmarks : []).ToList();
        var spec = Needing(all.SelectMany(model => model.SeriesNames)).Observing([.. own.SelectMany(one => one.Parts.Observed)]);
        spec = needsPrice ? spec : spec with { NeedsPrice = false };
        return !NeedsDividend && all.Exists(model => model.NeedsDividend) ? spec with { NeedsDividend = true } : spec;
    }

    /// <summary>This with those series read as a system's; the same instance if there are none.</summary>
    public DataSpec Observing(IReadOnlyList<string> names) => names.Count == 0
        ? this
        : this with { Series = [.. Needing(names).Series.Select(series => series with { IsObserved = names.Contains(series.Name) })] };

    public bool IsObserved(string role) => Series.Any(series => series.IsObserved && series.Role == role);

    /// <summary>The flag that sets a key for the file being read.</summary>
    public string Flag(string key) => IsSeriesKey(key) ? $"'{key}:' under {Names.Clip(JoinedSeries!.Role)} in a study" : $"--{KeyFor(key)}";

    /// <summary>The flag and the study's key that set a key for the file being read.</summary>
    public string FlagOrKey(string key) => IsSeriesKey(key) ? Flag(key) : $"{Flag(key)}, or '{KeyFor(key)}:' under data in a study";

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
    public DataSpec Relocate(Func<string, string> move)
    {
        var moved = JoinedFile is null ? this : With($"{JoinedRole}-file", move(JoinedFile));
        return moved with
        {
            File = move(File),
            Series = [.. Series.Select(series => series.File is null ? series : series with { File = move(series.File) })],
        };
    }

    private bool IsSeriesKey(string key) => JoinedSeries is not null && Array.Exists(SeriesSpec.FileKeys, known => known.Name == key);

    private static bool IsShared(string key) => key is "decimal" or "date-format";

    private string KeyFor(string key) => IsSecond && Array.Exists(Keys, known => known.Name == Second + key) ? Second + key : key;
}
