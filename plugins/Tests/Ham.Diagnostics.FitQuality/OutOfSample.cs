namespace Ham.Diagnostics.FitQuality;

internal sealed class OutOfSample : IWindowDiagnostic
{
    private const int FewForecasts = 30, DefaultPaths = 1024;
    private const string Given = "given to the model";

    public string Name => "out-of-sample";

    public string Description => "Forecasts of the return after each window, against a random walk, with a Diebold-Mariano test";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice("fundamental", ["lagged", "current"], "What a model that uses the period's own fundamental, dividend or further series is given: the last one, or the real one, which no forecaster has"),
        OptionSpec.Count("lags", 0, 0, 1000, "Bartlett lags in the variance of the loss difference; at least 2 (horizon - 1)"),
        OptionSpec.Count("horizon", null, 1, 1000, "The periods that each forecast of the log return spans (default 1)"),
        OptionSpec.Count("paths", null, 2, 100_000, $"The simulated futures behind each forecast of several periods (default {DefaultPaths})") with
        {
            IdleBecause = options => HorizonOf(options) == 1 ? "a forecast of one period is exact" : null,
        },
    ];

    public Findings Run(IReadOnlyList<Window> windows, OptionValues options, WorkContext context)
    {
        if (windows.Any(window => window.Continued is null || window.Fit is { Series: null }))
        {
            return new Findings { NotApplicable = "Forecasts need an alignment that does not look ahead, and a model with an equation for the return." };
        }

        var (given, horizon) = (options.Choice("fundamental") == "current", HorizonOf(options));
        if (horizon > 1 && RefuseSteps(windows, given) is { } refusal)
        {
            return new Findings { NotApplicable = refusal };
        }

        var (parts, real) = (new List<Forecast>[windows.Count], RealReturns(windows, horizon));
        context.For(windows.Count, i => parts[i] = horizon == 1
            ? Forecasts(windows[i], given, context.Cancellation)
            : Forecasts(windows[i], real, options, context.Part($"window {i}")));
        var forecasts = parts.SelectMany(part => part).Where(forecast => double.IsFinite(forecast.Model)).ToList();
        if (forecasts.Count < 3)
        {
            return new Findings { NotApplicable = "There are fewer than three forecasts. Use shorter windows, or a sample that goes on after them." };
        }

        var use = !forecasts.Exists(forecast => forecast.UsesFundamental) ? "not used" : given ? Given : "withheld";
        var missed = real.Count - forecasts.Count;

        // Overlapping errors are correlated up to horizon - 1 lags, and Bartlett's weights need more than that to count them.
        var lags = Math.Max(options.Count("lags"), 2 * (horizon - 1));
        var findings = Describe(forecasts, windows[0].Sample.Time, use, lags, horizon);
        return findings with { Warnings = [.. Trouble(forecasts.Count, horizon, missed, looksAhead: use == Given)] };
    }

    private static int HorizonOf(OptionValues options) => options.Has("horizon") ? options.Count("horizon") : 1;

    private static string? RefuseSteps(IReadOnlyList<Window> windows, bool givenFundamental)
    {
        if (givenFundamental)
        {
            return "Only a forecast of one period can be given the current fundamental. Leave out 'fundamental' or 'horizon'.";
        }

        return windows.Select(window => window.Fit).OfType<Fit>().FirstOrDefault()?.Problem is { Model.Parts: var parts, Sample: var sample }
            && (parts.Process.WhyNot(sample) ?? parts.Fitted.WhyNot(sample)) is { } lack
            ? $"A horizon above 1 needs a model that can be run from a state that the data give, and {lack}."
            : null;
    }

    /// <summary>By the date of its first period, each real log return over the horizon that lies within the sample.</summary>
    private static Dictionary<DateOnly, double> RealReturns(IReadOnlyList<Window> windows, int horizon)
    {
        var later = windows.SelectMany(window => window.Continued!.Dates.Zip(window.Continued.Return, (date, own) => (Date: date, Return: own + window.Continued.PriceDrift))
            .Skip(window.Sample.Length)).ToList();
        return later.SkipLast(horizon - 1).Select((first, t) => (first.Date, later.GetRange(t, horizon).Sum(period => period.Return))).ToDictionary();
    }

    private static List<Forecast> Forecasts(Window window, Dictionary<DateOnly, double> real, OptionValues options, WorkContext context)
    {
        var (all, horizon, paths) = (window.Continued!, HorizonOf(options), options.Has("paths") ? options.Count("paths") : DefaultPaths);
        var drift = horizon * (Series.Mean(window.Sample.Return.AsSpan()) + all.PriceDrift);
        var means = window.Fit is { } fit ? new StepsAhead(fit, window, horizon, paths).Forecast(context) : [];
        return
        [
            .. all.Dates.Skip(window.Sample.Length).Zip(means).Where(one => real.ContainsKey(one.First))
                .Select(one => new Forecast(one.First, real[one.First], one.Second, drift, UsesFundamental: true)),
        ];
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

    private static Findings Describe(List<Forecast> forecasts, ITimeScale time, string fundamentalUse, int lags, int horizon)
    {
        var (title, span) = horizon == 1 ? ("One-step forecasts", "") : ($"Forecasts over {horizon} periods,", $" over {horizon} periods, by the date of the first");
        double[] errors = [.. forecasts.Select(f => f.Real - f.Model)], days = Figure.Days(forecasts.Select(f => f.Date));
        (string Name, double[] Errors)[] benchmarks = [("random walk", [.. forecasts.Select(f => f.Real)]), ("random walk with drift", [.. forecasts.Select(f => f.Real - f.Drift)])];
        static double Rmse(double[] values) => Math.Sqrt(Series.Dot(values, values) / values.Length);
        Cell[] Row(string name, double[] other)
        {
            var (statistic, pValue) = ForecastTests.DieboldMariano(errors, other, lags, horizon);
            return [name, errors.Length, Rmse(errors), Rmse(errors) / Rmse(other), statistic, pValue, ForecastTests.ClarkWestPValue(errors, other, lags, horizon), fundamentalUse];
        }

        double[] Gain(double[] other)
        {
            double sum = 0;
            return [.. other.Zip(errors, (b, m) => sum += (b * b) - (m * m))];
        }

        Layer[] layers = [.. benchmarks.Select(b => new Layer(LayerKind.Line, $"over the {b.Name}", days, Gain(b.Errors))), new(LayerKind.Guide, "", [days[0], days[^1]], [0, 0])];
        var ofWalk = benchmarks[0].Errors;
        var test = ForecastTests.DieboldMariano(errors, ofWalk, lags, horizon);
        return new Findings
        {
            Answer = ForecastVerdict.Of(Rmse(errors) / Rmse(ofWalk), test.PValue, errors.Length, horizon, fundamentalUse == Given),
            Tables =
            [
                new Table("accuracy", $"{title} out of sample", ["benchmark", "forecasts", "RMSE", "RMSE ratio", "DM", "p-value", "Clark-West p", "current fundamental"], [.. benchmarks.Select(b => Row(b.Name, b.Errors))])
                {
                    Notes = ["A ratio below 1, and a positive Diebold-Mariano statistic, favour the model. Parameters, trends and the drift come from the window before each forecast. Where the current fundamental is withheld, the last one stands in for it."],
                }.With(ColumnKind.PValue, "p-value", "Clark-West p"),
                new("forecasts", $"Each forecast of the log return{span}", ["date", "real", "forecast", "drift"], [.. forecasts.Select(f => new Cell[] { time.IsNumbered ? time.Format(f.Date) : $"{f.Date:O}", f.Real, f.Model, f.Drift })]),
            ],
            Figures = [new("forecast-gain", "The model's cumulative gain in squared error; it rises while the model forecasts better", layers) { XAxis = AxisKind.Date, YLabel = "cumulative gain" }],
        };
    }

    private static IEnumerable<Warning> Trouble(int count, int horizon, int missed, bool looksAhead)
    {
        string[] rows = ["random walk", "random walk with drift"];
        if (looksAhead)
        {
            yield return new(WarningCodes.LookAhead, "The model is given the current fundamental, which no forecaster has and the random walk does not get. These are not true forecasts.") { Parameters = rows };
        }

        if (missed > 0)
        {
            yield return new("failed-windows", $"{missed} periods have no forecast, because their window has no estimate or the model gives no number. They are left out for the benchmarks too.") { Parameters = rows };
        }

        if (count < FewForecasts * horizon)
        {
            yield return new("few-observations", $"{count} {(horizon > 1 ? "overlapping " : "")}forecasts are too few for the test to be reliable.") { Parameters = rows };
        }
    }

    private sealed record Forecast(DateOnly Date, double Real, double Model, double Drift, bool UsesFundamental);
}
