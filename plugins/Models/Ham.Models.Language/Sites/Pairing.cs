namespace Ham.Models.Language;

/// <summary>Gives each observed series the equation that explains it. A left side may read several, so this is a matching (Kuhn 1955).</summary>
internal static class Pairing
{
    /// <summary>The sites in the order of the series; null after adding to <paramref name="mistakes"/> what lacks a partner.</summary>
    public static Site[]? Of(IReadOnlyList<Site> sites, IReadOnlyList<Variable> observed, Declarations file, Mistakes mistakes)
    {
        var chosen = new Site?[observed.Count];
        var candidates = sites.ToDictionary(site => site.Name, site => SeriesIn(site, observed));
        bool Place(Site site, HashSet<int> tried)
        {
            foreach (var series in candidates[site.Name].OrderBy(series => chosen[series] is not null))
            {
                if (tried.Add(series) && (chosen[series] is not { } holder || Place(holder, tried)))
                {
                    chosen[series] = site;
                    return true;
                }
            }

            return false;
        }

        var unplaced = sites.OrderBy(site => site.Name, StringComparer.Ordinal).Where(site => !Place(site, [])).ToList();
        foreach (var site in unplaced)
        {
            if (candidates[site.Name] is not [var series, ..])
            {
                mistakes.Add(site.Place, SystemMessages.NotObserved(site.Name));
                continue;
            }

            var (first, second) = chosen[series]!.Place.Line < site.Place.Line ? (chosen[series]!, site) : (site, chosen[series]!);
            mistakes.Add(second.Place, SystemMessages.SecondEquation(observed[series].Name, first.Place.Line));
        }

        // A line that did not parse may well be the one that is missing.
        var unexplained = observed.Where((_, series) => chosen[series] is null).ToList();
        foreach (var series in file.All<BrokenStatement>().Any() ? [] : unexplained)
        {
            mistakes.Add(file.Names[series.Name].Place, SystemMessages.NoEquation(series.Name));
        }

        return unplaced.Count + unexplained.Count == 0 ? [.. chosen.OfType<Site>()] : null;
    }

    private static int[] SeriesIn(Site site, IReadOnlyList<Variable> observed)
    {
        var read = Dependencies.InPeriod([site.Left]);
        return [.. Enumerable.Range(0, observed.Count).Where(series => read.Contains(site.Left.Graph.Read(observed[series])))];
    }
}
