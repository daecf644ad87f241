namespace Ham.Data;

/// <summary>Adds a second file's observed series by date. Where it has no value the observation is missing, and no row is lost.</summary>
internal static class ObservedJoiner
{
    public static DatedTable Join(DatedTable first, DatedTable second, Aggregate aggregate, ReadLog log)
    {
        var (role, _) = second.Values.Single();
        var coarser = (Frequency)Math.Max((int)first.Frequency, (int)second.Frequency);
        var own = Resampler.Resample(second, coarser, aggregate, log.Notes);
        if (coarser != first.Frequency)
        {
            log.Notes.Add($"{second.Source} is {coarser.Name()}, so each value of the {role} stands in the last row of its period, and the others are missing.");
        }

        var rowOf = ClosingRows(first, coarser);
        var values = new double[first.Dates.Length];
        Array.Fill(values, double.NaN);
        foreach (var (i, date) in own.Dates.Index())
        {
            if (rowOf.TryGetValue(coarser.PeriodOf(date), out var row))
            {
                values[row] = own.Values[role][i];
            }
        }

        if (Array.TrueForAll(values, double.IsNaN))
        {
            throw new HamException($"{second.Source} has no {role} on any date of {first.Source}.");
        }

        DateOnly Moved(RowFault fault) => first.Dates[rowOf[coarser.PeriodOf(fault.Last)]];
        var faults = own.Faults.Where(fault => fault.Kind != "gap" && rowOf.ContainsKey(coarser.PeriodOf(fault.Last)));
        return first with
        {
            Values = new(first.Values) { [role] = values },
            Faults = [.. first.Faults, .. faults.Select(fault => fault with { First = Moved(fault), Last = Moved(fault) })],
        };
    }

    /// <summary>The last row of each period. A period that the table leaves unfinished has none, since its value was not yet known.</summary>
    private static Dictionary<int, int> ClosingRows(DatedTable table, Frequency periods)
    {
        var rowOf = new Dictionary<int, int>();
        foreach (var (row, date) in table.Dates.Index())
        {
            rowOf[periods.PeriodOf(date)] = row;
        }

        var last = table.Dates[^1];
        if (periods != table.Frequency && periods.PeriodOf(TimeScale.Of(table.Frequency, table.Dates).After(last, 1)) == periods.PeriodOf(last))
        {
            rowOf.Remove(periods.PeriodOf(last));
        }

        return rowOf;
    }
}
