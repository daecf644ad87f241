namespace Ham.Reporting;

internal static class TerminalReport
{
    public static void Fit(TerminalWriter writer, FitResult fit)
    {
        writer.Line($"{fit.Label} by {fit.EstimatorLabel}, {fit.Sample.From} to {fit.Sample.To} ({fit.Sample.Observations} observations)");
        writer.Line($"Conventions: {ConventionKeys.Describe(fit.Conventions)}");
        if (fit is { Status: FitStatus.Ok, Parameters.Count: 0 })
        {
            writer.Line("The model has no parameters.");
            Summary(writer, fit);
        }
        else if (fit.Status == FitStatus.Ok)
        {
            writer.Table(
                ["parameter", "estimate", "std. error", "95% interval", ""],
                fit.Parameters.Select(p => new[] { p.Name, Numbers.Show(p.Estimate), Numbers.Show(p.StdError), Numbers.Interval(p), Codes(fit, p.Name) }),
                1, 2, 3);
            Summary(writer, fit);
        }
        else
        {
            writer.Line();
            writer.Paragraph($"{StatusName(fit.Status)}: {fit.Reason}");
        }

        foreach (var warning in fit.Warnings.Where(warning => warning.Message != fit.Reason))
        {
            writer.Line();
            writer.Paragraph($"{warning.Code}: {warning.Message}");
        }
    }

    public static void Study(TerminalWriter writer, StudyResults results)
    {
        if (results.Provenance.Study["title"] is { } title)
        {
            writer.Line(title.GetValue<string>());
        }

        if (results.Reference is { } reference)
        {
            Reproduction(writer, reference);
            return;
        }

        foreach (var sample in results.Fits.GroupBy(fit => fit.Sample.Name).Where(group => results.Samples.Any(series => series.Name == group.Key)))
        {
            var longest = FittedRows.Longest(sample);
            writer.Line(FittedRows.Describe(longest));
            writer.Table(["model", "estimator", "estimate (std. error)", "test", "p", "warnings"], sample.SelectMany(Rows), 4);
            foreach (var fit in sample.Where(fit => FittedRows.Exception(fit, longest) is not null))
            {
                writer.Line($"{fit.Label} by {fit.EstimatorLabel}: {FittedRows.Exception(fit, longest)}.");
            }
        }

        foreach (var sample in results.Fits.Where(fit => results.Samples.All(series => series.Name != fit.Sample.Name)).GroupBy(fit => fit.Sample.WindowOf ?? fit.Sample.Name))
        {
            writer.Line($"{sample.Key}: {sample.Count(fit => fit.Status == FitStatus.Ok)} of {sample.Count()} fits have an estimate; see the report.");
        }

        foreach (var table in MonteCarloTables.Of(results.MonteCarlo))
        {
            Table(writer, table);
        }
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

    private static void Reproduction(TerminalWriter writer, ReferenceResult reference)
    {
        writer.Line();
        Table(writer, ResultTables.Reproduction(reference));
    }

    public static string StatusName(FitStatus status) => status.ToString().ToLowerInvariant();

    private static IEnumerable<string[]> Rows(FitResult fit)
    {
        string[] estimates = fit.Status == FitStatus.Ok
            ? [.. fit.Parameters.Select(p => $"{p.Name} {Numbers.Show(p.Estimate)} ({(p.Fixed ? "fixed" : Numbers.Show(p.StdError))})")]
            : [StatusName(fit.Status)];
        estimates = estimates.Length == 0 ? ["no parameters"] : estimates;
        string[] codes = [.. fit.Warnings.Select(warning => warning.Code).Distinct()];
        var test = fit.Test is null ? "" : $"{fit.Test.Name} {Numbers.Statistic(fit.Test.Statistic)}";
        for (var line = 0; line < Math.Max(estimates.Length, codes.Length); line++)
        {
            string First(string text) => line == 0 ? text : "";
            yield return
            [
                First(fit.Label), First(fit.EstimatorLabel), estimates.ElementAtOrDefault(line) ?? "", First(test),
                First(fit.Test is null ? "" : Numbers.PValue(fit.Test.PValue)), codes.ElementAtOrDefault(line) ?? "",
            ];
        }
    }

    private static void Summary(TerminalWriter writer, FitResult fit)
    {
        if (fit.Test is { } test)
        {
            writer.Line($"{test.Name} = {Numbers.Statistic(test.Statistic)}, df = {test.Df}, p-value {Numbers.PValue(test.PValue)}");
        }

        if (fit.Search.LocalMinima is [var best, ..] minima)
        {
            var others = minima.Count == 1 ? "" : $"; next lowest {string.Join(", ", minima.Skip(1).Take(3).Select(minimum => Numbers.Statistic(minimum.Criterion)))}";
            writer.Paragraph($"{best.Starts} of {fit.Search.Starts} starts reached this minimum ({fit.Search.DistinctMinima} distinct{others}).");
        }
    }

    private static string Codes(FitResult fit, string parameter) =>
        string.Join(", ", fit.Warnings.Where(warning => warning.Parameters.Contains(parameter)).Select(warning => warning.Code).Distinct());
}
