namespace Ham.Abstractions;

/// <summary>
/// An equation as a process: r = R + normal noise. The state is the log prices that it reads, from the latest, and then its own
/// slots. The fundamental is the data's, and stays at its last value after the sample.
/// </summary>
internal sealed class EquationProcess : IProcess
{
    private readonly EquationModel model;
    private readonly Sample sample;
    private readonly int lanes, lags, noise;
    private readonly string[] outside;
    private readonly LaneParameters theta;
    private readonly double[] sd;
    private readonly History data;
    private History work;

    public EquationProcess(EquationModel model, OptionValues options, Sample sample, int lanes)
    {
        (this.model, this.sample, this.lanes, data) = (model, sample, lanes, History.Of(sample));
        var parameters = model.GetParameters(options).ToList();
        (theta, sd, noise) = (new(lanes, parameters.Count), new double[lanes], parameters.FindIndex(parameter => parameter.IsNoiseSd));
        outside = [.. model.SeriesNames, .. model.NeedsDividend ? ["the dividend"] : Array.Empty<string>()];

        var probe = new SkeletonRequest
        {
            Theta = parameters.ConvertAll(parameter => parameter.Typical),
            Options = options,
            MovingAverage = sample.MovingAverage,
            Data = sample,
        };
        lags = Math.Max(sample.MovingAverage, 1 + new EquationSkeleton(model, probe).Lags);

        var returns = model.Bind(sample);
        (BurnIn, SeriesNames) = (returns.BurnIn, returns.FractionName is null ? ["return", "price"] : ["return", "price", "fraction"]);
        work = Blank(sample.Length);
    }

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<ProcessLaw> Laws { get; } = [new("r", IsHidden: false) { Explains = 0 }];

    public int StateCount => lags + data.State.Length;

    public int BurnIn { get; }

    public ReadOnlySpan<double> MeasuredSd(int law) => noise < 0 ? sd : [];

    public string? RefuseRow(int row) => LaterData.Refuse(sample, outside, row);

    public void SetParameters(SeriesMatrix theta)
    {
        this.theta.Set(theta);
        for (var lane = 0; lane < lanes; lane++)
        {
            var point = this.theta[lane];
            sd[lane] = lane > 0 && point.SequenceEqual(this.theta[lane - 1]) ? sd[lane - 1] : NoiseSd(point);
        }
    }

    public void Start(SeriesMatrix state, IShocks shocks)
    {
        for (var k = 0; k < StateCount; k++)
        {
            state[k].Fill(k < lags ? data.LaggedPriceAt(-k) : 0);
        }
    }

    public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default)
    {
        if (row >= work.Return.Length || (row >= sample.Length && outside.Length > 0))
        {
            work = RefuseRow(row) is { } refusal ? throw new HamException(refusal) : Blank(2 * row);
        }

        for (var lane = 0; lane < lanes; lane++)
        {
            var (expected, fraction) = Advance(row, lane, before);
            Keep(row, lane, new(expected + (sd[lane] * (shocks[0][lane] + impulse.Size)), fraction), before, after, values);
        }

        Forget(row);
    }

    public void Follow(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        for (var lane = 0; lane < lanes; lane++)
        {
            var (expected, fraction) = Advance(row, lane, before);
            var actual = sample.Price[row] - before[0][lane];
            shocks[0][lane] = (actual - expected) / sd[lane];
            logDensity[0][lane] = NormalDensity.Log(shocks[0][lane], sd[lane]);
            Keep(row, lane, new(actual, fraction), before, after, values);
        }

        Forget(row);
    }

    /// <summary>The model's own parameter or, as in its likelihood, the errors' root mean square on the calibration rows.</summary>
    private double NoiseSd(ReadOnlySpan<double> point)
    {
        if (noise >= 0)
        {
            return point[noise];
        }

        var squares = new List<double>();
        foreach (var group in sample.Calibration.EachGroup)
        {
            var fitted = new double[group.Rows.Length];
            model.Bind(group.Rows).Evaluate(point, fitted, new double[fitted.Length]);
            squares.AddRange(group.Rows.Return.Zip(fitted, (real, expected) => (real - expected) * (real - expected)).Skip(BurnIn));
        }

        return Math.Sqrt(squares.Sum() / squares.Count);
    }

    /// <summary>A history of that many rows in which the prices are NaN, so that a lag beyond the state gives no number.</summary>
    private History Blank(int rows)
    {
        var (added, later) = (rows - sample.Length, outside.Length == 0 ? null : sample.After(rows - sample.Length));
        double[] Unknown() => [.. Enumerable.Repeat(double.NaN, rows)];
        double[] Held(double[] column) => [.. column, .. Enumerable.Repeat(sample.Fundamental[^1], added)];
        var continued = sample with
        {
            Dates = [.. sample.Dates, .. Enumerable.Range(1, added).Select(periods => sample.Time.After(sample.Dates[^1], periods))],
            Dividend = sample.Dividend.AddRange(later?.Dividend ?? []),
            Series = sample.Series.ToDictionary(series => series.Key, series => series.Value.AddRange(later?.Series[series.Key] ?? [])),
        };
        return data with
        {
            LaggedPrice = Unknown(),
            Return = Unknown(),
            Trend = Unknown(),
            Fundamental = Held(data.Fundamental),
            LaggedFundamental = Held(data.LaggedFundamental),
            Given = new GivenSeries(continued),
        };
    }

    private Step Advance(int row, int lane, SeriesMatrix before)
    {
        for (var k = 0; k < lags && k <= row; k++)
        {
            work.LaggedPrice[row - k] = before[k][lane];
            work.Return[row - k] = k == 0 ? double.NaN : before[k - 1][lane] - before[k][lane];
        }

        var sum = 0.0;
        for (var k = 1; k < sample.MovingAverage; k++)
        {
            sum += before[0][lane] - before[k][lane];
        }

        work.Trend[row] = sum / sample.MovingAverage;
        for (var slot = 0; slot < work.State.Length; slot++)
        {
            work.State[slot] = before[lags + slot][lane];
        }

        return model.Advance(new Period(work, row), theta[lane]);
    }

    private void Keep(int row, int lane, Step taken, SeriesMatrix before, SeriesMatrix after, SeriesMatrix values)
    {
        var price = after[0][lane] = before[0][lane] + taken.Return;
        for (var k = 1; k < StateCount; k++)
        {
            after[k][lane] = k < lags ? before[k - 1][lane] : work.State[k - lags];
        }

        values[0][lane] = taken.Return + sample.PriceDrift;
        values[1][lane] = Math.Exp(price + sample.PriceIntercept + (row * sample.PriceDrift));
        if (SeriesNames.Count > 2)
        {
            values[2][lane] = taken.Fraction;
        }
    }

    private void Forget(int row)
    {
        var written = Math.Max(0, row + 1 - lags)..(row + 1);
        work.LaggedPrice.AsSpan(written).Fill(double.NaN);
        work.Return.AsSpan(written).Fill(double.NaN);
    }
}
