namespace Ham.Reporting;

/// <summary>A fit's column. Neighbours of one <paramref name="Group"/> stand under that heading.</summary>
internal sealed record JournalColumn(int Number, string Heading, string? Group, FitResult Fit);

/// <summary>As much of a sample's table as one page holds.</summary>
internal sealed record JournalPart(IReadOnlyList<JournalColumn> Columns, IReadOnlyList<JournalRow> Rows, Phrase Notes);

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
        var subject = $"for the sample ‘{Phrase.Shorten(sample, LongestLabel)}’{(results.Complete ? "" : ", from an unfinished run")}";
        Phrase caption = string.IsNullOrWhiteSpace(title) ? $"Estimates {subject}" : $"{Phrase.Shorten(title, LongestTitle)}: estimates {subject}";
        return new(sample, caption, JournalPages.Split(Columns(fits), caption));
    }

    /// <summary>Models stand side by side under their estimator, since those fits compare. A lone model stands over its estimators.</summary>
    private static List<JournalColumn> Columns(List<FitResult> fits)
    {
        var byEstimator = fits.GroupBy(fit => fit.EstimatorLabel).ToList();
        var hasOneModel = fits.TrueForAll(fit => fit.Label == fits[0].Label);
        JournalColumn Column(FitResult fit, int index)
        {
            var (model, estimator) = (Phrase.Shorten(fit.Label, LongestLabel), Phrase.Shorten(fit.EstimatorLabel, LongestLabel));
            if (byEstimator.Count == 1)
            {
                return new(index + 1, model, Group: null, fit);
            }

            return hasOneModel ? new(index + 1, estimator, model, fit) : new(index + 1, model, estimator, fit);
        }

        return [.. byEstimator.SelectMany(group => group).Select(Column)];
    }
}
