namespace Ham.Reporting;

internal static class TerminalReport
{
    /// <summary>One fit, with its intervals cut at the bounds of <paramref name="parameters"/>.</summary>
    public static void Fit(
        TerminalWriter writer, FitResult fit, IReadOnlyList<Parameter>? parameters = null, IReadOnlyList<FitMeasures>? measures = null)
    {
        fit = fit.WithDerivedRows();
        writer.Line($"{fit.Label} by {fit.EstimatorLabel}, {fit.Sample.From} to {fit.Sample.To} ({FittedRows.Size(fit.Sample)})");
        if (FittedRows.Conventions(fit) is { } conventions)
        {
            writer.Line($"Conventions: {conventions}");
        }

        if (fit.Sample.Detrended == true)
        {
            writer.Paragraph($"{FittedRows.Detrended}. To keep it, set detrend to none.");
        }

        Findings(writer, [.. FitFindings.Of([fit], measures ?? [])]);
        if (fit is { Status: FitStatus.Ok, Parameters.Count: 0 })
        {
            writer.Line("The model has no parameters.");
            Summary(writer, fit);
        }
        else if (fit.Status == FitStatus.Ok)
        {
            var listed = GroupEstimates.Listed(fit);
            var intervals = PrintedInterval.Of(listed, parameters ?? []);
            writer.Table(
                ["parameter", .. FitText.EstimateColumns(fit), ""],
                listed.Parameters.Zip(intervals, (p, interval) =>
                    new[] { p.Name, Numbers.Show(p.Estimate), Numbers.Show(p.StdError), interval.Text, Codes(fit, p.Name) }),
                1, 2, 3);
            foreach (var note in PrintedInterval.Notes(intervals).Concat(PrintedInterval.OwnNotes(fit)))
            {
                writer.Paragraph(note);
                writer.Line();
            }

            if (GroupEstimates.Summary(fit) is { } byGroup)
            {
                Table(writer, byGroup.WithWarningColumn() with { Notes = ["The JSON output, and a study's tables, have each group's estimate."] });
            }

            if (EquationMeasures.Of(measures ?? [], fit) is { } equations)
            {
                Table(writer, equations);
            }

            Summary(writer, fit);
        }
        else
        {
            writer.Line();
            writer.Paragraph($"{StatusName(fit.Status)}: {fit.Reason}");
        }

        foreach (var alike in fit.Warnings.Where(warning => warning.Message != fit.Reason).GroupBy(warning => warning.Code))
        {
            var rest = alike.Count() - FitText.MostMessagesOfACode;
            var messages = alike.Take(FitText.MostMessagesOfACode).Select(warning => warning.Message);
            foreach (var message in rest > 0 ? messages.Append($"{rest} more, which the JSON output has.") : messages)
            {
                writer.Line();
                writer.Paragraph($"{alike.Key}: {message}");
            }
        }
    }

    public static void Study(TerminalWriter writer, StudyResults results)
    {
        if (results.Provenance.Study["title"] is { } title)
        {
            writer.Line(title.GetValue<string>());
        }

        var findings = StudyFindings.Of(results);
        Findings(writer, findings);
        if (findings.Count > 0)
        {
            writer.Line();
        }

        if (results.Reference is { } reference)
        {
            Table(writer, ReferenceTables.Tallies(reference));
            Skipped(writer, results.Diagnostics);
            return;
        }

        foreach (var sample in results.Fits.GroupBy(fit => fit.Sample.Name).Where(group => results.Samples.Any(series => series.Name == group.Key)))
        {
            var longest = FittedRows.Longest(sample);
            writer.Line(FittedRows.Describe(longest));
            Comparison(writer, [.. sample.Select(fit => fit.WithDerivedRows())], results);
            foreach (var fit in sample.Where(fit => FittedRows.Exception(fit, longest) is not null))
            {
                writer.Line($"{fit.Label} by {fit.EstimatorLabel}: {FittedRows.Exception(fit, longest)}.");
            }
        }

        foreach (var sample in results.Fits.Where(fit => results.Samples.All(series => series.Name != fit.Sample.Name)).GroupBy(fit => fit.Sample.WindowOf ?? fit.Sample.Name))
        {
            var estimated = $"{sample.Count(fit => fit.Status == FitStatus.Ok)} of {sample.Count()} fits have an estimate";
            writer.Line($"{Captions.Subject(sample.Key, null, null)}{FittedRows.Trend(sample.First())}: {estimated}; see the report.");
        }

        foreach (var ranking in results.Diagnostics.Where(results.IsRanking))
        {
            Ranking(writer, ranking);
        }

        foreach (var table in MonteCarloTables.Of(results.MonteCarlo))
        {
            Table(writer, table);
        }

        Skipped(writer, results.Diagnostics);
    }

