namespace Ham.Reporting;

/// <summary>Splits a table into parts that each fit a portrait page, since a float cannot break.</summary>
internal static class JournalPages
{
    /// <summary>No more columns than this fit, however narrow.</summary>
    private const int MostColumns = 8;

    private const double TallestNotes = JournalLayout.PageHeight / 3;

    private const string Continued = "The next part continues these columns, and has their notes.";

    public static List<JournalPart> Split(List<JournalColumn> columns, Phrase caption)
    {
        List<List<JournalColumn>> pages = [];
        foreach (var group in columns.GroupBy(column => column.Group))
        {
            var runs = EvenRuns([.. group], caption);
            if (runs is [var whole] && pages.Count > 0 && FitsOnePage(PartOf([.. pages[^1], .. whole]), caption))
            {
                pages[^1].AddRange(whole);
            }
            else
            {
                pages.AddRange(runs);
            }
        }

        return [.. pages.SelectMany(page => SplitRows(PartOf(page), caption))];
    }

    private static JournalPart PartOf(List<JournalColumn> columns) =>
        new(columns, JournalRows.Of(columns.ConvertAll(column => column.Fit)), JournalNotes.Of(columns));

    private static bool FitsOnePage(JournalPart part, Phrase caption)
    {
        var layout = new JournalLayout(part);
        return layout.Width <= JournalLayout.PageWidth && layout.Height(caption) <= JournalLayout.PageHeight;
    }

    /// <summary>The fewest runs of columns, as equal as may be, so that no column is left alone on the last page.</summary>
    private static List<List<JournalColumn>> EvenRuns(List<JournalColumn> columns, Phrase caption)
    {
        var best = Runs(columns, MostColumns, caption);
        for (var most = best.Max(run => run.Count) - 1; most * best.Count >= columns.Count; most--)
        {
            var runs = Runs(columns, most, caption);
            best = runs.Count <= best.Count ? runs : best;
        }

        return best;
    }

    private static List<List<JournalColumn>> Runs(List<JournalColumn> columns, int most, Phrase caption)
    {
        List<List<JournalColumn>> runs = [];
        foreach (var column in columns)
        {
            if (runs.Count > 0 && runs[^1].Count < most && CanJoin(runs[^1], column, caption))
            {
                runs[^1].Add(column);
            }
            else
            {
                runs.Add([column]);
            }
        }

        return runs;
    }

    /// <summary>A model with too many parameters for a page runs over several anyway, so it may as well have neighbours.</summary>
    private static bool CanJoin(List<JournalColumn> run, JournalColumn column, Phrase caption)
    {
        var joined = PartOf([.. run, column]);
        if (FitsOnePage(joined, caption))
        {
            return true;
        }

        var layout = new JournalLayout(joined);
        return layout.Width <= JournalLayout.PageWidth && layout.NotesHeight <= TallestNotes && !FitsOnePage(PartOf([run[0]]), caption);
    }

    /// <summary>The last page has the notes, and the measures of the whole fit stay together on it.</summary>
    private static IEnumerable<JournalPart> SplitRows(JournalPart part, Phrase caption)
    {
        bool IsTooTall(JournalPart page) => new JournalLayout(page).Height(caption) > JournalLayout.PageHeight;
        var rest = part;
        while (IsTooTall(rest) && rest.Rows.Count(row => row.IsParameter) is > 0 and var parameters)
        {
            var page = rest with { Rows = [.. rest.Rows.Take(Math.Max(1, parameters - 1))], Notes = Continued };
            while (page.Rows.Count > 1 && IsTooTall(page))
            {
                page = page with { Rows = [.. page.Rows.SkipLast(1)] };
            }

            yield return page;
            rest = rest with { Rows = [.. rest.Rows.Skip(page.Rows.Count)] };
        }

        yield return rest;
    }
}
