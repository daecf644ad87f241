namespace Ham.Models.ShiZheng;

/// <summary>The return that the agents' demand makes in one period, and the chartists' share.</summary>
internal delegate (double Return, double Chartists) PeriodDemand(Theta theta, MarketState now);

/// <summary>
/// A model as a process, with a fundamental that is a random walk. The state is the log prices of the moving average, from the
/// latest, and then the fundamental. A model with no noise gets normal errors, of the size that it leaves in the fit's rows.
/// </summary>
/// <param name="fitted">Makes the model's returns on some rows; null where the noise's sd is a parameter.</param>
internal sealed class MarketProcess(Sample sample, int lanes, ThetaLayout layout, PeriodDemand demand, Func<Sample, IReturnFunction>? fitted) : IProcess
{
    private const int Noise = 0, News = 1;

    private readonly int window = sample.MovingAverage;
    private readonly Theta[] thetas = new Theta[lanes];
    private readonly double[] noiseSd = new double[lanes];

    public IReadOnlyList<string> SeriesNames { get; } = ["return", "price", "fraction"];

    public IReadOnlyList<ProcessLaw> Laws { get; } = [new("r", IsHidden: false) { Explains = 0 }, new("fundamental", IsHidden: false)];

    public int StateCount => window + 1;

    private (Sample Rows, IReturnFunction Function)[] Calibration =>
        field ??= [.. sample.Calibration.EachGroup.Select(group => (group.Rows, fitted!(group.Rows)))];

    public ReadOnlySpan<double> MeasuredSd(int law) => law == Noise && fitted is not null ? noiseSd : [];

    public void SetParameters(SeriesMatrix theta)
    {
        for (var lane = 0; lane < lanes; lane++)
        {
            double[] point = [.. Enumerable.Range(0, theta.Count).Select(j => theta[j][lane])];
            thetas[lane] = layout.Read(point);
            noiseSd[lane] = fitted is null ? thetas[lane].Noise : lane > 0 && thetas[lane] == thetas[lane - 1] ? noiseSd[lane - 1] : MeasureSd(point);
        }
    }

    public void Start(SeriesMatrix state, IShocks shocks)
    {
        double[] prices = [.. sample.Before(window - 1)?.LaggedPrice ?? [], sample.LaggedPrice[0]];
        for (var k = 0; k < window; k++)
        {
            state[k].Fill(prices[Math.Max(0, prices.Length - 1 - k)]);
        }

        state[window].Fill(sample.LaggedFundamental[0]);
    }

    public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default)
    {
        double Shock(int law, int lane) => shocks[law][lane] + (law == impulse.Law ? impulse.Size : 0);
        for (var lane = 0; lane < lanes; lane++)
        {
            var now = StateOf(before, lane, before[window][lane] + (thetas[lane].Sigma * Shock(News, lane)));
            var (expected, chartists) = demand(thetas[lane], now);
            Keep(row, lane, now, (expected + (noiseSd[lane] * Shock(Noise, lane)), chartists), after, values);
        }

        Age(before, after);
    }

    public void Follow(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        for (var lane = 0; lane < lanes; lane++)
        {
            var now = StateOf(before, lane, sample.Fundamental[row]);
            var ((expected, chartists), actual) = (demand(thetas[lane], now), sample.Price[row] - now.LaggedPrice);
            shocks[News][lane] = (now.Fundamental - now.LaggedFundamental) / thetas[lane].Sigma;
            shocks[Noise][lane] = (actual - expected) / noiseSd[lane];
            logDensity[0][lane] = -0.5 * ((shocks[Noise][lane] * shocks[Noise][lane]) + Math.Log(2 * Math.PI * noiseSd[lane] * noiseSd[lane]));
            Keep(row, lane, now, (actual, chartists), after, values);
        }

        Age(before, after);
    }

    private double MeasureSd(double[] point)
    {
        var squares = 0.0;
        foreach (var (rows, function) in Calibration)
        {
            var errors = new double[rows.Length];
            function.Evaluate(point, errors, new double[rows.Length]);
            Series.AddScaled(rows.Return.AsSpan(), -1, errors);
            squares += Series.Dot(errors, errors);
        }

        return Math.Sqrt(squares / sample.Calibration.Length);
    }

    private MarketState StateOf(SeriesMatrix before, int lane, double fundamental)
    {
        var (last, sum) = (before[0][lane], 0.0);
        for (var k = 1; k < window; k++)
        {
            sum += last - before[k][lane];
        }

        return new(last, sum / window, before[window][lane], fundamental);
    }

    private void Keep(int row, int lane, MarketState now, (double Return, double Chartists) taken, SeriesMatrix after, SeriesMatrix values)
    {
        (after[0][lane], after[window][lane]) = (now.LaggedPrice + taken.Return, now.Fundamental);
        values[0][lane] = taken.Return + sample.PriceDrift;
        values[1][lane] = Math.Exp(after[0][lane] + sample.PriceIntercept + (row * sample.PriceDrift));
        values[2][lane] = taken.Chartists;
    }

    private void Age(SeriesMatrix before, SeriesMatrix after)
    {
        for (var k = 1; k < window; k++)
        {
            before[k - 1].CopyTo(after[k]);
        }
    }
}
