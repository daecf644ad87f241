namespace Ham.Data;

/// <summary>Puts raw columns in date order, trims their ends, and records each fault under its date.</summary>
internal sealed class TableBuilder(RawColumns raw, DataSpec spec, string source, ReadLog log)
{
    private readonly List<RowFault> faults = [];
    private readonly List<string> notes = log.Notes;
    private readonly NamedColumn[] series = [.. raw.Columns.Keys.Select(role => new NamedColumn(role, raw.Columns[role]))];
    private readonly string? dateFormat = spec["date-format"];
    private int[] days = [];
    private Frequency frequency;
    private RowFaults checks = null!;
    private bool wasShuffled;

    private string Advice => dateFormat is null ? $", or set {raw.Dates.FormatFlag}" : $"; the format '{Names.Clip(dateFormat)}' does not help";

    private bool IsNumbered => raw.IsNumbered || (spec.IsGeneral && dateFormat is null && raw.Dates.PassesAThousand);

    private bool JoinsGaps => spec["gaps"] == "join" && !spec.IsSecond;

    /// <param name="onRepeats">Called if rows share a time stamp, with whether others differ within a day.</param>
    public DatedTable Build(Action<bool> onRepeats)
    {
        SettleDays();
        var order = InDateOrder();
        var hasBars = HasSameDay(order, sameTime: false);
        if (HasSameDay(order, sameTime: true))
        {
            onRepeats(hasBars);
            if (!IsNumbered)
            {
                MixedPeriods.Refuse(raw.Dates, days, raw.Rows, source);
            }
        }

        frequency = FrequencyOf([.. order.Select(i => days[i])]);
        checks = new RowFaults(raw, days, frequency, source);
        SetAsideUndated();
        return Assemble(order, hasBars);
    }

    /// <summary>One group of a panel, from its rows in date order.</summary>
    public DatedTable BuildGroup(List<int> order, int[] panelDays, Frequency panelFrequency)
    {
        (days, frequency) = (panelDays, panelFrequency);
        checks = new RowFaults(raw, days, frequency, source);

        // A panel's rows may come in any order, which then cannot say which of them ends a day.
        wasShuffled = true;
        return Assemble(order, HasSameDay(order, sameTime: false));
    }

    /// <summary>Each row's day number, or -1 where it has no date.</summary>
    public int[] SettleDays()
    {
        var isNumbered = IsNumbered;
        days = isNumbered ? raw.Dates.AsPeriods() : raw.Dates.Settle(dateFormat, notes);
        if (raw.Dates.UsedFormat || dateFormat == DateReading.Period)
        {
            log.Use(spec, "date-format");
        }

        if (!isNumbered)
        {
            LocalDates.Settle(days, raw.Dates, spec, source, log);
        }

        return days;
    }

    public Frequency FrequencyOf(int[] sortedDays) => IsNumbered ? Frequency.Numbered : Spacing.Infer(sortedDays, out var step) ?? throw new HamException(
        $"{source}: the dates are typically {step} days apart, which is not daily, weekly, monthly, quarterly or annual. Check the dates{Advice}.");

    private DatedTable Assemble(List<int> order, bool hasBars)
    {
        order = SkipEmptyTwins(order);
        order = SkipClosedDays(Trim(OneRowADay(order, hasBars)));
        faults.AddRange(checks.InDates(order, JoinsGaps));
        faults.AddRange(checks.InValues(order));
        NoteJoinedGaps();
        var values = series.ToDictionary(s => s.Role, s => order.Select(i => s.Column.Values[i]).ToArray());
        DateOnly[] written = [.. order.Select(i => DateOnly.FromDayNumber(days[i]))];
        return new DatedTable(source, frequency, [.. order.Select(DateOf)], values, faults)
        {
            Written = written,
            Meaning = DateMeanings.Of(written, frequency),
        };
    }

