namespace Ham.Tests;

/// <summary>100 p ~ normal(a + b · 100 p[t - lag], sigma), with every capability that a model file has. Nothing reads <c>idle</c>.</summary>
internal sealed class LaggedRegression : IOwnLagsModel, IReturnModel, IMomentModel, IErrorModel, IDensityModel, ISimulatedModel
{
    private const int A = 0, B = 1, Sigma = 2;

    private delegate double Row(ReadOnlySpan<double> theta, int series, int t);

    public string Name => "regression";

    public string Description => "A regression of the price on one of its lags";

    public bool NeedsDividend { get; init; }

    public IReadOnlyList<string> SeriesNames { get; init; } = [];

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("lag", 1, 0, 1000, "The lag; with 0 the regressor is the fundamental"),
        OptionSpec.Number("undefined-below", -9, -9, 9, "The model gives no number where b is below this"),
    ];

    public static double[] Regressor(Sample sample, int lag) => lag == 0
        ? [.. sample.Fundamental.Select(value => 100 * value)]
        : [.. sample.Before(lag)!.Price.Concat(sample.Price).Take(sample.Length).Select(price => 100 * price)];

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) =>
        [new("a", -50, 50), new("b", -2, 2) { Symbol = @"\beta" }, new("sigma", 0.1, 100), new("idle", 0, 1) { Typical = 0.25 }];

    public int Lags(OptionValues options, int movingAverage) => options.Count("lag");

    public string? ExplainUndefined(Sample sample, OptionValues options, IReadOnlyList<double> theta) =>
        theta[B] < options.Number("undefined-below") ? $"No number at b = {theta[B]}." : null;

    public IReturnFunction CreateReturns(Sample sample, OptionValues options) => new Returns(new Equation(sample, options));

    public IMomentFunction CreateErrors(Sample sample, OptionValues options)
    {
        var equation = new Equation(sample, options);
        return new Rows(1, sample.Length, [A, B], (theta, _, t) => equation.Error(theta, t));
    }

    public IMomentFunction CreateMoments(Sample sample, OptionValues options)
    {
        var equation = new Equation(sample, options);
        return new Rows(3, sample.Length, [A, B], (theta, power, t) => equation.Error(theta, t) * Math.Pow(equation.X[t], power));
    }

    public IMomentFunction CreateLogDensity(Sample sample, OptionValues options)
    {
        var equation = new Equation(sample, options);
        return new Rows(1, sample.Length, [A, B, Sigma], (theta, _, t) =>
            -Math.Log(theta[Sigma]) - (Math.Pow(equation.Error(theta, t) / theta[Sigma], 2) / 2));
    }

    public SimulatedMarket Simulate(SimulationRequest request)
    {
        var (theta, lag, prices) = (request.Theta, request.Options.Count("lag"), new double[request.Periods]);
        for (var t = 0; t < prices.Length; t++)
        {
            prices[t] = (theta[B] * prices.ElementAtOrDefault(t - lag)) + ((theta[A] + (theta[Sigma] * request.Random.NextNormal())) / 100);
        }

        return new SimulatedMarket(prices, new double[prices.Length]);
    }

    private sealed class Equation(Sample sample, OptionValues options)
    {
        private readonly double least = options.Number("undefined-below");

        public Sample Sample => sample;

        public double[] X { get; } = Regressor(sample, options.Count("lag"));

        public double Error(ReadOnlySpan<double> theta, int t) =>
            theta[B] < least ? double.NaN : (100 * sample.Price[t]) - theta[A] - (theta[B] * X[t]);
    }

    private sealed class Returns(Equation equation) : IReturnFunction
    {
        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
        {
            for (var t = 0; t < returns.Length; t++)
            {
                returns[t] = equation.Sample.Return[t] - (equation.Error(theta, t) / 100);
            }
        }

        public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta) =>
            new Dictionary<string, IReadOnlyList<double>> { ["x"] = equation.X };
    }

    private sealed class Rows(int count, int length, int[] parameters, Row row) : IMomentFunction
    {
        public IReadOnlyList<Moment> Moments { get; } = [.. Enumerable.Range(1, count).Select(i => new Moment($"g{i}", $"series {i}"))];

        public int Length => length;

        public bool DependsOn(int moment, int parameter) => parameters.Contains(parameter);

        public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
        {
            for (var i = 0; i < count; i++)
            {
                for (var t = 0; t < length; t++)
                {
                    values[i][t] = row(theta, i, t);
                }
            }
        }
    }
}
