namespace Ham.Data;

/// <summary>A fault in the data that matters only to a sample which spans <paramref name="First"/> to <paramref name="Last"/>.</summary>
/// <param name="Kind">gap, duplicate, date, fields, missing or value.</param>
/// <param name="Describe">Makes the message, which most faults of a large file never need.</param>
internal sealed record RowFault(string Kind, DateOnly First, DateOnly Last, Func<string> Describe);

/// <summary>One time series of a panel.</summary>
internal sealed record DataGroup(string Name, MarketData Data);

/// <summary>Dated series in levels, oldest first. A panel's columns are those of its groups end to end.</summary>
internal sealed record MarketData
{
    public required string Source { get; init; }

    public required Frequency Frequency { get; init; }

    /// <summary>The day itself for daily and weekly data, and otherwise the first day of the period.</summary>
    public required DateOnly[] Dates { get; init; }

    /// <summary>For fiscal years or quarters, the months from a row's date to its close: 6 for years that end in June.</summary>
    public int? MonthsToFiscalClose { get; init; }

    /// <summary>Empty where only systems read the data.</summary>
    public required double[] Price { get; init; }

    public bool HasPrice => Price.Length > 0;

    /// <summary>A panel's groups, in the order of their names; empty for a plain series.</summary>
    public IReadOnlyList<DataGroup> Groups { get; init; } = [];

    public bool IsPanel => Groups.Count > 0;

    public double[]? Dividend { get; init; }

    public double[]? Fundamental { get; init; }

    /// <summary>The further series, by the names that models know them by.</summary>
    public IReadOnlyDictionary<string, double[]> Series { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The column chosen for each role.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>All the columns that the file has.</summary>
    public IReadOnlyList<string> Header { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<RowFault> Faults { get; init; } = [];

    public int Length => Dates.Length;

    public string Summary => $"{Source}: {Frequency.Name()}, {Extent}{(IsPanel ? $", {Groups.Count:N0} {(Groups.Count == 1 ? "group" : "groups")}" : "")}; "
        + string.Join(", ", Columns.Select(column => $"{column.Key} '{column.Value}'"));

    public string Extent => $"{Frequency.Format(Dates.Min())} to {Frequency.Format(Dates.Max())}";

    /// <summary>The panel of these groups, with the first one's source and frequency.</summary>
    public static MarketData Stack(IReadOnlyList<DataGroup> groups)
    {
        T[] Join<T>(Func<MarketData, IEnumerable<T>?> column) => [.. groups.SelectMany(group => column(group.Data) ?? [])];
        var first = groups[0].Data;
        return first with
        {
            Groups = groups,
            Dates = Join(data => data.Dates),
            Price = Join(data => data.Price),
            Dividend = first.Dividend is null ? null : Join(data => data.Dividend),
            Fundamental = first.Fundamental is null ? null : Join(data => data.Fundamental),
            Series = first.Series.Keys.ToDictionary(name => name, name => Join(data => data.Series[name])),
            Faults = Join(data => data.Faults),
        };
    }

    public ITimeScale Time => TimeScale.Of(Frequency, Dates);

    public string DateAt(int row) => Frequency.Format(Dates[row]);

    /// <summary>What reading found to warn of, whatever rows a sample takes.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The warnings that belong on every fit of these rows.</summary>
    public IReadOnlyList<Warning> WarningsFor(int first, int last) => [.. Warnings, .. SuspectData.Within(this, first, last)];

    public IReadOnlyList<Warning> AllWarnings() => IsPanel
        ? [.. Warnings, .. GroupNames.Gather(Groups.SelectMany(group => group.Data.AllWarnings().Select(warning => (group.Name, warning))))]
        : WarningsFor(0, Length - 1);

    /// <summary>The first of the unbroken rows that lead up to <paramref name="row"/>.</summary>
    public int FirstSoundRow(int row)
    {
        // Rows are unsound together only if they hold the whole of a fault, so they may start just after its first date.
        var faults = Faults.Where(fault => fault.Last <= Dates[row]).ToList();
        if (faults.Count == 0)
        {
            return 0;
        }

        var latest = faults.Max(fault => fault.First);
        return Math.Min(row, Array.FindLastIndex(Dates, row, date => date <= latest) + 1);
    }

    /// <summary>The last of the unbroken rows that follow <paramref name="row"/>.</summary>
    public int LastSoundRow(int row)
    {
        var next = Faults.Where(fault => fault.Last > Dates[row]).Min(fault => (DateOnly?)fault.Last);
        return next is null ? Length - 1 : Array.FindLastIndex(Dates, date => date < next);
    }

    public void RequireSound(int first, int last)
    {
        var faults = Faults.Where(fault => fault.First >= Dates[first] && fault.Last <= Dates[last]).ToList();
        if (faults.Count > 0)
        {
            const int Shown = 5;
            var lines = faults.Take(Shown).Select(fault => fault.Describe()).ToList();
            lines.AddRange(faults.Count > Shown ? [$"{Source} has {faults.Count - Shown} more faults in these rows; 'ham data show' lists them."] : []);
            lines.Add($"Correct the file, or choose dates that leave these rows out (the rows used, with lags, are {DateAt(first)} to {DateAt(last)}).");
            throw new HamException(string.Join('\n', lines));
        }
    }
}
