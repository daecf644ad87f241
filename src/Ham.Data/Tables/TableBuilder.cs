namespace Ham.Data;

/// <summary>Puts raw columns in date order, trims their ends, and records each fault under its date.</summary>
internal sealed class TableBuilder(RawColumns raw, string source, string? dateFormat, List<string> notes)
{
    private readonly List<RowFault> faults = [];
    private readonly (string Role, NumberColumn Column)[] series = [.. raw.Columns.Select(pair => (pair.Key, pair.Value))];
    private int[] days = [];
    private Frequency frequency;

    private string Advice => dateFormat is null ? $", or set {raw.Dates.FormatFlag}" : $"; the format '{Names.Clip(dateFormat)}' does not help";

    public DatedTable Build()
    {
        days = raw.Dates.Settle(dateFormat, notes);
        var order = InDateOrder();
        frequency = Spacing.Infer([.. order.Select(i => days[i])], out var step)
            ?? throw new HamException($"{source}: the dates are typically {step} days apart, which is not daily, weekly, monthly, quarterly or annual. Check the dates{Advice}.");
        SetAsideUndated();
        order = SkipClosedDays(Trim(order));
        CheckDates(order);
        order.ForEach(CheckValues);
        var values = series.ToDictionary(s => s.Role, s => order.Select(i => s.Column.Values[i]).ToArray());
        return new DatedTable(source, frequency, [.. order.Select(DateOf)], values, faults);
    }

    private List<int> InDateOrder()
    {
        var order = Enumerable.Range(0, days.Length).Where(i => days[i] >= 0).ToList();
        if (order.Count == 0 || 2 * order.Count < Enumerable.Range(0, days.Length).Count(HasNumber))
        {
            var first = Array.IndexOf(days, -1);
            throw new HamException($"{source}, row {raw.Rows[first]}: '{Names.Clip(raw.Dates.TextAt(first) ?? "")}' is not a date that Ham reads, nor are most others. Write dates such as 1991-01-31{Advice}.");
        }

        bool IsSorted() => Enumerable.Range(1, order.Count - 1).All(k => days[order[k - 1]] <= days[order[k]]);
        if (!IsSorted())
        {
            order.Reverse();
            if (!IsSorted())
            {
                order = [.. order.OrderBy(i => ((long)days[i] << 32) + i)];
                notes.Add($"{source}: the rows were not in date order, and were sorted.");
            }
        }

        return order;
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
        string? Lacking(int i) => raw.FieldCounts.ContainsKey(i) ? null : Array.Find(series, s => s.Column.Values[i] is double.NaN or 0).Role;
        var (first, last) = (order.FindIndex(i => Lacking(i) is null), order.FindLastIndex(i => Lacking(i) is null));
        if (first < 0)
        {
            throw new HamException($"{source} has no row with a value in each of {string.Join(" and ", series.Select(s => $"'{s.Column.Name}'"))}.");
        }

        if (first > 0)
        {
            notes.Add($"{source}: the data starts at {Show(order[first])}, because the {Lacking(order[first - 1])} is missing or zero before that ({Count(first, "row")}).");
        }

        if (last < order.Count - 1)
        {
            notes.Add($"{source}: the data ends at {Show(order[last])}, because the {Lacking(order[last + 1])} is missing or zero after that ({Count(order.Count - 1 - last, "row")}).");
        }

        return order[first..(last + 1)];
    }

    /// <summary>Some vendors list a holiday with no value, where others leave it out.</summary>
    private List<int> SkipClosedDays(List<int> order)
    {
        var closed = frequency == Frequency.Daily ? order.RemoveAll(i => double.IsNaN(series[0].Column.Values[i]) && !raw.FieldCounts.ContainsKey(i)) : 0;
        if (closed > 0)
        {
            notes.Add($"{source}: skipped {Count(closed, "day")} with no {series[0].Role}, as days without trading.");
        }

        return order;
    }

    private void CheckDates(List<int> order)
    {
        var everyDay = frequency == Frequency.Daily && 4 * order.Count(i => DateOf(i).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday) > order.Count;
        for (int k = 1, longSteps = 0; k < order.Count; k++)
        {
            var steps = Spacing.Steps(frequency, days[order[k - 1]], days[order[k]], everyDay);
            longSteps = frequency == Frequency.Daily && days[order[k]] - days[order[k - 1]] >= 5 ? longSteps + 1 : 0;
            if (steps != 1)
            {
                faults.Add(Irregular(order[k - 1], order[k], duplicate: steps == 0));
            }
            else if (longSteps >= 3)
            {
                // One long step is a holiday, and so may two be.
                faults.Add(WeeklyAmongDaily(order[k - 1], order[k]));
            }
        }
    }

    private RowFault WeeklyAmongDaily(int earlier, int later) =>
        new("gap", DateOf(earlier), DateOf(later), () => $"{Place(later)}: the rows here are a week apart, and elsewhere daily.");

    private RowFault Irregular(int earlier, int later, bool duplicate) => new(duplicate ? "duplicate" : "gap", DateOf(earlier), DateOf(later), () => duplicate
        ? $"{Place(later)}: duplicate date; row {raw.Rows[earlier]} {(DateOf(earlier) == DateOf(later) ? "has it too" : "is in the same week, and the data is weekly")}."
        : $"{Place(later)}: a gap in the dates; the one before is {Show(earlier)}"
            + (frequency > Frequency.Weekly ? $", so {frequency.Format(frequency.StartOf(frequency.PeriodOf(DateOf(earlier)) + 1))} is missing." : "."));

    private void CheckValues(int i)
    {
        if (raw.FieldCounts.Count > 0 && raw.FieldCounts.ContainsKey(i))
        {
            faults.Add(WrongFieldCount(i));
            return;
        }

        foreach (var (role, column) in series)
        {
            if (!(column.Values[i] > 0))
            {
                faults.Add(BadValue(i, role, column));
            }
        }
    }

    private RowFault WrongFieldCount(int i) => new("fields", DateOf(i), DateOf(i), () =>
        $"{Place(i)}: {raw.FieldCounts[i].Found} fields where the table has {raw.FieldCounts[i].Expected}. A number that holds the separator, such as a decimal comma, needs quotes.");

    private RowFault BadValue(int i, string role, NumberColumn column) => new(double.IsNaN(column.Values[i]) ? "missing" : "value", DateOf(i), DateOf(i), () => column.Values[i] switch
    {
        double.NaN => $"{Place(i)}: the {role} is missing.",
        NumberColumn.Unreadable => $"{Place(i)}: the {role} '{Names.Clip(column.TextAt(i) ?? "entry")}' is not a number with a decimal {(column.UsesComma ? "comma" : "point")}.",
        var value => $"{Place(i)}: the {role} is {value}, and must be positive to have a logarithm.",
    });

    private bool HasNumber(int i) => Array.Exists(series, s => double.IsFinite(s.Column.Values[i]));

    private DateOnly DateOf(int i) => frequency > Frequency.Weekly ? frequency.StartOf(frequency.PeriodOf(DateOnly.FromDayNumber(days[i]))) : DateOnly.FromDayNumber(days[i]);

    private string Show(int i) => frequency.Format(DateOf(i));

    private string Place(int i) => $"{source}, row {raw.Rows[i]} ({Show(i)})";

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
