namespace Ham.Reporting;

/// <summary>A table of the report, with the warnings that concern each row.</summary>
internal sealed record ReportTable(string Name, Table Table, IReadOnlyList<IReadOnlyList<Warning>> RowWarnings)
{
    public bool IsCsvOnly { get; init; }

    /// <summary>The same rows for a reader, where they differ from those for a program.</summary>
    public Table? Printed { get; init; }

    /// <summary>How many of the first columns say which sample and fit a row is from.</summary>
    public int Sources { get; init; }

    /// <summary>The table with those of them that hold one value throughout moved into its title.</summary>
    public ReportTable WithoutSharedLabels()
    {
        var shared = Enumerable.Range(0, Sources).Where(j => Table.Rows.DistinctBy(row => row[j]).Count() == 1).ToList();
        if (shared.Count == 0)
        {
            return this;
        }

        T[] Rest<T>(IEnumerable<T> row) => [.. row.Where((_, j) => !shared.Contains(j))];
        string? Shared(int j, string opening) => shared.Contains(j) ? opening + Table.Rows[0][j].Text : null;
        var fit = $"{Shared(1, "")}{Shared(2, " by ")}".Trim();
        var sample = Shared(0, "") is { } name and not SampleEntry.WholeName ? Captions.Sample(name) : "";
        var source = fit == "" || sample == "" ? fit + sample : $"{fit} on {sample}";
        var title = source == "" ? Table.Title : $"{Table.Title} ({source})";
        return this with { Table = Table with { Title = title, Columns = Rest(Table.Columns), Rows = [.. Table.Rows.Select(Rest)] }, Sources = 0 };
    }

    public ReportTable ForReader() => this with { Table = Printed ?? Table };

    public static ReportTable Plain(Table table) => new(table.Name, table, [.. table.Rows.Select(_ => Array.Empty<Warning>())]);

    /// <summary>The table for a file, where warnings become a last column of codes.</summary>
    public Table WithWarningColumn() => RowWarnings.All(warnings => warnings.Count == 0) ? Table : Table with
    {
        Columns = [.. Table.Columns, "warnings"],
        Rows = [.. Table.Rows.Select((row, i) => (Cell[])[.. row, string.Join(", ", RowWarnings[i].Select(warning => warning.Code).Distinct())])],
    };
}

/// <summary>The results as tables, whatever format they go to.</summary>
internal static class ResultTables
{
    public const string NoRanking =
        "J and LR statistics on different moments do not rank models: each tests one model against its own moments, and a model with fewer or weaker moments is harder to reject.";

    public const string SimulatedRanking =
        "Fits by smm on one sample do compare, by J and by the acceptance, if they have the same statistics, bootstrap, block size and kind of return.";

    public const string Measures =
        "RMSE, R² and the correlation compare the real and the fitted return row by row, and KS is the largest gap between their distribution functions. "
        + "An own R² is that of the model's observed variable. All fits of a sample are measured on the same rows. An estimator that matches moments does not aim at a small RMSE, and its R² can be negative.";

    /// <summary>The pairs of a ranking grow with the square of its fits.</summary>
    private const int MostPairsShown = 30;

    public static bool HasLikelihood(IEnumerable<FitResult> fits) => fits.Any(fit => fit.Likelihood is not null);

    /// <summary>How to read the numbers of likelihood fits, if there are any.</summary>
    public static IEnumerable<string> LikelihoodNotes(IReadOnlyList<FitResult> fits, StudyResults results)
    {
        var units = fits.Any(fit => FitText.IsRanked(fit, results)) ? FitText.RankedCriteria : FitText.LikelihoodUnits;
        return [.. HasLikelihood(fits) ? [units] : Array.Empty<string>(), .. PosteriorNote(fits)];
    }

    /// <summary>What the measures are, of markets and of systems, if there are any.</summary>
    public static IEnumerable<string> MeasureNotes(StudyResults results) =>
        results.Comparison.Select(measures => measures.Series is null ? Measures : EquationMeasures.Note).Distinct();

    /// <summary>A ranking's tables, with its warnings beside the rows of the first.</summary>
    public static List<ReportTable> OfRanking(DiagnosticResult result) =>
    [
        .. result.Tables.Take(1).Select(table => new ReportTable(table.Name, table, [.. table.Rows.Select(row => Concerning(result.Warnings, row[0].Text))])),
        .. result.Tables.Skip(1).Select(ReportTable.Plain),
    ];

    public static bool IsShownInRanking(ReportTable table, int index) => index == 0 || table.Table.Rows.Count <= MostPairsShown;