    public static void Table(TerminalWriter writer, Table table)
    {
        var columns = Enumerable.Range(0, table.Columns.Count).ToList();
        var formats = columns.ConvertAll(j => Numbers.Column(table, j));
        writer.Line(table.Title);
        writer.Table(table.Columns, table.Rows.Select(row => columns.ConvertAll(j => formats[j](row[j]))), [.. columns.Where(j => Numbers.IsNumeric(table, j))]);
        foreach (var note in table.Notes)
        {
            writer.Paragraph($"  {note}");
            writer.Line();
        }
    }

    private static void Skipped(TerminalWriter writer, IEnumerable<DiagnosticResult> results)
    {
        static string Subject(DiagnosticResult result) =>
            result.Model is null ? Captions.Sample(result.Sample) : Captions.Subject(result.Sample, result.Model, result.Estimator);
        var skipped = results.Where(result => result.Status == DiagnosticStatus.Skipped);
        foreach (var alike in skipped.GroupBy(result => (result.Label, result.Reason)))
        {
            writer.Line();
            writer.Paragraph($"{alike.Key.Label} was skipped for {Wording.List(alike.Select(Subject))}. {alike.Key.Reason}");
        }
    }

    private static void Ranking(TerminalWriter writer, DiagnosticResult result)
    {
        writer.Line();
        var sample = result.Sample == SampleEntry.WholeName ? "" : $"{Captions.Subject(result.Sample, null, null)}: ";
        foreach (var (index, content) in ResultTables.OfRanking(result).Index())
        {
            var table = content.WithWarningColumn();
            if (ResultTables.IsShownInRanking(content, index))
            {
                Table(writer, table with { Title = $"{sample}{table.Title}" });
            }
            else
            {
                writer.Line($"{sample}{table.Title} has {table.Rows.Count} rows; see the report.");
            }
        }

        foreach (var warning in result.Warnings)
        {
            writer.Paragraph($"{warning.Code}: {warning.Message}");
            writer.Line();
        }
    }

    private static void Findings(TerminalWriter writer, List<Finding> findings)
    {
        foreach (var group in findings.GroupBy(finding => finding.IsCaution))
        {
            writer.Line();
            if (group.Key)
            {
                writer.Line($"{FitText.Cautions}:");
            }

            foreach (var finding in group)
            {
                writer.Paragraph($"* {finding.Text}");
            }
        }
    }

    public static string StatusName(FitStatus status) => status.ToString().ToLowerInvariant();

    private static void Comparison(TerminalWriter writer, List<FitResult> fits, StudyResults results)
    {
        string[] columns = ["model", "estimator", "estimate (std. error)", ResultTables.HasLikelihood(fits) ? "test or likelihood" : "test", "p"];
        if (ResultTables.HasAcceptance(fits))
        {
            writer.Table([.. columns, "acceptance", "warnings"], fits.SelectMany(fit => Rows(fit, hasAcceptance: true, FitText.IsRanked(fit, results))), 4, 5);
        }
        else
        {
            writer.Table([.. columns, "warnings"], fits.SelectMany(fit => Rows(fit, hasAcceptance: false, FitText.IsRanked(fit, results))), 4);
        }

        foreach (var note in ResultTables.LikelihoodNotes(fits, results))
        {
            writer.Paragraph($"  {note}");
        }
    }

