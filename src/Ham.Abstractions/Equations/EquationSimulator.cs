namespace Ham.Abstractions;

/// <summary>Runs an equation in closed loop: r = R + noise, with a fundamental that starts at 100 and is a random walk in logs.</summary>
internal static class EquationSimulator
{
    public const double FirstFundamental = 100;

    public static IEnumerable<OptionSpec> Options(bool needsFundamental) =>
        Declarations(needsFundamental).Select(option => option with { Use = OptionUse.Simulation });

    private static OptionSpec[] Declarations(bool needsFundamental) =>
    [
        OptionSpec.Number("noise-sd", 0.03, 0, 10, "In simulation, the standard deviation of the noise in returns"),
        OptionSpec.Number("fundamental-sd", needsFundamental ? 0.02 : 0, 0, 10, "In simulation, the standard deviation of the log fundamental's steps"),
        OptionSpec.Number("first-price", FirstFundamental, 1e-6, 1e12, "In simulation, the price to start from; the fundamental starts at 100"),
        OptionSpec.Number("price-floor", null, 1e-6, 1e12, "In simulation, the least price"),
        OptionSpec.Number("price-cap", null, 1e-6, 1e12, "In simulation, the greatest price"),
    ];

    public static (double Floor, double Cap) LogLimits(OptionValues options)
    {
        var floor = options.Has("price-floor") ? Math.Log(options.Number("price-floor")) : double.NegativeInfinity;
        var cap = options.Has("price-cap") ? Math.Log(options.Number("price-cap")) : double.PositiveInfinity;
        return floor > cap ? throw new HamException("price-floor is above price-cap; swap them.") : (floor, cap);
    }

    public static SimulatedMarket Run(EquationModel model, SimulationRequest request)
    {
        if (request.Data is null && model.RefuseWithoutData(request.Options) is { } reason)
        {
            throw new HamException($"Model '{model.Name}' cannot be simulated without data: {reason}.");
        }

        var (options, history, price) = (request.Options, History.Empty(request.Periods, request.Data), new double[request.Periods]);
        var (shocks, noise) = (request.Random.Derive("fundamental"), request.Random.Derive("noise"));
        var (noiseSd, fundamentalSd) = (options.Number("noise-sd"), options.Number("fundamental-sd"));
        var (floor, cap) = LogLimits(options);

        double[] theta = [.. request.Theta];
        for (var t = 0; t < price.Length; t++)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            history.LaggedPrice[t] = t == 0 ? Math.Log(options.Number("first-price")) : price[t - 1];
            history.LaggedFundamental[t] = t == 0 ? Math.Log(FirstFundamental) : history.Fundamental[t - 1];
            history.Fundamental[t] = history.LaggedFundamental[t] + (fundamentalSd * shocks.NextNormal());
            for (var lag = 0; lag < request.MovingAverage; lag++)
            {
                history.Trend[t] += (history.LaggedPrice[t] - history.LaggedPrice[Math.Max(0, t - lag)]) / request.MovingAverage;
            }

            price[t] = Math.Clamp(history.LaggedPrice[t] + model.Advance(new Period(history, t), theta).Return + (noiseSd * noise.NextNormal()), floor, cap);
            history.Return[t] = price[t] - history.LaggedPrice[t];
            var anchor = request.AllowsDrift ? history.LaggedPrice[t] : history.Fundamental[t];
            SimulatedMarket.ThrowIfExploded(price[t], anchor, "Choose parameters that pull the price back, or set price-floor and price-cap.");
        }

        IReadOnlyList<double> InEachPeriod(Func<int, double> value) => [.. Enumerable.Range(0, price.Length).Select(value)];
        return new SimulatedMarket(price, history.Fundamental)
        {
            Dividend = model.NeedsDividend ? InEachPeriod(history.Given.DividendAt) : [],
            Series = model.SeriesNames.Distinct().ToDictionary(name => name, name => InEachPeriod(t => history.Given.SeriesAt(name, t))),
        };
    }
}
