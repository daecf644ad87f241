namespace Ham.Reporting;

/// <summary>A fit's column. Neighbours of one <paramref name="Group"/> stand under that heading.</summary>
internal sealed record JournalColumn(int Number, string Heading, string? Group, FitResult Fit);

/// <summary>As much of a sample's table as one page holds.</summary>
internal sealed record JournalPart(IReadOnlyList<JournalColumn> Columns, IReadOnlyList<JournalRow> Rows, Phrase Notes)
{
    /// <summary>Whether its numbers are set in the size of its notes.</summary>
    public bool IsSmall { get; init; }
}

/// <summary>How tightly a table is set.</summary>
internal enum JournalDensity
{
    Normal,
    Small,

    /// <summary>Small, with each error beside its estimate. It suits a system, which has many parameters and few rivals.</summary>
    ErrorsBeside,
}

/// <summary>A sample's fits as an article prints them.</summary>
internal sealed record JournalTable(string Sample, Phrase Caption, IReadOnlyList<JournalPart> Parts)
{
    /// <summary>In ems. Longer text is cut, to leave the page to the numbers.</summary>
    private const double LongestLabel = 50, LongestTitle = 90;

    /// <summary>A table for each sample whose series the results keep, which a brief sample's and a window's are not.</summary>
    /// <remarks>A benchmark that a diagnostic added is not the author's model, and stays out.</remarks>
    public static IEnumerable<JournalTable> All(StudyResults results)
    {
        var whole = results.Samples.Select(sample => sample.Name).ToHashSet();
        return results.Fits
            .Where(fit => fit is { Benchmark: false, Sample.WindowOf: null } && whole.Contains(fit.Sample.Name))
            .GroupBy(fit => fit.Sample.Name)
            .Select(sample => Of(results, sample.Key, [.. sample]));
    }

    public Phrase CaptionOf(int part) => Parts.Count == 1 ? Caption : Caption + $" (part {part + 1} of {Parts.Count})";

    private static JournalTable Of(StudyResults results, string sample, List<FitResult> fits)
    {
        var title = results.Provenance.Study["title"]?.ToString();
        var subject = $"for {Name(sample)}{(results.Complete ? "" : ", from an unfinished run")}";
        Phrase caption = string.IsNullOrWhiteSpace(title) ? $"Estimates {subject}" : $"{Phrase.Shorten(title, LongestTitle)}: estimates {subject}";
        return new(sample, caption, FewestParts(fits, caption));
    }

    private static string Name(string sample) =>
        Captions.IsNamed(sample) ? $"the sample ‘{Phrase.Shorten(sample, LongestLabel)}’" : Captions.Sample(sample);

    /// <summary>The first setting of those that need the fewest pages.</summary>
    private static List<JournalPart> FewestParts(List<FitResult> fits, Phrase caption)
    {
        var settings = Enum.GetValues<JournalDensity>().SelectMany(_ => Arrangements(fits), (density, columns) => (density, columns));
        List<JournalPart>? best = null;
        foreach (var (density, columns) in settings.TakeWhile(_ => best?.Count != 1))
        {
            var parts = new JournalPages(caption, density).Split(columns);
            best = best?.Count <= parts.Count ? best : parts;
        }

        return best!;
    }

    /// <summary>
    /// Models side by side under their estimator come first, since those fits compare.
    /// Estimators side by side under their model share their rows, so more of them fit a page.
    /// </summary>
    private static IEnumerable<List<JournalColumn>> Arrangements(List<FitResult> fits)
    {
        List<JournalColumn> Columns(Func<FitResult, string> heading, Func<FitResult, string?> group) =>
        [
            .. fits.GroupBy(group).SelectMany(
                neighbours => neighbours,
                (neighbours, fit) => (Group: neighbours.Key is { } key ? Phrase.Shorten(key, LongestLabel) : null, Fit: fit))
                .Select((each, index) => new JournalColumn(index + 1, Phrase.Shorten(heading(each.Fit), LongestLabel), each.Group, each.Fit)),
        ];
        if (fits.DistinctBy(fit => fit.EstimatorLabel).Count() == 1)
        {
            yield return Columns(fit => fit.Label, _ => null);
            yield break;
        }

        if (fits.DistinctBy(fit => fit.Label).Count() > 1)
        {
            yield return Columns(fit => fit.Label, fit => fit.EstimatorLabel);
        }

        yield return Columns(fit => fit.EstimatorLabel, fit => fit.Label);
    }
}