    private static IEnumerable<string[]> Rows(FitResult fit, bool hasAcceptance, bool isRanked)
    {
        static string Estimate(ParameterResult p) => $"{p.Name} {Numbers.Show(p.Estimate)} ({(p.Fixed ? "fixed" : Numbers.Show(p.StdError))})";
        string[] estimates = fit.Status == FitStatus.Ok
            ? [.. GroupEstimates.Listed(fit).Parameters.Select(Estimate), .. GroupEstimates.Of(fit).Select(family => $"{family.Name} {family.Range}")]
            : [StatusName(fit.Status)];
        estimates = estimates.Length == 0 ? ["no parameters"] : estimates;
        string[] codes = [.. fit.Warnings.Select(warning => warning.Code).Distinct()];
        string[] test = fit.Test is null ? [] : [$"{fit.Test.Name} {Numbers.Statistic(fit.Test.Statistic)}"];
        string[] measures = [.. test, .. FitText.BriefLikelihood(fit, isRanked)];
        for (var line = 0; line < Math.Max(estimates.Length, Math.Max(measures.Length, codes.Length)); line++)
        {
            string First(string text) => line == 0 ? text : "";
            yield return
            [
                First(fit.Label), First(fit.EstimatorLabel), estimates.ElementAtOrDefault(line) ?? "", measures.ElementAtOrDefault(line) ?? "",
                First(fit.Test is null ? "" : Numbers.PValue(fit.Test.PValue)),
                .. hasAcceptance ? [First(FitText.AcceptanceOf(fit))] : Array.Empty<string>(),
                codes.ElementAtOrDefault(line) ?? "",
            ];
        }
    }

    private static void Summary(TerminalWriter writer, FitResult fit)
    {
        foreach (var table in fit.Tables.Where(table => FitText.IsShownAtOnce(fit, table)))
        {
            Table(writer, table);
        }

        foreach (var measure in FitText.Measures(fit))
        {
            writer.Line(measure);
        }

        if (fit.Simulation is not null)
        {
            writer.Paragraph(FitText.Acceptance);
        }

        if (fit.Search.LocalMinima.Count > 0)
        {
            writer.Paragraph(DescribeSearch(fit));
        }
    }

    private static string DescribeSearch(FitResult fit)
    {
        const int MinimaListed = 4;
        var (search, best) = (fit.Search, fit.Search.LocalMinima[0]);
        var criteria = search.LocalMinima.Take(MinimaListed).Select(minimum => Numbers.Statistic(minimum.Criterion)).ToList();
        var others = criteria.Count == 1 ? "" : $"; next lowest {string.Join(", ", criteria.Skip(1))}";
        if (fit.Likelihood is not null)
        {
            var whose = fit.ObservedSeries is null ? "the log price's" : "the data's";
            var rivals = criteria.Count == 1 ? "" : $"; minus twice {whose} log likelihood is {criteria[0]} here{others}";
            var outcome = search.Converged ? "reached this maximum" : "stopped near this point, which may be no maximum";
            return $"{best.Starts} of {search.Starts} starts {outcome} ({search.DistinctMinima} distinct{rivals}).";
        }

        // Least squares searches on another scale than the sum that it prints.
        var own = fit.SumOfSquares is null || others == "" ? "" : $"; the search's criterion is {criteria[0]} here";
        return fit.Simulation is null
            ? $"{best.Starts} of {search.Starts} starts reached this minimum ({search.DistinctMinima} distinct{own}{others})."
            : $"The search's criterion is {criteria[0]} here{others}. {FitText.SearchShocks}";
    }

    private static string Codes(FitResult fit, string parameter) =>
        string.Join(", ", fit.Warnings.Where(warning => warning.Parameters.Contains(parameter)).Select(warning => warning.Code).Distinct());
}