    private List<int> InDateOrder()
    {
        var order = Enumerable.Range(0, days.Length).Where(i => days[i] >= 0).ToList();
        if (order.Count == 0 || 2 * order.Count < Enumerable.Range(0, days.Length).Count(HasNumber))
        {
            var first = Array.IndexOf(days, -1);
            throw new HamException($"{source}, row {raw.Rows[first]}: '{Names.Clip(raw.Dates.TextAt(first) ?? "")}' is not a date that Ham reads, nor are most others. Write dates such as 1991-01-31{Advice}.");
        }

        bool IsSorted() => Enumerable.Range(1, order.Count - 1).All(k => Moment(order[k - 1]) <= Moment(order[k]));
        if (!IsSorted())
        {
            order.Reverse();
            if (!IsSorted())
            {
                order = [.. order.OrderBy(i => (Moment(i), i))];
                wasShuffled = true;
                notes.Add($"{source}: the rows were not in date order, and were sorted.");
            }
        }

        return order;
    }

    /// <summary>Orders rows by day, and within it by instant, which holds when the clocks go back.</summary>
    public long Moment(int i) => ((long)days[i] << 32) + (raw.Dates.TimeAt(i) is { } time ? time.Seconds - (time.Offset ?? 0) : 0);

    private bool HasSameDay(List<int> order, bool sameTime) =>
        Enumerable.Range(1, order.Count - 1).Any(k => days[order[k - 1]] == days[order[k]] && (Moment(order[k - 1]) == Moment(order[k])) == sameTime);

    /// <summary>A row with no number, on a day that has another row with one, is a remark on that day.</summary>
    private List<int> SkipEmptyTwins(List<int> order)
    {
        bool IsEmpty(int i) => !HasNumber(i) && !raw.FieldCounts.ContainsKey(i);
        if (!order.Exists(IsEmpty))
        {
            return order;
        }

        var filled = order.Where(HasNumber).Select(Moment).ToHashSet();
        var skipped = order.RemoveAll(i => IsEmpty(i) && filled.Contains(Moment(i)));
        if (skipped > 0)
        {
            notes.Add($"{source}: skipped {Count(skipped, "row")} with no number, where another row has the same date.");
        }

        return order;
    }

    /// <summary>Without times, the file's order says which row ends a day, and only if daily values were asked for.</summary>
    private List<int> OneRowADay(List<int> order, bool hasBars)
    {
        var isAsked = hasBars ? spec["resample"] is not null : spec["resample"] == "daily" && !wasShuffled;
        if (!isAsked || frequency != Frequency.Daily || !(hasBars || HasSameDay(order, sameTime: true)))
        {
            return order;
        }

        log.Use(spec, "resample");
        if (raw.Columns.ContainsKey(Returns.Role))
        {
            notes.Add($"{source}: the returns within each day were compounded.");
        }
        else
        {
            log.Use(spec, "aggregate");
            notes.Add($"{source}: the rows within each day were made one by taking their {spec.Aggregate.Name()}.");
        }

        return Intraday.Collapse(order, days, raw, spec.Aggregate);
    }

    private void NoteJoinedGaps()
    {
        const int Shown = 3;
        if (checks.Joined.Count == 0)
        {
            return;
        }

        var spans = string.Join(", ", checks.Joined.Take(Shown).Select(gap => $"{Show(gap.Earlier)} to {Show(gap.Later)}"));
        var more = checks.Joined.Count > Shown ? ", ..." : "";
        log.Use(spec, "gaps");
        notes.Add($"{source}: joined {Count(checks.Joined.Count, "gap")} ({spans}{more}). The change across a gap counts as one period's.");
    }

