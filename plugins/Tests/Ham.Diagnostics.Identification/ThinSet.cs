namespace Ham.Diagnostics.Identification;

internal sealed class ThinSet : ISampleDiagnostic, IFitDiagnostic
{
    private const double Z90 = 1.6448536269514722;

    public string Name => "thin-set";

    public string Description => "How often the trend signal is near zero, and how many rows each thin-set kernel really uses";

    public bool TakesAnyData => true;

    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Parts.Moments.Exists ? MomentProblems.RefuseData(problem) : "the model has no moments";

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        if (!sample.HasPrice || sample.IsPanel)
        {
            return new Findings { NotApplicable = "The trend signal is that of one price, and these data are a panel or a system." };
        }

        var signs = sample.Trend.Select(Math.Sign).Where(sign => sign != 0).ToList();
        var crossings = signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
        var days = Figure.Days(sample.Dates);
        var (lower, upper) = SmoothedBand(sample, context.Cancellation);
        Layer[] layers =
        [
            new(LayerKind.Band, "90% band of the local mean", days, lower) { Upper = upper },
            new(LayerKind.Line, "trend signal", days, sample.Trend),
            new(LayerKind.Guide, "", [days[0], days[^1]], [0, 0]),
        ];
        return new Findings
        {
            Tables = [new("crossings", "Zero crossings of the trend signal", ["series", "crossings", "rows"], [["trend", crossings, sample.Length]])],
            Figures = [new("trend", "The trend signal: the last price less its moving average", layers) { XAxis = AxisKind.Date, YLabel = "trend, log points" }],
        };
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Estimator.UsesReturnsAlone)
        {
            return new Findings { NotApplicable = $"The kernels belong to the model's own moments, which {fit.Estimator.Name} does not use." };
        }

        var kernels = fit.Problem.Model.CreateMoments(fit.Problem.Sample, MomentSet.All).Kernels([.. fit.Estimate.Values]);
        var table = new Table("kernels", "Effective sample size of each thin-set kernel", ["event", "effective rows", "rows"], [.. kernels.Select(k => new Cell[] { k.Event, k.EffectiveSize, k.Weights.Count })])
        {
            Notes = ["The effective size is the squared sum of the kernel's weights over the sum of their squares."],
        };
        return kernels.Count == 0 ? new Findings { NotApplicable = "The model has no thin-set kernel." } : new Findings { Tables = [table] };
    }

    /// <summary>A Bartlett-weighted local mean, whose variance is Σw² times the long-run variance of what it leaves.</summary>
    private static (double[] Lower, double[] Upper) SmoothedBand(Sample sample, CancellationToken cancellation)
    {
        var (n, window) = (sample.Length, LagWindows.Default(sample.Length, sample.Conventions.LongRunVariance));
        var (mean, squares, residuals) = (new double[n], new double[n], new SeriesMatrix(1, n));
        for (var t = 0; t < n; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            double total = 0;
            for (var s = Math.Max(0, t - (int)window.Width); s < Math.Min(n, t + window.Width); s++)
            {
                var weight = window.Weight(s - t);
                (total, mean[t], squares[t]) = (total + weight, mean[t] + (weight * sample.Trend[s]), squares[t] + (weight * weight));
            }

            (mean[t], squares[t]) = (mean[t] / total, squares[t] / (total * total));
            residuals[0][t] = sample.Trend[t] - mean[t];
        }

        var variance = new LongRunVariance(1, n, window);
        variance.Compute(residuals);
        var longRun = variance.Matrix[0];
        double[] Edge(double side) => [.. mean.Select((centre, t) => centre + (side * Z90 * Math.Sqrt(longRun * squares[t])))];
        return (Edge(-1), Edge(1));
    }
}
