namespace Ham.Diagnostics.FitQuality;

internal sealed class FitSummary : ISampleDiagnostic, IFitDiagnostic
{
    public string Name => "fit-summary";

    public string Description => "The moments, distributions and correlations of the real and the fitted returns, or of each equation's left side";

    public bool TakesAnyData => true;

    /// <summary>A model with hidden variables has no expected return of its own, but a filter forecasts one.</summary>
    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Parts is { Fitted.Exists: true } or { LogDensity.Exists: true } or { Particles.Exists: true }
            ? null
            : "the model gives no expected return, and has no likelihood to filter one from";

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var comparisons = Comparison.Of(sample, [.. fits.Where(fit => fit.Series is not null)]);
        return comparisons.Count == 0
            ? new Findings { NotApplicable = $"There is no row in which every fit has a {(sample.HasPrice ? "return" : "fitted value")}." }
            : new Findings { Tables = [.. comparisons.SelectMany(comparison => Tables(comparison, context))] };
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Series is null)
        {
            var what = fit.Problem.Model.Parts.IsMarket ? "a fitted return" : "fitted values";
            return new Findings { NotApplicable = $"Only a filter gives this model {what}, and {fit.Estimator.Name} gave none." };
        }

        return new Findings { Figures = [.. Comparison.Of(fit.Problem.Sample, [fit]).Select(Distributions)] };
    }

    private static Figure Distributions(Comparison comparison)
    {
        static Layer Ecdf(string label, double[] values) =>
            new(LayerKind.Steps, label, [.. values.Order()], [.. values.Select((_, i) => (i + 1.0) / values.Length)]);

        Layer[] layers = [Ecdf("real", comparison.Real), Ecdf("fitted", comparison.Fitted[0].Values)];
        return new(comparison.Key("ecdf"), $"Distribution functions of the real and the fitted {comparison.Subject}", layers)
        {
            XLabel = comparison.Equation ?? "return",
            YLabel = "share of rows",
        };
    }

    private static Table[] Tables(Comparison comparison, WorkContext context)
    {
        var (real, fitted) = (comparison.Real, comparison.Fitted);
        List<(string Name, double[] Values)> series = [("real", real), .. fitted];
        Cell[] MomentRow(int i)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (name, values) = series[i];
            return [name, .. Moments(values), i == 0 ? Cell.Empty : Descriptive.KolmogorovDistance(real, values)];
        }

        Cell Correlation(int row, int column)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return column < row ? Descriptive.Correlation(series[row].Values, series[column].Values) : Cell.Empty;
        }

        Cell[] CorrelationRow(int i) => [series[i].Name, .. Enumerable.Range(0, fitted.Count).Select(j => Correlation(i, j))];
        var moments = new Table(
            comparison.Key("moments"),
            $"Moments of the real and the fitted {comparison.Subject}",
            ["series", "mean", "sd", "skewness", "kurtosis", "Kolmogorov distance"],
            [.. Enumerable.Range(0, series.Count).Select(MomentRow)])
        {
            Notes =
            [
                "Moments divide by the number of rows. The distance is the largest gap between the real and the fitted distribution functions. "
                + (comparison.Equation is null ? "A fitted return holds no noise term." : "A fitted value is expected from the past alone."),
            ],
        };
        var correlations = new Table(
            comparison.Key("correlations"),
            $"Correlations of the real and the fitted {comparison.Subject}",
            ["series", .. series.SkipLast(1).Select(s => s.Name)],
            [.. Enumerable.Range(1, fitted.Count).Select(CorrelationRow)]);
        return fitted.Count == 0 ? [moments] : [moments, correlations];
    }

    private static Cell[] Moments(double[] values)
    {
        var mean = values.Average();
        double Central(int power) => values.Average(value => Math.Pow(value - mean, power));
        var variance = Central(2) > 1e-24 * mean * mean ? Central(2) : 0;
        return [mean, Math.Sqrt(variance), Central(3) / Math.Pow(variance, 1.5), Central(4) / (variance * variance)];
    }
}