    /// <summary>A row with no date is a footnote or a total if it is last or holds no number. Anywhere else it is lost data.</summary>
    private void SetAsideUndated()
    {
        var ignored = new List<int>();
        for (int i = 0, before = -1, after = -1; i < days.Length; i++)
        {
            if (days[i] >= 0)
            {
                before = i;
                continue;
            }

            after = after > i || after == -2 ? after : Array.FindIndex(days, i, day => day >= 0) is var next and >= 0 ? next : -2;
            if (before < 0 || after < 0 || !HasNumber(i))
            {
                ignored.Add(i);
                continue;
            }

            var (row, a, b) = (i, DateOf(before), DateOf(after));
            faults.Add(new("date", a < b ? a : b, a < b ? b : a, () => $"{source}, row {raw.Rows[row]} (after {frequency.Format(a)}): '{Names.Clip(raw.Dates.TextAt(row) ?? "the entry")}' is not a date."));
        }

        if (ignored.Count > 0)
        {
            var text = raw.Dates.TextAt(ignored[0]) is [_, ..] entry ? $" ('{Names.Clip(entry)}')" : "";
            notes.Add($"{source}: row {raw.Rows[ignored[0]]}{text} has no date and was ignored{(ignored.Count > 1 ? $", as were {ignored.Count - 1} more" : "")}.");
        }
    }

    private List<int> Trim(List<int> order)
    {
        string? Lacking(int i) => raw.FieldCounts.ContainsKey(i) ? null : Array.Find(series, s => !s.Column.IsObserved && s.Column.IsLacking(i))?.Role;
        string Lack(int i) => raw.Columns[Lacking(i)!].IsSigned ? "missing" : "missing or zero";
        var (first, last) = (order.FindIndex(i => Lacking(i) is null), order.FindLastIndex(i => Lacking(i) is null));
        if (first < 0)
        {
            throw new HamException($"{source} has no row with a value in each of {string.Join(" and ", series.Select(s => $"'{s.Column.Name}'"))}.");
        }

        if (first > 0)
        {
            notes.Add($"{source}: the data starts at {Show(order[first])}, because the {Lacking(order[first - 1])} is {Lack(order[first - 1])} before that ({Count(first, "row")}).");
        }

        if (last < order.Count - 1)
        {
            notes.Add($"{source}: the data ends at {Show(order[last])}, because the {Lacking(order[last + 1])} is {Lack(order[last + 1])} after that ({Count(order.Count - 1 - last, "row")}).");
        }

        return FromFirstObservation(order[first..(last + 1)]);
    }

    /// <summary>A system's data start with its first observation. Rows after its last are kept for their outside series.</summary>
    private List<int> FromFirstObservation(List<int> order)
    {
        var observed = Array.FindAll(series, s => s.Column.IsObserved);
        if (spec.NeedsPrice || observed.Length == 0 || spec.Series.Any(one => one is { IsObserved: true, File: not null }))
        {
            return order;
        }

        var first = order.FindIndex(i => Array.Exists(observed, s => !s.Column.IsLacking(i)));
        if (first < 0)
        {
            throw new HamException($"{source} has no observation of {string.Join(" or ", observed.Select(s => $"'{s.Column.Name}'"))}.");
        }

        if (first > 0)
        {
            notes.Add($"{source}: the data starts at {Show(order[first])}, because nothing is observed before that ({Count(first, "row")}).");
        }

        return order[first..];
    }

    /// <summary>Some vendors list a holiday with no value, where others leave it out.</summary>
    private List<int> SkipClosedDays(List<int> order)
    {
        var (role, main) = series[0];
        if (spec.IsSecond ? main.IsObserved : !spec.NeedsPrice)
        {
            return order;
        }

        var skipsHalts = JoinsGaps && role == "price";
        bool IsClosed(int i) => skipsHalts ? main.IsLacking(i) : frequency == Frequency.Daily && double.IsNaN(main.Values[i]);
        var closed = order.RemoveAll(i => IsClosed(i) && !raw.FieldCounts.ContainsKey(i));
        if (skipsHalts && closed > 0)
        {
            log.Use(spec, "gaps");
        }

        if (closed > 0)
        {
            var unit = frequency == Frequency.Daily ? "day" : "period";
            notes.Add($"{source}: skipped {Count(closed, unit)} with no {role}, as {unit}s without trading.");
        }

        return order;
    }

    private bool HasNumber(int i) => Array.Exists(series, s => double.IsFinite(s.Column.Values[i]));

    private DateOnly DateOf(int i) => checks.DateOf(i);

    private string Show(int i) => checks.Show(i);

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private sealed record NamedColumn(string Role, NumberColumn Column);
}
