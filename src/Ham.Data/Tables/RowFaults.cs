namespace Ham.Data;

/// <summary>Finds the faults in a table's dates and values, and words them.</summary>
internal sealed class RowFaults(RawColumns raw, int[] days, Frequency frequency, string source)
{
    /// <summary>A negative price whose size is within this factor of its neighbour's has only its sign wrong.</summary>
    private const double MidpointFactor = 1.5;

    private bool hasDuplicates;

    /// <summary>The gaps that were joined, by their rows.</summary>
    public List<(int Earlier, int Later)> Joined { get; } = [];

    public DateOnly DateOf(int i)
    {
        var date = DateOnly.FromDayNumber(days[i]);
        return frequency > Frequency.Weekly ? frequency.StartOf(frequency.PeriodOf(date)) : date;
    }

    public string Show(int i) => frequency.Format(DateOf(i));

    public List<RowFault> InDates(List<int> order, bool joinGaps)
    {
        var faults = new List<RowFault>();
        var everyDay = frequency == Frequency.Daily && 4 * order.Count(i => DateOf(i).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday) > order.Count;
        for (int k = 1, longSteps = 0; k < order.Count; k++)
        {
            var (earlier, later) = (order[k - 1], order[k]);
            var steps = Spacing.Steps(frequency, days[earlier], days[later], everyDay);
            var isLast = k == order.Count - 1 && k >= 2;
            longSteps = frequency == Frequency.Daily && days[later] - days[earlier] >= 5 ? longSteps + 1 : 0;
            if (steps == 0 || (isLast && EndsInMidweek(order[k - 2], earlier, later)))
            {
                var isLive = isLast && !hasDuplicates;
                faults.Add(Duplicate(earlier, later, isLive ? order[k - 2] : null));
                hasDuplicates = true;
            }
            else if (steps != 1 && joinGaps)
            {
                Joined.Add((earlier, later));
            }
            else if (steps != 1)
            {
                faults.Add(Gap(earlier, later));
            }
            else if (longSteps >= 3)
            {
                // One long step is a holiday, and so may two be.
                faults.Add(WeeklyAmongDaily(earlier, later));
            }
        }

        return faults;
    }

    public List<RowFault> InValues(List<int> order)
    {
        var faults = new List<RowFault>();
        for (var k = 0; k < order.Count; k++)
        {
            var i = order[k];
            if (raw.FieldCounts.Count > 0 && raw.FieldCounts.ContainsKey(i))
            {
                faults.Add(WrongFieldCount(i));
                continue;
            }

            foreach (var (role, column) in raw.Columns)
            {
                if (!column.IsSound(i) && !(column.IsObserved && column.IsLacking(i)))
                {
                    faults.Add(BadValue(i, neighbour: order[k > 0 ? k - 1 : Math.Min(1, order.Count - 1)], role, column));
                }
            }
        }

        return faults;
    }

    private bool EndsInMidweek(int before, int earlier, int later) =>
        frequency == Frequency.Weekly && days[earlier] - days[before] == 7 && frequency.PeriodOf(DateOf(earlier)) == frequency.PeriodOf(DateOf(later));

    private RowFault WeeklyAmongDaily(int earlier, int later) =>
        new("gap", DateOf(earlier), DateOf(later), () => $"{Place(later)}: the rows here are a week apart, and elsewhere daily.");

    /// <param name="lastSound">For a duplicate that ends the file, the row before the two.</param>
    private RowFault Duplicate(int earlier, int later, int? lastSound) => new("duplicate", DateOf(earlier), DateOf(later), () =>
    {
        var clash = DateOf(earlier) == DateOf(later) ? "has it too" : "is in the same week, and the data is weekly";
        var message = $"{Place(later)}: duplicate date; row {raw.Rows[earlier]} {clash}.";
        if (lastSound is { } end && !raw.Dates.IsPanel && frequency != Frequency.Numbered)
        {
            return $"{message} The last row may be a live quote; remove it, or end the sample with --to {Show(end)}.";
        }

        var mayBeBars = frequency == Frequency.Daily && !raw.Dates.IsPanel;
        return mayBeBars ? $"{message} If these are bars within a day, add --resample daily." : message;
    });

    private RowFault Gap(int earlier, int later) => new("gap", DateOf(earlier), DateOf(later), () =>
    {
        var next = frequency.StartOf(frequency.PeriodOf(DateOf(earlier)) + 1);
        var missing = frequency > Frequency.Weekly ? $", so {frequency.Format(next)} is missing" : "";

        // Beside duplicates, a gap is more likely a misdated row than a halt.
        var remedy = raw.Columns.Values.First().IsObserved
            ? " Give a period without observations a row with empty cells, or treat the two rows as neighbours with --gaps join."
            : " If trading was halted, --gaps join treats the two rows as neighbours.";
        var advice = hasDuplicates ? "" : remedy;
        return $"{Place(later)}: a gap in the dates; the one before is {Show(earlier)}{missing}.{advice}";
    });

    private RowFault WrongFieldCount(int i) => new("fields", DateOf(i), DateOf(i), () =>
        $"{Place(i)}: {raw.FieldCounts[i].Found} fields where the table has {raw.FieldCounts[i].Expected}. "
        + "A number that holds the separator, such as a decimal comma, needs quotes.");

    private RowFault BadValue(int i, int neighbour, string role, NumberColumn column)
    {
        var value = column.Values[i];
        var kind = double.IsNaN(value) ? "missing" : "value";

        // A bad return spoils every later price, so resampling must not pass over it as it does an unused value.
        var (faultKind, noun) = role == Returns.Role ? ("return", "return") : (kind, role);
        var ratio = -value / Math.Abs(column.Values[neighbour]);
        var mayBeMidpoint = role == "price" && ratio is > 1 / MidpointFactor and < MidpointFactor;
        return new(faultKind, DateOf(i), DateOf(i), () => $"{Place(i)}: the {noun} " + value switch
        {
            double.NaN => "is missing.",
            NumberColumn.Unreadable => $"'{Names.Clip(column.TextAt(i) ?? "entry")}' is not a number with a decimal {(column.UsesComma ? "comma" : "point")}.",
            double.PositiveInfinity => "is a loss of everything or more. Check --returns-unit.",
            _ when mayBeMidpoint => $"is {value}. If the sign marks a midpoint of bid and ask, as CRSP's does, remove it or head the column PRC.",
            _ => $"is {value}, and must be positive to have a logarithm.",
        });
    }

    private string Place(int i) => $"{source}, row {raw.Rows[i]} ({Show(i)})";
}
