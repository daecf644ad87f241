namespace Ham.Diagnostics.FitQuality;

internal sealed class FitSummary : ISampleDiagnostic, IFitDiagnostic
{
    public string Name => "fit-summary";

    public string Description => "The moments, distributions and correlations of the real and the fitted returns";

    /// <summary>A model with hidden variables has no expected return of its own, but a filter forecasts one.</summary>
    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Parts is { Fitted.Exists: true } or { LogDensity.Exists: true } or { Particles.Exists: true }
            ? null
            : "the model gives no expected return, and has no likelihood to filter one from";

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var fitted = fits.Where(fit => fit.Series is not null).ToList();
        var rows = FittedSeries.SharedRows(sample, fitted.ConvertAll(fit => fit.Series!));
        if (rows.Length == 0)
        {
            return new Findings { NotApplicable = "There is no row in which every fit has a return." };
        }

        var real = At(rows, sample.Return);
        List<(string Name, double[] Values)> series = [("real", real), .. fitted.Select(fit => (fit.Label, At(rows, fit.Series!.Return)))];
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
            "moments",
            "Moments of the real and the fitted returns",
            ["series", "mean", "sd", "skewness", "kurtosis", "Kolmogorov distance"],
            [.. Enumerable.Range(0, series.Count).Select(MomentRow)])
        {
            Notes = ["Moments divide by the number of rows. The distance is the largest gap between the real and the fitted distribution functions. A fitted return holds no noise term."],
        };
        var correlations = new Table(
            "correlations",
            "Correlations of the real and the fitted returns",
            ["series", .. series.SkipLast(1).Select(s => s.Name)],
            [.. Enumerable.Range(1, fitted.Count).Select(CorrelationRow)]);
        return new Findings { Tables = fitted.Count == 0 ? [moments] : [moments, correlations] };
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Series is null)
        {
            return new Findings { NotApplicable = $"Only a filter gives this model a fitted return, and {fit.Estimator.Name} gave none." };
        }

        var rows = FittedSeries.SharedRows(fit.Problem.Sample, [fit.Series]);
        Layer Ecdf(string label, IReadOnlyList<double> values)
        {
            double[] sorted = [.. At(rows, values).Order()];
            return new(LayerKind.Steps, label, sorted, [.. sorted.Select((_, i) => (i + 1.0) / sorted.Length)]);
        }

        Layer[] layers = [Ecdf("real", fit.Problem.Sample.Return), Ecdf("fitted", fit.Series.Return)];
        return new Findings { Figures = [new("ecdf", "Distribution functions of the real and the fitted returns", layers) { XLabel = "return", YLabel = "share of rows" }] };
    }

    private static double[] At(int[] rows, IReadOnlyList<double> values) => Array.ConvertAll(rows, t => values[t]);

    private static Cell[] Moments(double[] values)
    {
        var mean = values.Average();
        double Central(int power) => values.Average(value => Math.Pow(value - mean, power));
        var variance = Central(2) > 1e-24 * mean * mean ? Central(2) : 0;
        return [mean, Math.Sqrt(variance), Central(3) / Math.Pow(variance, 1.5), Central(4) / (variance * variance)];
    }
}
