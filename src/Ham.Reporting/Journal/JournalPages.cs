namespace Ham.Reporting;

/// <summary>Splits a table into parts that each fit a portrait page, since a float cannot break.</summary>
internal sealed class JournalPages(Phrase caption, JournalDensity density)
{
    /// <summary>No more columns than this fit, however narrow.</summary>
    private const int MostColumns = 8;

    private const double TallestNotes = JournalLayout.PageHeight / 3;

    private const string Continued = "The next part continues these columns, and has their notes.";

    public List<JournalPart> Split(List<JournalColumn> columns)
    {
        List<List<JournalColumn>> pages = [];
        foreach (var group in columns.GroupBy(column => column.Group))
        {
            var runs = EvenRuns([.. group]);
            if (runs is [var whole] && pages.Count > 0 && FitsOnePage(PartOf([.. pages[^1], .. whole])))
            {
                pages[^1].AddRange(whole);
            }
            else
            {
                pages.AddRange(runs);
            }
        }

        return [.. pages.SelectMany(page => SplitRows(PartOf(page)))];
    }

    private JournalPart PartOf(List<JournalColumn> columns)
    {
        var rows = JournalRows.Of(columns.ConvertAll(column => column.Fit));
        rows = density == JournalDensity.ErrorsBeside ? rows.ConvertAll(row => row.OnOneLine()) : rows;
        return new(columns, rows, JournalNotes.Of(columns)) { IsSmall = density != JournalDensity.Normal };
    }

    private bool FitsOnePage(JournalPart part)
    {
        var layout = new JournalLayout(part);
        return layout.Width <= JournalLayout.PageWidth && layout.Height(caption) <= JournalLayout.PageHeight;
    }

    /// <summary>The fewest runs of columns, as equal as may be, so that no column is left alone on the last page.</summary>
    private List<List<JournalColumn>> EvenRuns(List<JournalColumn> columns)
    {
        var best = Runs(columns, MostColumns);
        for (var most = best.Max(run => run.Count) - 1; most * best.Count >= columns.Count; most--)
        {
            var runs = Runs(columns, most);
            best = runs.Count <= best.Count ? runs : best;
        }

        return best;
    }

    private List<List<JournalColumn>> Runs(List<JournalColumn> columns, int most)
    {
        List<List<JournalColumn>> runs = [];
        foreach (var column in columns)
        {
            if (runs.Count > 0 && runs[^1].Count < most && CanJoin(runs[^1], column))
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
    private bool CanJoin(List<JournalColumn> run, JournalColumn column)
    {
        var joined = PartOf([.. run, column]);
        if (FitsOnePage(joined))
        {
            return true;
        }

        var layout = new JournalLayout(joined);
        return layout.Width <= JournalLayout.PageWidth && layout.NotesHeight <= TallestNotes && !FitsOnePage(PartOf([run[0]]));
    }

    /// <summary>The last page has the notes, and the measures of the whole fit stay together on it.</summary>
    private IEnumerable<JournalPart> SplitRows(JournalPart part)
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
