namespace Ham.Data;

/// <summary>How resampling makes one value of a period's.</summary>
internal enum Aggregate
{
    Last,
    Mean,
    First,
}

/// <summary>Lowers a table's frequency.</summary>
internal static class Resampler
{
    public static string Name(this Aggregate aggregate) => aggregate.ToString().ToLowerInvariant();

    public static DatedTable Resample(DatedTable table, Frequency target, Aggregate aggregate, List<string> notes)
    {
        if (table.Frequency == Frequency.Numbered && target != Frequency.Numbered)
        {
            throw new HamException($"{table.Source} has numbered periods and no dates, so it cannot be made {target.Name()}.");
        }

        if (target <= table.Frequency)
        {
            return target == table.Frequency ? table
                : throw new HamException($"{table.Source} is {table.Frequency.Name()}, and cannot be made {target.Name()}: Ham does not invent values between observations.");
        }

        var mean = aggregate == Aggregate.Mean;
        int Taken((int First, int Last) rows) => aggregate == Aggregate.First ? rows.First : rows.Last;
        var periods = WholePeriods(table, target, aggregate, notes);
        var labels = periods.ToDictionary(rows => target.PeriodOf(table.Dates[rows.Last]), rows => Label(table.Dates[Taken(rows)], target));
        var used = periods.Select(rows => table.Dates[Taken(rows)]).ToHashSet();
        DateOnly Moved(DateOnly date) => labels.GetValueOrDefault(target.PeriodOf(date), target.StartOf(target.PeriodOf(date)));
        notes.Add($"{table.Source}: {table.Frequency.Name()} values were made {target.Name()} by taking each period's {aggregate.Name()}.");
        return table with
        {
            Frequency = target,
            Dates = [.. labels.Values],
            Written = [.. periods.Select(rows => table.Written[Taken(rows)])],
            Meaning = mean ? DateMeaning.Period : table.Meaning,
            Values = table.Values.ToDictionary(s => s.Key, s => periods.Select(rows => mean ? s.Value[rows.First..(rows.Last + 1)].Average() : s.Value[Taken(rows)]).ToArray()),

            // A gap spoils the periods on both its sides, while a bad value matters only if it is used.
            Faults = [.. table.Faults.Where(fault => mean || fault.Kind is not ("missing" or "value") || used.Contains(fault.First))
                .SelectMany(fault => new[] { Moved(fault.First), Moved(fault.Last) }.Distinct().Select(date => fault with { First = date, Last = date }))],
        };
    }

    /// <summary>The rows of each period, less one at either end that lacks the rows which the aggregate needs.</summary>
    private static List<(int First, int Last)> WholePeriods(DatedTable table, Frequency target, Aggregate aggregate, List<string> notes)
    {
        var (dates, periods) = (table.Dates, new List<(int First, int Last)>());
        for (int i = 0, first = 0; i < dates.Length; i++)
        {
            if (i == dates.Length - 1 || target.PeriodOf(dates[i + 1]) != target.PeriodOf(dates[i]))
            {
                periods.Add((first, i));
                first = i + 1;
            }
        }

        var reach = table.Frequency switch { Frequency.Daily => target == Frequency.Weekly ? 3 : 4, Frequency.Weekly => 7, Frequency.Monthly => 31, _ => 92 };
        void DropIfPartial(Index index, DateOnly edge, int beyond)
        {
            var outside = DateOnly.FromDayNumber(Math.Clamp(edge.DayNumber + beyond, 0, DateOnly.MaxValue.DayNumber));
            if (periods.Count > 0 && target.PeriodOf(outside) == target.PeriodOf(edge))
            {
                notes.Add($"{table.Source} covers only part of {target.Format(edge)}, which was left out.");
                periods.RemoveAt(index.GetOffset(periods.Count));
            }
        }

        if (aggregate != Aggregate.First)
        {
            DropIfPartial(^1, dates[^1], reach);
        }

        if (aggregate != Aggregate.Last)
        {
            DropIfPartial(0, dates[0], table.Frequency > Frequency.Weekly ? -1 : -reach);
        }

        return periods.Count > 0 ? periods : throw new HamException($"{table.Source} does not cover one whole {target.Name()} period.");
    }

    private static DateOnly Label(DateOnly last, Frequency target) => target == Frequency.Weekly ? last : target.StartOf(target.PeriodOf(last));
}
