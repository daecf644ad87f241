namespace Ham.Data;

/// <summary>Makes one row of each day's bars or trades.</summary>
internal static class Intraday
{
    /// <summary>The row that stands for each day. Where a day's value is a mean or a sum, it is written into that row.</summary>
    public static List<int> Collapse(List<int> order, int[] days, RawColumns raw, Aggregate aggregate)
    {
        var main = raw.Columns.Values.First();
        var kept = new List<int>();
        foreach (var day in order.GroupBy(i => days[i]))
        {
            var rows = day.Where(i => !double.IsNaN(main.Values[i])).DefaultIfEmpty(day.First()).ToList();
            var usesAll = aggregate == Aggregate.Mean || raw.Columns.ContainsKey(Returns.Role);
            var chosen = aggregate == Aggregate.First ? rows[0] : rows[^1];

            // A bad row that would count stands for its day, so that its fault is reported.
            var bad = usesAll ? rows.FindIndex(i => raw.FieldCounts.ContainsKey(i) || !main.IsSound(i)) : -1;
            kept.Add(bad >= 0 ? rows[bad] : chosen);
            if (usesAll && bad < 0)
            {
                Combine(raw, rows, chosen, aggregate);
            }
        }

        return kept;
    }

    private static void Combine(RawColumns raw, List<int> rows, int chosen, Aggregate aggregate)
    {
        foreach (var (role, column) in raw.Columns)
        {
            if (role == Returns.Role)
            {
                column.Values[chosen] = rows.Sum(i => column.Values[i]);
            }
            else if (aggregate == Aggregate.Mean)
            {
                column.Values[chosen] = rows.Average(i => column.IsSound(i) ? column.Values[i] : double.NaN);
            }
        }
    }
}
