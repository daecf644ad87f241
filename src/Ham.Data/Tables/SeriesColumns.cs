namespace Ham.Data;

/// <summary>Finds the columns of further series.</summary>
internal sealed class SeriesColumns(Columns columns, string source)
{
    /// <param name="fallback">The columns of which a single one may stand in, if the user named none and none has the series' name.</param>
    public int Find(SeriesSpec series, List<int> fallback)
    {
        var wanted = series.Column ?? series.Name;
        var matches = columns.Matches(wanted);
        if (matches.Count == 0 && series.Column is null && fallback.Count == 1)
        {
            return fallback[0];
        }

        if (matches.Count == 1)
        {
            return matches[0];
        }

        var name = Names.Clip(series.Name);
        var advice = $"Name its column with --series {name}=COL, or with 'series: {{{name}: COL}}' under data in a study.";
        if (series.File is not null)
        {
            advice = $"Name its column with --series {name}=COL, or with 'column:' beside its file in a study.";
        }

        if (matches.Count == 0)
        {
            var nearest = Names.Suggest(wanted, columns.Header);
            throw new HamException($"{source} has no column '{Names.Clip(wanted)}' for the series {name}. {nearest} {advice}");
        }

        var candidates = string.Join(", ", matches.Take(20).Select(j => $"'{Names.Clip(columns.Header[j])}'"));
        throw new HamException($"{source}: the series {name} could be any of {candidates}. {advice}");
    }
}
