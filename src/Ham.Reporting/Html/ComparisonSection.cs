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

    /// <summary>More estimates, as a VAR has, are left to the fit's own table.</summary>
    private const int MostEstimates = 40;

    /// <summary>The least widths in ems of the text columns together, of a criterion, and of any other number.</summary>
    private const double TextWidth = 26, CriterionWidth = 11, NumberWidth = 4.6;

    public static XElement? Render(StudyResults results)
    {
        var detailed = results.Samples.Select(sample => sample.Name).ToHashSet();
        var fits = results.Fits.Select((fit, index) => (Fit: fit.WithDerivedRows(), Index: index))
            .Where(item => item.Fit.Sample.WindowOf is null)
            .ToLookup(item => detailed.Contains(item.Fit.Sample.Name));
        if (fits.Count == 0)
        {
            return null;
        }

        var columns = Columns(results);
        IEnumerable<XElement> Rows(IEnumerable<(FitResult Fit, int Index)> sample, bool linked)
        {
            var longest = FittedRows.Longest(sample.Select(item => item.Fit));
            var heading = Tag("th", Attribute("colspan", $"{TextColumns + columns.Count}"), Tag("span", FittedRows.Describe(longest)));
            return sample.Select(item => Row(item.Fit, longest, linked ? item.Index : null, columns)).Prepend(Tag("tr.sample", heading));
        }

        XElement Table(bool linked) => Tag("div.comparison", HtmlTable.Grid(
            [Tag("th.key", "model"), Tag("th", "estimator"), Tag("th", "estimates (standard errors)"), .. columns.Select(column => Tag("th.number", column.Heading))],
            fits[linked].GroupBy(item => item.Fit.Sample.Name).SelectMany(sample => Rows(sample, linked)),
            TextWidth + columns.Sum(column => column.Width)));
        var body = Tag(
            "div",
            Attribute("id", TableId),
            results.Fits.Any(fit => fit.Test is not null) ? Tag("p.caution", ResultTables.Caution(results.Fits)) : null,
            fits[true].Any() ? Table(linked: true) : null,
            fits[false].Any() ? Fold($"{Wording.Count(fits[false].Count(), "fit")} on brief samples", Table(linked: false)) : null,
            ResultTables.LikelihoodNotes(results.Fits, results).Concat(ResultTables.MeasureNotes(results)).Select(note => Tag("p.note", note)),
            results.Fits.Any(fit => fit.Warnings.Count > 0) ? Tag("p.note on-screen", "Point at a warning, or follow the model's link, to read it.") : null);
        var isLong = fits[true].Count() > MostFitsUnfolded;
        return Section("comparison", "Comparison", isLong ? Fold($"The estimates and tests of all {fits[true].Count()} fits", body) : body);
    }

    private static string CriterionHeading(IReadOnlyList<FitResult> fits) => (fits.Any(fit => fit.Test is not null), ResultTables.HasLikelihood(fits)) switch
    {
        (true, true) => "test (df) or likelihood",
        (true, false) => "test (df)",
        (false, true) => "likelihood",
        _ => "own fit",
    };

    /// <summary>Those in which some fit has a number. A system has a line for each series.</summary>
    private static List<Column> Columns(StudyResults results)
    {
        var measures = ResultTables.MeasuresByFit(results);
        IEnumerable<string> Criteria(FitResult fit) =>
        [
            .. fit.Test is { } test ? [$"{test.Name} {Numbers.Statistic(test.Statistic)} ({test.Df})"] : Array.Empty<string>(),
            .. FitText.BriefLikelihood(fit, FitText.IsRanked(fit, results)),
            .. fit.Observed is { } observed ? [$"own R² {Numbers.Statistic(observed.RSquared)}"] : Array.Empty<string>(),
        ];
        Column Measure(string heading, Func<FitMeasures, string?> text) => new(heading, fit => measures[ResultTables.Key(fit)].Select(text).OfType<string>());
        List<Column> all =
        [
            new(CriterionHeading(results.Fits), Criteria, CriterionWidth),
            new("p-value", fit => fit.Test is { } test ? [Numbers.PValue(test.PValue)] : []),
            new("acceptance", fit => fit.Simulation is null ? [] : [FitText.AcceptanceOf(fit)], 1.5 * NumberWidth),
            Measure("series", own => own.Series) with { Width = 1.5 * NumberWidth },
            Measure("RMSE", own => Numbers.Show(own.Rmse)),
            Measure("R²", own => Numbers.Statistic(own.RSquared)),
            Measure("corr.", own => Numbers.Statistic(own.Correlation)),
            Measure("KS", own => Numbers.Statistic(own.Kolmogorov)),
        ];
        return all.FindAll(column => results.Fits.Any(fit => column.Lines(fit).Any()));
    }

    private static XElement Row(FitResult fit, FitResult longest, int? index, List<Column> columns)
    {
        var general = Badges(fit.Warnings.Where(warning => !fit.Parameters.Any(parameter => warning.Parameters.Contains(parameter.Name))));
        var rows = FittedRows.Exception(fit, longest) is { } own ? Tag("div", Tag("small", own)) : null;
        XElement[] subject = [Tag("td.key", index is null ? fit.Label : Tag("a", Attribute("href", $"#fit-{index}"), fit.Label), rows), Tag("td", fit.EstimatorLabel, Tag("div", general))];
        if (fit.Status != FitStatus.Ok)
        {
            var span = Attribute("colspan", $"{1 + columns.Count}");
            return Tag("tr", subject, Tag("td.reason", span, Tag("span.badge", TerminalReport.StatusName(fit.Status)), " ", fit.Reason));
        }

        var numbers = columns.Select(column => Tag("td.number", column.Lines(fit).Select(line => Tag("div", line))));
        return Tag("tr", subject, Tag("td", Tag("div.estimates", Estimates(fit))), numbers);
    }

    private static IEnumerable<XElement> Estimates(FitResult fit)
    {
        static XElement Estimate(string name, XElement value, IEnumerable<Warning> warnings) =>
            Tag("div.estimate", Tag("span.name", name), value, Badges(warnings));
        var listed = GroupEstimates.Listed(fit).Parameters;
        if (listed.Count > MostEstimates)
        {
            return [Estimate("", Tag("span.range", $"{listed.Count} parameters"), fit.Warnings.Where(warning => warning.Parameters.Count > 0))];
        }

        return
        [
            .. listed.Select(parameter => Estimate(
                parameter.Name,
                Tag("span", Numbers.Show(parameter.Estimate), Tag("small", $" ({(parameter.Fixed ? "fixed" : Numbers.Show(parameter.StdError))})")),
                fit.Warnings.Where(warning => warning.Parameters.Contains(parameter.Name)))),
            .. GroupEstimates.Of(fit).Select(family => Estimate(family.Name, Tag("span.range", family.Range), family.Warnings(fit))),
        ];
    }

    private sealed record Column(string Heading, Func<FitResult, IEnumerable<string>> Lines, double Width = NumberWidth);
}