    public static bool HasAcceptance(IEnumerable<FitResult> fits) => fits.Any(fit => fit.Simulation is not null);

    /// <summary>What the test statistics of these fits can and cannot say about which model is better.</summary>
    public static string Caution(IEnumerable<FitResult> fits) => HasAcceptance(fits) ? $"{NoRanking} {SimulatedRanking} {FitText.Acceptance}" : NoRanking;

    public static IEnumerable<ReportTable> All(StudyResults results) =>
    [
        .. MonteCarloTables.Of(results.MonteCarlo).Select(ReportTable.Plain),
        .. results.Reference?.Tables.Select(table => ReportTable.Plain(table) with { Printed = ReferenceTables.ForReader(table, results.Reference) }) ?? [],
        .. results.Fits.Count == 0 ? [] : new[] { Comparison(results), Estimates(results), ReportTable.Plain(Warnings(results)) },
        .. Stack(results.Fits.SelectMany(fit => PartsOf(fit, results))),
        .. Diagnostics(results.Diagnostics),
    ];

    public static IEnumerable<ReportTable> Diagnostics(IEnumerable<DiagnosticResult> results) => Stack(results.SelectMany(result =>
        result.Tables.Select(table => new Part(result.Label, result.Sample, result.Model, result.Estimator, table, result.Warnings))));

    /// <summary>One for a market, and one for each equation of a system.</summary>
    public static ILookup<(string, string, string), FitMeasures> MeasuresByFit(StudyResults results) =>
        results.Comparison.ToLookup(measures => (measures.Sample, measures.Model, measures.Estimator));

    public static (string, string, string) Key(FitResult fit) => (fit.Sample.Name, fit.Label, fit.EstimatorLabel);

    private static ReportTable Comparison(StudyResults results)
    {
        var measures = MeasuresByFit(results);
        var lines = results.Fits.SelectMany(fit => measures[Key(fit)].DefaultIfEmpty(), (fit, own) => (Fit: fit, Measures: own)).ToList();
        var fits = lines.ConvertAll(line => line.Fit);
        Cell[] Row(FitResult fit, FitMeasures? m) =>
        [
            .. Subject(fit), TerminalReport.StatusName(fit.Status), fit.Test?.Name, fit.Test?.Statistic, fit.Test?.Df, fit.Test?.PValue,
            m?.Rmse, m?.RSquared, m?.Correlation, m?.Kolmogorov,
        ];
        var table = new Table(
            "comparison",
            "Comparison of the fits",
            ["sample", "model", "estimator", "status", "test", "statistic", "df", "p-value", "RMSE", "R²", "correlation", "KS"],
            [.. lines.Select(line => Row(line.Fit, line.Measures))])
        { Notes = [Caution(results.Fits), .. MeasureNotes(results)] }.With(ColumnKind.PValue, "p-value");
        if (HasAcceptance(results.Fits))
        {
            var rows = table.Rows.Zip(fits, (row, fit) => (Cell[])[.. row, fit.Simulation?.Acceptance]);
            table = table with { Columns = [.. table.Columns, "acceptance"], Rows = [.. rows] };
        }

        if (HasLikelihood(results.Fits))
        {
            static Cell[] Cells(LikelihoodSummary? own) => [own?.Value, own?.Error, own?.Aic, own?.Bic, own?.LogEvidence];
            table = table with
            {
                Columns = [.. table.Columns, "log likelihood", "Monte Carlo error", "AIC", "BIC", "log evidence"],
                Rows = [.. table.Rows.Zip(fits, (row, fit) => (Cell[])[.. row, .. Cells(fit.Likelihood)])],
                Notes = [.. table.Notes, FitText.LikelihoodUnits],
            };
        }

        if (lines.Exists(line => line.Measures?.Series is not null))
        {
            var rows = table.Rows.Zip(lines, (row, line) => (Cell[])[.. row, line.Measures?.Series]);
            table = table with { Columns = [.. table.Columns, "series"], Rows = [.. rows] };
        }

        return new(table.Name, table, [.. fits.Select(fit => fit.Warnings)]);
    }

