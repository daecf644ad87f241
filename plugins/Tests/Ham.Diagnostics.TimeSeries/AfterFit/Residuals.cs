using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>Tests each row's error at the estimate, as the normal quantile of its predictive distribution function.</summary>
internal sealed class Residuals : ProcessDiagnostic
{
    private const double Significance = 0.05;

    /// <summary>A quantile plot of more errors shows only its tails in full.</summary>
    private const int MostPoints = 600;

    private const int FewestErrors = 4;

    private const string Serial = "ljung-box", Clustered = "ljung-box-squares", Shape = "jarque-bera";

    public override string Name => "residuals";

    public override string Description => "Whether the errors are independent, and of the law that the model states";

    public override IReadOnlyList<OptionSpec> Options { get; } =
        [OptionSpec.Count("lags", 10, 1, 1000, "The number of autocorrelations that are tested"), Particles(8192)];

    protected override string? Refuse(Subject subject, OptionValues options)
    {
        var (lags, rows) = (options.Count("lags"), subject.Groups.Max(group => group.Rows.Length) - subject.Outline.BurnIn);
        return subject.WhyNoState ?? (lags < rows ? null : $"'lags' is {lags}, and must be less than the {rows} rows that have errors");
    }

    protected override Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context)
    {
        var filters = subject.Groups.Select((_, g) => Hidden.FilterOf(subject, g, options)).ToList();
        var byGroup = filters.Select((filter, g) => ErrorsOf(subject, g, fit, filter, context.Part($"group {g}"))).ToList();
        double[][][] errors = [.. Enumerable.Range(0, subject.Explained).Select(i => byGroup.Select(group => group[i]).ToArray())];
        var tested = Enumerable.Range(0, errors.Length).Where(i => ErrorTests.Known(errors[i]).Count() >= FewestErrors).ToList();
        if (tested.Count == 0)
        {
            return new Findings { NotApplicable = $"No series has {FewestErrors} errors to test." };
        }

        var lags = options.Count("lags");
        var tests = tested.SelectMany(i => Test(errors[i], lags).Select(test => (Series: subject.Series[i], Test: test))).ToList();
        var rows = tests.ConvertAll(Cell[] (each) => [each.Series, each.Test.Name, each.Test.Statistic, each.Test.Df, each.Test.PValue]);
        var method = filters.Find(filter => filter is not null) is { } used ? $", by {used.Method}" : "";
        string[] notes =
        [
            $"Each error is the normal quantile of the row's predictive distribution function at the estimate{method}.",
            "The degrees of freedom do not allow for estimated parameters, which makes the Ljung-Box tests conservative.",
        ];
        Layer[] Path(int g, int i) => [new(LayerKind.Line, "", Figure.Days(subject.Groups[g].Rows.Dates), errors[i][g])];
        var paths = OverTime(subject, errors.Length, shown => $"The errors of {shown}, as normal scores", Path);
        static bool HasErrors(Figure path) => path.Layers.Any(layer => layer.Y.Any(double.IsFinite));
        return new Findings
        {
            Tables = [new(Name, "Tests of the errors", ["series", "test", "statistic", "df", "p-value"], rows) { Notes = notes }],
            Figures =
            [
                .. paths.Where(HasErrors).Select(figure => figure with { YLabel = "error, in sds" }),
                .. tested.SelectMany(i => new[] { Correlogram(subject.Series[i], errors[i], lags), QuantilePlot(subject.Series[i], errors[i]) }),
            ],
            Warnings = [.. Impossible(subject, errors), .. Hidden.Tally.Collapse(filters.Min(filter => filter?.EffectiveParticles) ?? double.NaN)],
            Answer = Conclude(tests),
        };
    }

    /// <summary>By explained series and row; NaN in the burn-in and in a missing cell.</summary>
    private static double[][] ErrorsOf(Subject subject, int group, Fit fit, IHiddenFilter? filter, WorkContext context)
    {
        var (theta, rows) = (subject.Model.Expand([.. fit.Estimate.Values]), subject.Groups[group].Rows.Length);
        var errors = filter?.Errors(subject.OwnOf(theta, group), context) ?? DirectErrors(subject, group, theta, context);
        foreach (var (i, series) in errors.Index())
        {
            var data = subject.Data(group, i);
            for (var row = 0; row < rows; row++)
            {
                series[row] = row < subject.Outline.BurnIn || double.IsNaN(data[row]) ? double.NaN : series[row];
            }
        }

        return errors;
    }

    private static double[][] DirectErrors(Subject subject, int group, double[] theta, WorkContext context)
    {
        var (replay, rows) = (Replay.Of(subject, group, [theta], paths: 1, hidden: null, context), subject.Groups[group].Rows.Length);
        double[][] errors = [.. Enumerable.Range(0, subject.Explained).Select(_ => new double[rows])];
        for (var row = 0; row < rows; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            replay.Advance(row);
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i][row] = replay.Lanes.Process.ErrorOf(i, replay.Lanes.Shocks)[0];
            }
        }

        return errors;
    }

    private static double[][] Squares(double[][] errors) => Array.ConvertAll(errors, group => Array.ConvertAll(group, error => error * error));

    private static TestStatistic[] Test(double[][] errors, int lags) =>
        [ErrorTests.LjungBox(Serial, errors, lags), ErrorTests.LjungBox(Clustered, Squares(errors), lags), ErrorTests.JarqueBera(Shape, errors)];

    /// <summary>Rows that have data and yet no error, as where the data lie outside the law's range.</summary>
    private static IEnumerable<Warning> Impossible(Subject subject, double[][][] errors)
    {
        foreach (var series in subject.Outline.Laws.Select(law => law.Explains).OfType<int>())
        {
            var withData = subject.Groups.Select((_, g) => subject.Data(g, series).Skip(subject.Outline.BurnIn).Count(double.IsFinite)).Sum();
            if (withData - ErrorTests.Known(errors[series]).Count() is > 0 and var lacking)
            {
                yield return new("undefined-errors", $"In {lacking} of {withData} rows the model gives {subject.Series[series]} no finite error, "
                    + "and the tests leave those out. Look for data outside the law's range, or an sd of zero.");
            }
        }
    }

    private Figure Correlogram(string series, double[][] errors, int lags)
    {
        double[] places = [.. Enumerable.Range(1, lags).Select(lag => (double)lag)];
        var (plain, squared) = (ErrorTests.Autocorrelations(errors, lags), ErrorTests.Autocorrelations(Squares(errors), lags));
        var count = ErrorTests.Known(errors).Count();
        double[] limits = [.. plain.Select(lag => Normal.Z95 * Math.Sqrt(lag.Pairs) / count)];
        Layer[] layers =
        [
            new(LayerKind.Points, "errors", places, [.. plain.Select(lag => lag.Value)]),
            new(LayerKind.Points, "their squares", places, [.. squared.Select(lag => lag.Value)]),
            new(LayerKind.Guide, "95% limits under independence", places, limits),
            new(LayerKind.Guide, "", places, [.. limits.Select(limit => -limit)]),
        ];
        return new($"{Name}-acf-{series}", $"The autocorrelations of the errors of {series}", layers) { XLabel = "lag", YLabel = "autocorrelation" };
    }

    private Figure QuantilePlot(string series, double[][] errors)
    {
        var sorted = ErrorTests.Known(errors).Order().ToList();
        var (tail, stride) = (MostPoints / 3, 1 + (3 * sorted.Count / MostPoints));
        var shown = Enumerable.Range(0, sorted.Count).Where(k => k < tail || k >= sorted.Count - tail || k % stride == 0).ToList();
        var normal = shown.ConvertAll(k => Gaussian.InvCDF(0, 1, (k + 0.5) / sorted.Count));
        double[] ends = [normal[0], normal[^1]];
        Layer[] layers = [new(LayerKind.Points, "errors", normal, shown.ConvertAll(k => sorted[k])), new(LayerKind.Guide, "the model's law", ends, ends)];
        return new($"{Name}-qq-{series}", $"The quantiles of the errors of {series}", layers) { XLabel = "normal quantile", YLabel = "error, in sds" };
    }

    private static string Conclude(List<(string Series, TestStatistic Test)> tests)
    {
        static string Meaning(string test) => test switch
        {
            Serial => "autocorrelation",
            Clustered => "clustered volatility",
            _ => "skewness or tails that the law lacks",
        };
        var found = tests.Where(each => each.Test.PValue < Significance)
            .GroupBy(each => each.Test.Name, each => each.Series)
            .Select(test => $"{Meaning(test.Key)} ({string.Join(", ", test)})")
            .ToList();
        return found.Count == 0
            ? $"No test rejects, at {Percent(Significance)}, that the errors are independent and of the model's law."
            : $"At {Percent(Significance)}, the errors show {string.Join("; ", found)}.";
    }
}
