namespace Ham.Diagnostics.Ranking;

/// <summary>
/// A Gaussian VAR of standardised series, or a random walk with drift in each. The VAR is in recursive form: an equation also reads
/// the current values of the series before it, which makes the errors independent and least squares the maximum of the likelihood.
/// Each equation's parameters are its slopes on the first of <see cref="LaggedSeries.Write"/>'s terms, and then its log sd.
/// </summary>
internal sealed class Autoregression(IReadOnlyList<ScaledSeries> observed, int order, bool isWalk) : IPartsModel
{
    public const string Walk = "random-walk", Var = "var";

    /// <summary>Wide for standardised series. Only the search for a nested model reads the bounds.</summary>
    private const double Bound = 100;

    public string Name => isWalk ? Walk : Var;

    public string Description => isWalk ? "a random walk with drift in each series, with independent errors" : $"a VAR({order}) with a constant";

    public IReadOnlyList<string> SeriesNames { get; } = [.. observed.Select(one => one.Name)];

    public IReadOnlyList<ScaledSeries> Observed => observed;

    public int Order => order;

    public bool IsWalk => isWalk;

    /// <summary>How many terms an equation has slopes on.</summary>
    public int Slopes(int equation) => isWalk ? 1 : 1 + (observed.Count * order) + equation;

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) =>
        [.. SeriesNames.SelectMany((name, i) => Enumerable.Range(0, Slopes(i) + 1).Select(j => new Parameter($"{name} {j}", -Bound, Bound)))];

    public ModelParts GetParts(OptionValues options) => new()
    {
        Observed = SeriesNames,
        Lags = _ => order,
        LogDensity = new(sample => new Forecasts(this, sample)),
        Fitted = new(sample => new Forecasts(this, sample)),
    };

    /// <summary>Both are NaN in a row that lacks a cell or a lag.</summary>
    private sealed class Forecasts(Autoregression model, Sample sample) : IMomentFunction, IReturnFunction
    {
        private readonly LaggedSeries data = new(sample, model.Observed, model.Order);
        private readonly int count = model.SeriesNames.Count;

        public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

        public int Length => sample.Length;

        public IReadOnlyList<int> GroupLengths => [.. sample.EachGroup.Select(group => group.Rows.Length)];

        public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
        {
            var terms = NewTerms();
            var constant = -model.Observed.Sum(one => Math.Log(one.Scale * Math.Sqrt(2 * Math.PI)));
            for (var t = 0; t < Length; t++)
            {
                data.Write(t, model.Order, terms);
                var (sum, first) = (constant, 0);
                for (var i = 0; i < count; first += model.Slopes(i++) + 1)
                {
                    var logSd = theta[first + model.Slopes(i)];
                    var shock = (data[i, t, 0] - Mean(i, theta[first..], terms)) * Math.Exp(-logSd);
                    sum -= logSd + (0.5 * shock * shock);
                }

                values[0][t] = sum;
            }
        }

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
        {
            returns.Fill(double.NaN);
            fraction.Fill(double.NaN);
        }

        public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta)
        {
            var terms = NewTerms();
            double[][] expected = [.. model.SeriesNames.Select(_ => new double[Length])];
            for (var t = 0; t < Length; t++)
            {
                data.Write(t, model.Order, terms);
                for (int i = 0, first = 0; i < count; first += model.Slopes(i++) + 1)
                {
                    var mean = terms[^(count - i)] = Mean(i, theta[first..], terms);
                    expected[i][t] = model.Observed[i].Centre + (model.Observed[i].Scale * mean);
                }
            }

            return [.. model.SeriesNames.Select((name, i) => new FittedEquation(name, sample.Series[name], expected[i]))];
        }

        private double[] NewTerms() => new double[1 + (count * (model.Order + 1))];

        private double Mean(int equation, ReadOnlySpan<double> slopes, double[] terms) =>
            Series.Dot(slopes[..model.Slopes(equation)], terms) + (model.IsWalk ? terms[1 + equation] : 0);
    }
}
