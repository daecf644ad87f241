namespace Ham.Diagnostics.TimeSeries;

/// <summary>In one regime, y = Intercept + Slope · x + Sd · ε, and the next period leaves it with probability Exit.</summary>
internal readonly record struct Regime(double Intercept, double Slope, double Sd, double Exit);

/// <summary>Hamilton's (1989) filter and Kim's (1994) smoother for two regimes that start from their stationary probabilities.</summary>
internal sealed class RegimeFilter(double[] y, double[] x)
{
    private readonly (double First, double Second)[] predicted = new (double, double)[y.Length], filtered = new (double, double)[y.Length];

    /// <summary>Each row's probability of the first regime given all rows, after <see cref="Smooth"/>.</summary>
    public double[] Smoothed { get; } = new double[y.Length];

    /// <summary>The expected numbers of moves out of each regime, after <see cref="Smooth"/>.</summary>
    public (double First, double Second) Exits { get; private set; }

    public double LogLikelihood(Regime first, Regime second)
    {
        var (a, b) = (second.Exit / (first.Exit + second.Exit), first.Exit / (first.Exit + second.Exit));
        double sum = -0.5 * y.Length * Math.Log(2 * Math.PI), logFirst = Math.Log(first.Sd), logSecond = Math.Log(second.Sd);
        for (var t = 0; t < y.Length; t++)
        {
            predicted[t] = (a, b);
            double u = (y[t] - first.Intercept - (first.Slope * x[t])) / first.Sd, v = (y[t] - second.Intercept - (second.Slope * x[t])) / second.Sd;
            double inFirst = (-0.5 * u * u) - logFirst, inSecond = (-0.5 * v * v) - logSecond;

            // Dividing by the larger density keeps an outlier from making both zero.
            var ratio = Math.Exp(-Math.Abs(inFirst - inSecond));
            (a, b) = inFirst > inSecond ? (a, b * ratio) : (a * ratio, b);
            sum += Math.Max(inFirst, inSecond) + Math.Log(a + b);
            (a, b) = filtered[t] = (a / (a + b), b / (a + b));
            (a, b) = ((a * (1 - first.Exit)) + (b * second.Exit), (a * first.Exit) + (b * (1 - second.Exit)));
        }

        return sum;
    }

    /// <summary>Filters, smooths, and gives the log likelihood.</summary>
    public double Smooth(Regime first, Regime second)
    {
        var logLikelihood = LogLikelihood(first, second);
        var (a, b) = filtered[^1];
        (Smoothed[^1], Exits) = (a, (0, 0));
        for (var t = y.Length - 2; t >= 0; t--)
        {
            double toFirst = a / predicted[t + 1].First, toSecond = b / predicted[t + 1].Second;
            double leavesFirst = filtered[t].First * first.Exit * toSecond, leavesSecond = filtered[t].Second * second.Exit * toFirst;
            (a, b) = ((filtered[t].First * (1 - first.Exit) * toFirst) + leavesFirst, (filtered[t].Second * (1 - second.Exit) * toSecond) + leavesSecond);
            (Smoothed[t], Exits) = (Math.Min(1, a), (Exits.First + leavesFirst, Exits.Second + leavesSecond));
        }

        return logLikelihood;
    }
}
