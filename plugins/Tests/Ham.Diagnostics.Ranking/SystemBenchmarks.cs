using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Ranking;

/// <summary>Fits a system's benchmarks, in closed form. All groups of a panel share the parameters.</summary>
internal static class SystemBenchmarks
{
    private const int MostLags = 12, RowsForEachSlope = 3;

    /// <summary>A row that a benchmark cannot score is lost to all. So its lags must leave this share of the complete rows.</summary>
    private const double ShareLeftByLags = 0.75;

    /// <summary>And one that scores under this share of the sample, as beside a quarterly series in monthly data, stays out.</summary>
    private const double LeastShare = 0.5;

    public static string[] Names { get; } = [Autoregression.Walk, Autoregression.Var];

    /// <exception cref="HamException">The data do not allow it; the message is a clause.</exception>
    public static Fit Of(string name, string label, Sample sample, IReadOnlyList<string> columns)
    {
        var observed = columns.Select(column => ScaledSeries.Of(sample, column)).ToList();
        if (observed.Find(one => !(one.Scale > 0)) is { } constant)
        {
            throw new HamException($"{constant.Name} does not vary");
        }

        var data = new LaggedSeries(sample, observed, MostLags);
        var isWalk = name == Autoregression.Walk;
        var model = new Autoregression(observed, isWalk ? 1 : ChooseOrder(data, sample, observed), isWalk);
        var rows = data.Complete(model.Order);
        if (rows.Length < Math.Max(LeastShare * sample.Length, RowsForEachSlope * model.Slopes(observed.Count - 1)))
        {
            throw new HamException($"only {rows.Length} of {sample.Length} rows have every series and its lags");
        }

        var products = data.Products(rows, model.Order);
        var equations = Regress(model, products, model.Order) ?? throw new HamException("one series follows exactly from the others and the past");
        var (options, estimator) = (new OptionValues([]), new ClosedForm([.. equations.SelectMany(own => own)]));
        var problem = new EstimationProblem { Model = new ConfiguredModel(model, options), Sample = sample, Options = options };
        return new Fit { Label = label, Estimator = estimator, Problem = problem, Estimate = estimator.Answer };
    }

    /// <summary>The least AIC from order 0 up to 12 (T/100)^(1/4), all on the rows that have the most lags, as in statsmodels.</summary>
    private static int ChooseOrder(LaggedSeries data, Sample sample, List<ScaledSeries> observed)
    {
        var (complete, periods) = (data.Complete(0).Length, sample.EachGroup.Max(group => group.Rows.Length));
        bool IsAffordable(int lags) => data.Complete(lags).Length
            >= Math.Max(Math.Max(ShareLeftByLags * complete, LeastShare * sample.Length), RowsForEachSlope * observed.Count * (lags + 1));
        var schwert = Math.Min(MostLags, (int)Math.Round(12 * Math.Pow(periods / 100.0, 0.25)));
        var most = Enumerable.Range(1, schwert).TakeWhile(IsAffordable).LastOrDefault();
        var rows = data.Complete(most);
        var products = data.Products(rows, most);
        double Aic(int order) => Regress(new Autoregression(observed, order, isWalk: false), products, most) is { } equations
            ? equations.Sum(own => (2 * rows.Length * own[^1]) + (2 * own.Length))
            : double.PositiveInfinity;
        return Enumerable.Range(0, most + 1).MinBy(Aic);
    }

    /// <summary>Each equation's slopes and log sd, from the products of terms with that many lags; null if they are singular.</summary>
    private static double[][]? Regress(Autoregression model, Matrix<double> products, int lags)
    {
        const double Rounding = 1e-12;
        var count = model.SeriesNames.Count;
        var current = 1 + (count * lags);
        var equations = new double[count][];
        for (var i = 0; i < count; i++)
        {
            int[] terms = model.IsWalk ? [0] : [.. Enumerable.Range(0, 1 + (count * model.Order)), .. Enumerable.Range(current, i)];
            var left = Vector<double>.Build.Dense(products.RowCount, j => j == current + i ? 1 : model.IsWalk && j == 1 + i ? -1 : 0);
            var withLeft = products * left;
            var solver = new VarianceSolver(terms.Length);
            if (!solver.TryFactor([.. terms.SelectMany(a => terms.Select(b => products[a, b]))]))
            {
                return null;
            }

            var (covariances, slopes) = (Array.ConvertAll(terms, j => withLeft[j]), new double[terms.Length]);
            solver.Solve(covariances, slopes);
            var variance = left.DotProduct(withLeft) - Series.Dot(slopes, covariances);
            if (!(variance > Rounding))
            {
                return null;
            }

            equations[i] = [.. slopes, Math.Log(variance) / 2];
        }

        return equations;
    }

    private sealed class ClosedForm(double[] values) : IEstimator
    {
        public string Name => "ml";

        public string Description => "Maximum likelihood, by least squares";

        public Estimate Answer { get; } = new() { Values = values };

        public Estimate Estimate(EstimationProblem problem, WorkContext context) => Answer;
    }
}
