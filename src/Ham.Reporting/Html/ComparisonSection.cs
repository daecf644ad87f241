using System.Xml.Linq;
using static Ham.Reporting.Html;

namespace Ham.Reporting;

/// <summary>The table of every fit, with each warning beside the number that it concerns.</summary>
internal static class ComparisonSection
{
    /// <summary>It lies inside the fold, which a browser opens when a link leads there.</summary>
    public const string TableId = "comparison-table";

    private const int TextColumns = 3;

    /// <summary>A table of more fits than this starts folded.</summary>
    private const int MostFitsUnfolded = 8;

    public static XElement? Render(StudyResults results)
    {
        var measures = ResultTables.MeasuresByFit(results);
        var detailed = results.Samples.Select(sample => sample.Name).ToHashSet();
        var fits = results.Fits.Select((fit, index) => (Fit: fit, Index: index))
            .Where(item => item.Fit.Sample.WindowOf is null)
            .ToLookup(item => detailed.Contains(item.Fit.Sample.Name));
        var hasAcceptance = ResultTables.HasAcceptance(results.Fits);
        var columns = NumberColumns(hasAcceptance);
        columns[0] = TestHeading(results.Fits);
        XElement Table(bool linked) => Grid(
            [Tag("th", "model"), Tag("th", "estimator"), Tag("th", "estimates (standard errors)"), .. columns.Select(column => Tag("th.number", column))],
            fits[linked].GroupBy(item => item.Fit.Sample.Name).SelectMany(sample =>
            {
                var longest = FittedRows.Longest(sample.Select(item => item.Fit));
                return sample
                    .Select(item => Row(item.Fit, longest, linked ? item.Index : null, measures.GetValueOrDefault(ResultTables.Key(item.Fit)), hasAcceptance))
                    .Prepend(Tag("tr.sample", Tag("th", Attribute("colspan", $"{TextColumns + columns.Length}"), FittedRows.Describe(longest))));
            }));
        if (fits.Count == 0)
        {
            return null;
        }

        XElement Brief() => Fold($"{Wording.Count(fits[false].Count(), "fit")} on brief samples", Tag("div.comparison", Table(linked: false)));
        var body = Tag(
            "div",
            Attribute("id", TableId),
            HasOnlyLikelihoods(results.Fits) ? null : Tag("p.caution", ResultTables.Caution(results.Fits)),
            fits[true].Any() ? Tag("div.comparison", Table(linked: true)) : null,
            fits[false].Any() ? Brief() : null,
            ResultTables.LikelihoodNotes(results.Fits).Select(note => Tag("p.note", note)),
            Tag("p.note", ResultTables.Measures, " Point at a warning, or follow the model's link, to read it."));
        var isLong = fits[true].Count() > MostFitsUnfolded;
        return Section("comparison", "Comparison", isLong ? Fold($"The estimates and tests of all {fits[true].Count()} fits", body) : body);
    }

    private static bool HasOnlyLikelihoods(IReadOnlyList<FitResult> fits) => ResultTables.HasLikelihood(fits) && fits.All(fit => fit.Test is null);

    private static string TestHeading(IReadOnlyList<FitResult> fits)
    {
        if (HasOnlyLikelihoods(fits))
        {
            return "likelihood";
        }

        return ResultTables.HasLikelihood(fits) ? "test (df) or likelihood" : "test (df)";
    }

    private static string[] NumberColumns(bool hasAcceptance) =>
        ["test (df)", "p-value", .. hasAcceptance ? ["acceptance"] : Array.Empty<string>(), "RMSE", "R²", "corr.", "KS"];

    private static XElement Row(FitResult fit, FitResult longest, int? index, FitMeasures? measures, bool hasAcceptance)
    {
        var general = Badges(fit.Warnings.Where(warning => !fit.Parameters.Any(parameter => warning.Parameters.Contains(parameter.Name))));
        var rows = FittedRows.Exception(fit, longest) is { } own ? Tag("div", Tag("small", own)) : null;
        XElement[] subject = [Tag("td", index is null ? fit.Label : Tag("a", Attribute("href", $"#fit-{index}"), fit.Label), rows), Tag("td", fit.EstimatorLabel, Tag("div", general))];
        if (fit.Status != FitStatus.Ok)
        {
            var span = Attribute("colspan", $"{1 + NumberColumns(hasAcceptance).Length}");
            return Tag("tr", subject, Tag("td.reason", span, Tag("span.badge", TerminalReport.StatusName(fit.Status)), " ", fit.Reason));
        }

        var estimates = fit.Parameters.Select(parameter => Tag(
            "div.estimate",
            Tag("span.name", parameter.Name),
            Tag("span", Numbers.Show(parameter.Estimate), Tag("small", $" ({(parameter.Fixed ? "fixed" : Numbers.Show(parameter.StdError))})")),
            Badges(fit.Warnings.Where(warning => warning.Parameters.Contains(parameter.Name)))));
        double?[] quality = [measures?.RSquared, measures?.Correlation, measures?.Kolmogorov];
        var criterion = Tag(
            "td.number",
            fit.Test is { } test ? $"{test.Name} {Numbers.Statistic(test.Statistic)} ({test.Df})" : "",
            FitText.BriefLikelihood(fit).Select(line => Tag("div", line)),
            fit.Observed is { } observed ? Tag("div", $"own R² {Numbers.Statistic(observed.RSquared)}") : null);
        string[] numbers =
        [
            fit.Test is null ? "" : Numbers.PValue(fit.Test.PValue),
            .. hasAcceptance ? [FitText.AcceptanceOf(fit)] : Array.Empty<string>(),
            measures is null ? "" : Numbers.Show(measures.Rmse),
            .. quality.Select(value => value is { } number ? Numbers.Statistic(number) : ""),
        ];
        return Tag("tr", subject, Tag("td", Tag("div.estimates", estimates)), criterion, numbers.Select(number => Tag("td.number", number)));
    }
}
