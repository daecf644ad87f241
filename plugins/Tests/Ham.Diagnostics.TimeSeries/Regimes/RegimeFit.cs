namespace Ham.Diagnostics.TimeSeries;

/// <summary>A local maximum of the two-regime likelihood. The boom is the regime with the larger fitted value at the mean of x.</summary>
internal sealed record RegimeFit(Regime Boom, Regime Bust, double LogLikelihood, double[] BoomProbability, bool Converged)
{
    /// <summary>A regime that expects fewer rows than this only singles out outliers.</summary>
    private const double FewestRows = 5;

    public Regime BoomError { get; init; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    public Regime BustError { get; init; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The rows of a regime that has almost none, or almost no variance; null if both regimes are sound.</summary>
    public int[]? DegenerateRows { get; init; }

    /// <summary>The local maxima from several starts, highest first.</summary>
    public static RegimeFit[] Search(double[] y, double[]? x, bool commonVariance, int starts, WorkContext context)
    {
        var fits = new RegimeFit[starts];
        context.For(starts, index =>
        {
            var likelihood = new RegimeLikelihood(y, x, commonVariance);
            var theta = likelihood.Maximise(FirstGuess(y, x, index, context.Random($"start {index}")), (0.025 * y.Length, 0.025 * y.Length));
            for (double before = double.NegativeInfinity, steps = 0; steps < 200; steps++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var now = likelihood.Filter.Smooth(likelihood.Unpack(theta, 0), likelihood.Unpack(theta, 1));
                if (now - before < 1e-3)
                {
                    break;
                }

                (before, theta) = (now, likelihood.Maximise(likelihood.Filter.Smoothed, likelihood.Filter.Exits));
            }

            // EM ignores that the first row's probabilities depend on the transitions; the exact likelihood finishes.
            var maximum = new BoundedMinimizer(likelihood.Parameters).Minimize(likelihood, theta, context.Cancellation);
            fits[index] = Describe(likelihood, maximum, context.Cancellation);
        });
        return [.. fits.OrderByDescending(fit => fit.LogLikelihood)];
    }

    /// <summary>Splits the rows by level, by size, by agreement with x, and then in random runs.</summary>
    private static double[] FirstGuess(double[] y, double[]? x, int index, SeededRandom random)
    {
        double mean = y.Average(), spread = Series.StandardDeviation(y), meanX = x?.Average() ?? 0, switching = (2 + random.NextIndex(12)) / (double)y.Length;
        var inFirst = true;
        bool IsFirst(int t) => index switch
        {
            0 => y[t] > mean,
            1 => Math.Abs(y[t] - mean) > spread,
            2 when x is not null => (y[t] - mean) * (x[t] - meanX) > 0,
            _ => inFirst ^= random.NextUniform() < switching,
        };
        return [.. Enumerable.Range(0, y.Length).Select(t => IsFirst(t) ? 0.95 : 0.05)];
    }

    private static RegimeFit Describe(RegimeLikelihood likelihood, LocalResult result, CancellationToken cancellation)
    {
        double[] theta = [.. result.Values];
        var boom = likelihood.Level(theta, 0) >= likelihood.Level(theta, 1) ? 0 : 1;
        var logLikelihood = likelihood.Filter.Smooth(likelihood.Unpack(theta, 0), likelihood.Unpack(theta, 1));
        double[] Probability(int regime) => [.. likelihood.Filter.Smoothed.Select(share => regime == 0 ? share : 1 - share)];
        var fit = new RegimeFit(likelihood.Unpack(theta, boom), likelihood.Unpack(theta, 1 - boom), logLikelihood, Probability(boom), result.Converged);
        foreach (var regime in (int[])[0, 1])
        {
            if (Probability(regime) is var shares && (shares.Sum() < FewestRows || likelihood.Unpack(theta, regime).Sd < 1.01 * likelihood.SmallestSd))
            {
                return fit with { DegenerateRows = [.. Enumerable.Range(0, shares.Length).Where(t => shares[t] > 0.5)] };
            }
        }

        var errors = StandardErrors(likelihood, theta, cancellation);
        return fit with { BoomError = likelihood.Unpack(errors, boom), BustError = likelihood.Unpack(errors, 1 - boom) };
    }

    /// <summary>From the observed information, by central differences of the exact score.</summary>
    private static double[] StandardErrors(RegimeLikelihood likelihood, double[] theta, CancellationToken cancellation)
    {
        var information = new double[theta.Length][];
        for (var j = 0; j < theta.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            var step = 1e-7 * likelihood.Parameters[j].Scale(theta[j]);
            double[] Score(double move)
            {
                var gradient = new double[theta.Length];
                likelihood.Gradient([.. theta.Select((value, i) => i == j ? value + move : value)], gradient);
                return gradient;
            }

            information[j] = [.. Score(step).Zip(Score(-step), (above, below) => (above - below) / (4 * step))];
        }

        var inverse = Information.Invert(information, likelihood.Parameters);
        return [.. inverse.Matrix.Select((row, j) => inverse.Rank == theta.Length ? Math.Sqrt(row[j]) : double.NaN)];
    }
}