    private static ReportTable Estimates(StudyResults results)
    {
        results = results with { Fits = [.. results.Fits.Select(fit => fit.WithDerivedRows())] };
        var rows = results.Fits.SelectMany(fit => fit.Parameters.Select(parameter => (Fit: fit, P: parameter))).ToList();
        var table = new Table(
            "estimates",
            "Estimates, with standard errors and 95% intervals",
            ["sample", "model", "estimator", "parameter", "estimate", "std. error", "lower", "upper"],
            [.. rows.Select(row => (Cell[])[.. Subject(row.Fit), row.P.Name, row.P.Estimate, row.P.Fixed ? "fixed" : (Cell)row.P.StdError, row.P.Lower, row.P.Upper])])
        { Notes = [.. PosteriorNote(results.Fits), .. FittedRows.TrendNotes(results.Fits)] };
        var intervals = results.Fits.SelectMany(fit => PrintedInterval.Of(fit, results)).ToList();
        return new(table.Name, table, [.. rows.Select(row => Concerning(row.Fit.Warnings, row.P.Name))])
        {
            Printed = intervals.Exists(interval => interval.IsCut) ? CutAtBounds(table, intervals) : null,
        };
    }

    /// <summary>The estimates, whose last two columns are the interval's ends, with those cut and a column that says which.</summary>
    private static Table CutAtBounds(Table estimates, List<PrintedInterval> intervals) => estimates with
    {
        Columns = [.. estimates.Columns, "cut"],
        Rows = [.. estimates.Rows.Zip(intervals, (row, interval) => (Cell[])[.. row.SkipLast(2), interval.Lower, interval.Upper, interval.CutEnds])],
        Notes = [.. estimates.Notes, $"The column 'cut' names the ends that are cut at the parameter's bound. {PrintedInterval.Caution}"],
    };

    private static Table Warnings(StudyResults results) => new(
        "warnings",
        "Warnings, and fits without an estimate",
        ["sample", "model", "estimator", "code", "message"],
        [
            .. results.Fits.SelectMany(fit => fit.Warnings.Concat(fit.Reason is null ? [] : [new Warning(TerminalReport.StatusName(fit.Status), fit.Reason)])
                .Select(warning => (Cell[])[.. Subject(fit), warning.Code, warning.Message])),
            .. results.Diagnostics.SelectMany(result => result.Warnings.Select(warning => new Cell[] { result.Sample, result.Model, result.Estimator, warning.Code, warning.Message })),
        ]);

    private static string[] PosteriorNote(IEnumerable<FitResult> fits) => fits.Any(fit => fit.IsPosterior) ? [FitText.Posterior] : [];

    private static IEnumerable<Part> PartsOf(FitResult fit, StudyResults results)
    {
        Part Of(Table table, bool isCsvOnly) => new("fit", fit.Sample.Name, fit.Label, fit.EstimatorLabel, table, [], isCsvOnly);
        var draws = DrawsTable.Of(fit);
        var own = fit.Tables.Where(table => table.Name != draws?.Name).Select(table => Of(table, FitText.IsCsvOnly(fit, table)));
        var paths = fit.Paths is null ? null : HiddenPaths.Table(fit, results.Samples.Single(sample => sample.Name == fit.Sample.Name));
        return own.Concat(new[] { draws, paths }.OfType<Table>().Select(table => Of(table, isCsvOnly: true)));
    }

    private static Cell[] Subject(FitResult fit) => [fit.Sample.Name, fit.Label, fit.EstimatorLabel];

    private static Warning[] Concerning(IEnumerable<Warning> warnings, string? name) =>
        [.. warnings.Where(warning => warning.Parameters.Count == 0 || warning.Parameters.Contains(name))];

    /// <summary>Joins the like tables of one source, with leading columns that say where each row is from.</summary>
    private static IEnumerable<ReportTable> Stack(IEnumerable<Part> parts) => parts
        .GroupBy(part => (part.Source, part.Table.Name, OfFit: part.Model is not null, Columns: string.Join('\n', part.Table.Columns)))
        .Select(group =>
        {
            var rows = group.SelectMany(part => part.Table.Rows.Select(row => (Part: part, Row: row))).ToList();
            var leading = group.Key.OfFit ? 3 : 1;
            var table = group.First().Table with
            {
                Columns = [.. ((string[])["sample", "model", "estimator"])[..leading], .. group.First().Table.Columns],
                Rows = [.. rows.Select(item => (Cell[])[.. ((Cell[])[item.Part.Sample, item.Part.Model, item.Part.Estimator])[..leading], .. item.Row])],
                Notes = [.. group.SelectMany(part => part.Table.Notes).Distinct()],
            };
            return new ReportTable($"{group.Key.Source}-{group.Key.Name}", table, [.. rows.Select(item => Concerning(item.Part.Warnings, item.Row[0].Text))])
            {
                IsCsvOnly = group.Any(part => part.IsCsvOnly),
                Sources = leading,
            };
        });

    private sealed record Part(string Source, string Sample, string? Model, string? Estimator, Table Table, IReadOnlyList<Warning> Warnings, bool IsCsvOnly = false);
}
