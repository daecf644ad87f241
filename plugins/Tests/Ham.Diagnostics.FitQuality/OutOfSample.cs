namespace Ham.Diagnostics.FitQuality;

internal sealed class OutOfSample : IWindowDiagnostic
{
    private const int FewForecasts = 30;

    public string Name => "out-of-sample";

    public string Description => "One-step forecasts after each window, against a random walk, with a Diebold-Mariano test";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice("fundamental", ["lagged", "current"], "What a model that uses the period's own fundamental, dividend or further series is given: the last one, or the real one, which no forecaster has"),
        OptionSpec.Count("lags", 0, 0, 1000, "Bartlett lags in the variance of the loss difference"),
    ];

    public Findings Run(IReadOnlyList<Window> windows, OptionValues options, WorkContext context)
    {
        if (windows.Any(window => window.Continued is null || window.Fit is { Series: null }))
        {
            return new Findings { NotApplicable = "Forecasts need an alignment that does not look ahead, and a model with an equation for the return." };
        }

        var given = options.Choice("fundamental") == "current";
        var parts = new List<Forecast>[windows.Count];
        context.For(windows.Count, i => parts[i] = Forecasts(windows[i], given, context.Cancellation));
        var forecasts = parts.SelectMany(part => part).Where(forecast => double.IsFinite(forecast.Model)).ToList();
        if (forecasts.Count < 3)
        {
            return new Findings { NotApplicable = "There are fewer than three forecasts. Use shorter windows, or a sample that goes on after them." };
        }

        var use = !forecasts.Exists(forecast => forecast.UsesFundamental) ? "not used" : given ? "given to the model" : "withheld";
        var missed = windows.Sum(window => window.Continued!.Length - window.Sample.Length) - forecasts.Count;
        return Describe(forecasts, use, options.Count("lags")) with { Warnings = [.. Trouble(forecasts.Count, missed, use == "given to the model")] };
    }

    /// <summary>Each forecast sees a sample that ends at its own row, from which that row's price has been erased.</summary>
    private static List<Forecast> Forecasts(Window window, bool givenFundamental, CancellationToken cancellation)
    {
        var (all, forecasts) = (window.Continued!, new List<Forecast>());
        var drift = Series.Mean(window.Sample.Return.AsSpan()) + all.PriceDrift;
        for (var t = window.Sample.Length; t < all.Length && window.Fit is { } fit; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            var known = all.Head(t + 1);
            known = known with { Price = known.Price.SetItem(t, known.LaggedPrice[t]), Return = known.Return.SetItem(t, 0) };
            double Predict(Sample sample) => FittedSeries.Of(fit.Problem.Model, sample, fit.Estimate.Values).Return[t] + all.PriceDrift;
            var (informed, blind) = (Predict(known), Predict(WithoutNews(known, t)));
            forecasts.Add(new(all.Dates[t], all.Return[t] + all.PriceDrift, givenFundamental ? informed : blind, drift, informed != blind));
        }

        return forecasts;
    }

    /// <summary>The sample with the last fundamental, dividend and further series standing in for those of row <paramref name="t"/>.</summary>
    private static Sample WithoutNews(Sample known, int t) => known with
    {
        Fundamental = known.Fundamental.SetItem(t, known.LaggedFundamental[t]),
        Dividend = known.Dividend.IsEmpty ? known.Dividend : known.Dividend.SetItem(t, known.Dividend[t - 1]),
        Series = known.Series.ToDictionary(series => series.Key, series => series.Value.SetItem(t, series.Value[t - 1])),
    };

    private static Findings Describe(List<Forecast> forecasts, string fundamentalUse, int lags)
    {
        double[] errors = [.. forecasts.Select(f => f.Real - f.Model)], days = Figure.Days(forecasts.Select(f => f.Date));
        (string Name, double[] Errors)[] benchmarks = [("random walk", [.. forecasts.Select(f => f.Real)]), ("random walk with drift", [.. forecasts.Select(f => f.Real - f.Drift)])];
        static double Rmse(double[] values) => Math.Sqrt(Series.Dot(values, values) / values.Length);
        Cell[] Row(string name, double[] other)
        {
            var (statistic, pValue) = ForecastTests.DieboldMariano(errors, other, lags);
            return [name, errors.Length, Rmse(errors), Rmse(errors) / Rmse(other), statistic, pValue, ForecastTests.ClarkWestPValue(errors, other, lags), fundamentalUse];
        }

        double[] Gain(double[] other)
        {
            double sum = 0;
            return [.. other.Zip(errors, (b, m) => sum += (b * b) - (m * m))];
        }

        Layer[] layers = [.. benchmarks.Select(b => new Layer(LayerKind.Line, $"over the {b.Name}", days, Gain(b.Errors))), new(LayerKind.Guide, "", [days[0], days[^1]], [0, 0])];
        return new Findings
        {
            Tables =
            [
                new Table("accuracy", "One-step forecasts out of sample", ["benchmark", "forecasts", "RMSE", "RMSE ratio", "DM", "p-value", "Clark-West p", "current fundamental"], [.. benchmarks.Select(b => Row(b.Name, b.Errors))])
                {
                    Notes = ["A ratio below 1, and a positive Diebold-Mariano statistic, favour the model. Parameters, trends and the drift come from the window before each forecast. Where the current fundamental is withheld, the last one stands in for it."],
                }.With(ColumnKind.PValue, "p-value", "Clark-West p"),
                new("forecasts", "Each forecast of the log return", ["date", "real", "forecast", "drift"], [.. forecasts.Select(f => new Cell[] { $"{f.Date:O}", f.Real, f.Model, f.Drift })]),
            ],
            Figures = [new("forecast-gain", "The model's cumulative gain in squared error; it rises while the model forecasts better", layers) { XAxis = AxisKind.Date, YLabel = "cumulative gain" }],
        };
    }

    private static IEnumerable<Warning> Trouble(int count, int missed, bool looksAhead)
    {
        string[] rows = ["random walk", "random walk with drift"];
        if (looksAhead)
        {
            yield return new(WarningCodes.LookAhead, "The model is given the current fundamental, which no forecaster has and the random walk does not get. These are not true forecasts.") { Parameters = rows };
        }

        if (missed > 0)
        {
            yield return new("failed-windows", $"{missed} periods have no forecast, because their window has no estimate. They are left out for the benchmarks too.") { Parameters = rows };
        }

        if (count < FewForecasts)
        {
            yield return new("few-observations", $"{count} forecasts are too few for the test to be reliable.") { Parameters = rows };
        }
    }

    private sealed record Forecast(DateOnly Date, double Real, double Model, double Drift, bool UsesFundamental);
}
