namespace Ham.Engine;

/// <summary>Rejects malformed or impossible output where it arises, so that one plugin's slip neither breaks the report nor passes for a result.</summary>
internal static class PluginOutput
{
    public static void Check(Findings findings)
    {
        Check(findings.Tables, findings.Warnings);
        Check(findings.Figures);
        Require(findings.Ranking is null || IsWhole(findings.Ranking), "A ranking, or a label in it, is null.");
    }

    /// <summary>An estimator's own series, as a filter gives them.</summary>
    public static void Check(FittedSeries? series, string estimator, int rows)
    {
        if (series is null)
        {
            return;
        }

        var isAsLong = series.Return?.Count == rows && (series.Fraction?.Count ?? rows) == rows && series.Outputs.Values.All(values => values?.Count == rows);
        isAsLong &= series.Equations.All(equation => equation?.Actual?.Count == rows && equation.Expected?.Count == rows);
        Require(isAsLong, $"Estimator '{estimator}' must give each of its series a value for each of the {rows} rows.");
        Require(series.BurnIn >= 0 && series.BurnIn <= rows, $"Estimator '{estimator}' returned a burn-in of {series.BurnIn}, outside 0 to {rows} rows.");
    }

    public static void Check(IReadOnlyDictionary<string, HiddenPath>? paths, string estimator, int rows)
    {
        bool IsWhole(PathBand? band) => band is not null && new[] { band.Mean, band.Sd, band.Lower, band.Upper }.All(values => values?.Count == rows);
        Require(
            paths?.Values.All(path => IsWhole(path?.Filtered) && IsWhole(path!.Smoothed ?? path.Filtered)) == true,
            $"Estimator '{estimator}' must give each of its paths a value for each of the {rows} rows.");
    }

    public static void Check(IReadOnlyList<Figure>? figures)
    {
        static bool IsWhole(Layer? layer) => layer is { Label: not null, X: not null, Y: not null };
        static bool HasUpperEdge(Layer layer) => layer.Kind is not (LayerKind.Band or LayerKind.Ranges) || layer.Upper?.Count == layer.X.Count;
        Require(
            figures?.All(figure => figure is { Name: not null, Title: not null, Layers: not null } && figure.Layers.All(IsWhole)) == true,
            "A figure, or its name, title or a layer's label or values, is null.");
        RequireDistinct("figures", figures!.Select(figure => figure.Name));
        foreach (var figure in figures!)
        {
            Require(
                figure.Layers.All(layer => layer.Y.Count == layer.X.Count && HasUpperEdge(layer)),
                $"Each layer of figure '{figure.Name}' must have as many values as positions, and a band needs its upper edge, as do ranges.");
            Require(figure.Categories?.Contains(null) != true, $"A category of figure '{figure.Name}' is null.");
        }
    }

    public static void Check(Estimate estimate, string estimator, IReadOnlyList<Parameter> parameters)
    {
        Check(estimate.Tables, estimate.Warnings);
        Check(estimate.Figures);
        var (count, culprit) = (parameters.Count, $"Estimator '{estimator}'");
        Require(estimate is { Values: not null, Covariance: not null, Tuning: not null, Choices: not null }, $"{culprit} returned null for its values, covariance or tuning.");
        Require(estimate.Test is null or { Name: not null, Df: >= 0, PValue: null or double.NaN or (>= 0 and <= 1) }, $"{culprit} returned a test with no name, negative degrees of freedom or a p-value outside [0, 1].");
        Require(
            estimate.Covariance!.Count == 0 || (estimate.Covariance.Count == count && estimate.Covariance.All(row => row?.Count == count)),
            $"{culprit} must return a covariance of {count} rows of {count}, or none.");
        Require(estimate.Search?.Minima.All(minimum => minimum.Values.Count == count) != false, $"{culprit} must give {count} values for each local minimum.");
        Require(estimate.Simulation is null || IsWhole(estimate.Simulation), $"{culprit} returned a statistic with no name, or an acceptance outside [0, 1].");
        if (estimate.Status != FitStatus.Ok)
        {
            return;
        }

        Require(estimate.Values!.Count == count && estimate.Values.All(double.IsFinite), $"{culprit} did not return a finite value for each of the {count} parameters.");
        Require(
            estimate.Intervals is { Count: 0 } || (estimate.Intervals?.Count == count && !estimate.Intervals.Any(interval => interval.Lower > interval.Upper)),
            $"{culprit} must return {count} intervals, each with its lower end first, or none.");
        Require(
            estimate.Draws is null || IsWhole(estimate.Draws, count),
            $"{culprit} must return as many finite draws for each of the {count} parameters, in chains of one length, or none.");
        Require(
            estimate.Likelihood is null || IsWhole(estimate.Likelihood),
            $"{culprit} returned a log likelihood, AIC or BIC that is not finite, or a negative error.");
        for (var j = 0; j < count; j++)
        {
            var (parameter, value) = (parameters[j], estimate.Values[j]);
            if (Math.Max(parameter.Lower - value, value - parameter.Upper) > 1e-9 * parameter.Scale(value))
            {
                throw new HamException($"{culprit} returned {parameter.Name} = {value:G6}, outside its bounds, {parameter.Lower} to {parameter.Upper}.");
            }
        }
    }

    public static void Check(IEnumerable<Warning>? warnings) =>
        Require(warnings?.All(warning => warning is { Code: not null, Message: not null, Parameters: not null } && !warning.Parameters.Contains(null)) == true, "A warning, or its code or message, is null.");

    private static void Check(IReadOnlyList<Table>? tables, IReadOnlyList<Warning>? warnings)
    {
        Check(warnings);
        static bool IsWhole(Table? table) =>
            table is { Name: not null, Title: not null, Columns: not null, Rows: not null, Notes: not null } && !table.Columns.Contains(null) && !table.Notes.Contains(null);
        Require(tables?.All(IsWhole) == true, "A table, or its name, title, a heading or a note, is null.");
        RequireDistinct("tables", tables!.Select(table => table.Name));
        foreach (var table in tables!)
        {
            Require(
                table.Columns.Count > 0 && table.Rows.All(row => row?.Count == table.Columns.Count),
                $"Each row of table '{table.Name}' must have one cell for each of its {table.Columns.Count} columns.");
        }
    }

    private static bool IsWhole(ParameterDraws draws, int parameters) =>
        draws.Chains > 0 && Enum.IsDefined(draws.Kind) && draws.Values?.Count == parameters && draws.Values.All(values => values is { Count: > 0 })
        && draws.Count % draws.Chains == 0 && draws.Values.All(values => values.Count == draws.Count && values.All(double.IsFinite));

    private static bool IsWhole(SimulationSummary summary) =>
        summary is { Acceptance: >= 0 and <= 1, Statistics: not null } && summary.Statistics.All(statistic => statistic?.Name is not null);

    private static bool IsWhole(LikelihoodSummary summary) =>
        Array.TrueForAll([summary.Value, summary.OfPrice, summary.Aic, summary.Bic], double.IsFinite) && !(summary.Error < 0 || summary.LogEvidenceError < 0);

    private static bool IsWhole(ModelRanking ranking) =>
        ranking.Models?.All(model => model is { Label: not null, Warnings: not null }) == true
        && ranking.Pairs?.All(pair => pair is { First: not null, Second: not null }) == true;

    private static void RequireDistinct(string kind, IEnumerable<string> names)
    {
        var seen = new HashSet<string>();
        if (names.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw new HamException($"Two {kind} are named '{repeated}'; give each a name of its own.");
        }
    }

    private static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new HamException(complaint);
        }
    }
}
