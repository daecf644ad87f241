namespace Ham.Data;

/// <summary>Tells a panel, whose dates repeat for each firm or country, from one series with a few duplicate dates.</summary>
internal sealed class Panels(Layout layout, RowFilter filter, string source)
{
    /// <summary>Two series of equal length repeat half of the rows. A month that is misdated in every year repeats a twelfth.</summary>
    private const double LeastShareRepeated = 0.2;

    /// <summary>Stops if a column tells apart the rows that share a date.</summary>
    /// <param name="namedOnly">Accepts only a column with the usual name of an identifier, since trades may share a time stamp.</param>
    public void Refuse(int[] date, IEnumerable<int> values, bool namedOnly = false)
    {
        if (FindRepeat(date) is not var (firstRow, second, share))
        {
            return;
        }

        var first = Rows().Where(row => row.Number == firstRow).Select(Cells).First();
        var anyName = !namedOnly && share >= LeastShareRepeated;
        var labels = Enumerable.Range(0, first.Length).Except(values)
            .Where(j => first[j] != second[j] && first[j].Length > 0 && second[j].Length > 0)
            .Where(j => anyName || ColumnNames.IsIdentifier(layout.Header[j]))
            .ToList();
        var counts = new int[first.Length];
        foreach (var row in labels.Count > 0 ? Rows() : [])
        {
            labels.ForEach(j => counts[j] += row[j] == first[j] ? 1 : 0);
        }

        // A measurement may recur by chance, but is seldom a whole number or a word.
        labels.RemoveAll(j => counts[j] < 2 || (NumberText.Parse(first[j]).WithPoint is var number and not double.NaN && !double.IsInteger(number)));
        if (labels.Count == 0)
        {
            return;
        }

        var label = labels.MaxBy(j => (ColumnNames.IsIdentifier(layout.Header[j]), counts[j]));
        var (name, one, other) = (Names.Clip(layout.Header[label]), Names.Clip(first[label]), Names.Clip(second[label]));
        var condition = $"{name}={one}";
        var quoted = condition.AsSpan().ContainsAny(" #&()") ? $"'{condition}'" : condition;
        throw new HamException(
            $"{source} holds several series: the date '{Names.Clip(DateText(j => first[j], date))}' has a row where '{name}' is '{one}' "
            + $"and another where it is '{other}'. Keep one series, as with --where {quoted}, "
            + $"or fit them together with --group {(name.AsSpan().ContainsAny(" #&()") ? $"'{name}'" : name)}.");
    }

    private static string DateText(Func<int, string> cell, int[] date) => string.Join(' ', date.Select(cell));

    /// <summary>The first two rows with one date, and the share of all rows that repeat a date.</summary>
    private (int FirstRow, string[] Second, double Share)? FindRepeat(int[] date)
    {
        var rowOf = new Dictionary<string, int>();
        (int FirstRow, string[] Second)? pair = null;
        var total = 0;
        foreach (var row in Rows().Where(row => row[date[0]].AsSpan().ContainsAnyInRange('0', '9')))
        {
            total++;
            var text = DateText(j => row[j], date);
            if (!rowOf.TryAdd(text, row.Number))
            {
                pair ??= (rowOf[text], Cells(row));
            }
        }

        return pair is var (firstRow, second) ? (firstRow, second, 1 - ((double)rowOf.Count / total)) : null;
    }

    private string[] Cells(IRows row) => [.. Enumerable.Range(0, layout.Header.Length).Select(j => row[j])];

    private IEnumerable<IRows> Rows()
    {
        using var rows = layout.Grid.Open();
        for (var count = 0; count < Limits.Rows && rows.Read();)
        {
            if (rows.Number >= layout.FirstRow && filter.Keeps(rows))
            {
                count++;
                yield return rows;
            }
        }
    }
}
