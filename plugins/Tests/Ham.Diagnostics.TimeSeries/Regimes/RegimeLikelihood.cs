namespace Ham.Diagnostics.TimeSeries;

/// <summary>Minus twice the log likelihood as a function of the free coefficients, and the EM step that gets near its minimum.</summary>
internal sealed class RegimeLikelihood : IObjective
{
    private const double RarestExit = 1e-6;
    private readonly double[] y, x;

    /// <summary>For each of the first and then the second regime's four coefficients, its place among the parameters; -1 if it is zero.</summary>
    private readonly int[] places = new int[8];

    public RegimeLikelihood(double[] y, double[]? x, bool commonVariance)
    {
        (this.y, this.x) = (y, x ?? new double[y.Length]);
        Filter = new RegimeFilter(y, this.x);
        var (spread, range) = (Series.StandardDeviation(y), y.Max() - y.Min());
        var steepest = x is null ? 0 : 10 * range / Series.StandardDeviation(x);
        var reach = y.Max(Math.Abs) + range + (steepest * this.x.Max(Math.Abs));
        SmallestSd = 1e-3 * spread;
        Parameter[] kinds = [new("intercept", -reach, reach), new("slope", -steepest, steepest), new("sd", SmallestSd, 2 * range), new("exit", RarestExit, 1 - RarestExit)];
        for (var i = 0; i < places.Length; i++)
        {
            places[i] = i % 4 == 1 && x is null ? -1 : i == 6 && commonVariance ? places[2] : Parameters.Count;
            Parameters.AddRange(places[i] == Parameters.Count ? [kinds[i % 4]] : []);
        }
    }

    public List<Parameter> Parameters { get; } = [];

    public RegimeFilter Filter { get; }

    /// <summary>The likelihood grows without limit as a regime's variance shrinks onto points that it fits exactly; this stops it.</summary>
    public double SmallestSd { get; }

    public Regime Unpack(ReadOnlySpan<double> theta, int regime) =>
        new(theta[places[4 * regime]], places[1] < 0 ? 0 : theta[places[(4 * regime) + 1]], theta[places[(4 * regime) + 2]], theta[places[(4 * regime) + 3]]);

    /// <summary>A regime's fitted value at the mean of x. Its intercept is that at x = 0, which may lie far from the data.</summary>
    public double Level(ReadOnlySpan<double> theta, int regime)
    {
        var coefficients = Unpack(theta, regime);
        return coefficients.Intercept + (coefficients.Slope * Series.Mean(x));
    }

    public double Value(ReadOnlySpan<double> theta) => -2 * Filter.LogLikelihood(Unpack(theta, 0), Unpack(theta, 1));

    /// <summary>By Fisher's identity, the score is the expected score of the likelihood with the regimes known.</summary>
    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        Filter.Smooth(Unpack(theta, 0), Unpack(theta, 1));
        gradient.Clear();
        for (var k = 0; k < 2; k++)
        {
            var (regime, other) = (Unpack(theta, k), Unpack(theta, 1 - k));
            double level = 0, tilt = 0, spread = 0, stays = 0, exits = k == 0 ? Filter.Exits.First : Filter.Exits.Second;
            for (var t = 0; t < y.Length; t++)
            {
                var (weight, z) = (Share(Filter.Smoothed, t, k), (y[t] - regime.Intercept - (regime.Slope * x[t])) / regime.Sd);
                (level, tilt, spread) = (level + (weight * z), tilt + (weight * z * x[t]), spread + (weight * ((z * z) - 1)));
                stays += t < y.Length - 1 ? weight : 0;
            }

            var viaStart = (Share(Filter.Smoothed, 0, 1 - k) / regime.Exit) - (1 / (regime.Exit + other.Exit));
            double[] score = [level / regime.Sd, tilt / regime.Sd, spread / regime.Sd, (exits / regime.Exit) - ((stays - exits) / (1 - regime.Exit)) + viaStart];
            for (var i = 0; i < score.Length; i++)
            {
                if (places[(4 * k) + i] is var place and >= 0)
                {
                    gradient[place] -= 2 * score[i];
                }
            }
        }
    }

    /// <summary>The coefficients that best fit given shares of the first regime and numbers of exits: EM's maximisation step.</summary>
    public double[] Maximise(double[] shares, (double First, double Second) exits)
    {
        var theta = new double[Parameters.Count];
        var (squares, weights) = (new double[2], new double[2]);
        for (var k = 0; k < 2; k++)
        {
            double total = 1e-300, meanX = 0, meanY = 0, xx = 0, xy = 0, yy = 0;
            for (var t = 0; t < y.Length; t++)
            {
                var (weight, dx, dy) = (Share(shares, t, k), x[t] - meanX, y[t] - meanY);
                total += weight;
                (meanX, meanY) = (meanX + (weight * dx / total), meanY + (weight * dy / total));
                (xx, xy, yy) = (xx + (weight * dx * (x[t] - meanX)), xy + (weight * dx * (y[t] - meanY)), yy + (weight * dy * (y[t] - meanY)));
            }

            var slope = places[1] >= 0 && xx > 1e-200 ? Set(theta, (4 * k) + 1, xy / xx) : 0;
            Set(theta, 4 * k, meanY - (slope * meanX));
            Set(theta, (4 * k) + 3, (k == 0 ? exits.First : exits.Second) / total);
            (squares[k], weights[k]) = (Math.Max(0, yy - (2 * slope * xy) + (slope * slope * xx)), total);
        }

        for (var k = 0; k < 2; k++)
        {
            Set(theta, (4 * k) + 2, Math.Sqrt(places[2] == places[6] ? squares.Sum() / weights.Sum() : squares[k] / weights[k]));
        }

        return theta;
    }

    private static double Share(double[] shares, int t, int regime) => regime == 0 ? shares[t] : 1 - shares[t];

    private double Set(double[] theta, int coefficient, double value) =>
        theta[places[coefficient]] = Math.Clamp(value, Parameters[places[coefficient]].Lower, Parameters[places[coefficient]].Upper);
}
