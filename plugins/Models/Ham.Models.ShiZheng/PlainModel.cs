using static System.Math;

namespace Ham.Models.ShiZheng;

/// <summary>What agents know in one period: p[t-1], Δ, μ[t-1] and, through their signals, μ[t].</summary>
internal readonly record struct MarketState(double LaggedPrice, double Trend, double LaggedFundamental, double Fundamental)
{
    public static MarketState Of(Sample sample, int t) => new(sample.LaggedPrice[t], sample.Trend[t], sample.LaggedFundamental[t], sample.Fundamental[t]);
}

/// <summary>The model as the paper writes it, one period at a time. The simulator runs it, and tests hold the vector code to it.</summary>
internal static class PlainModel
{
    public static (double Return, double Chartists) Demand(Theta theta, MarketState now, Convention thresholds, Signal signal)
    {
        var (sigma, eta, tau, alpha, _, _, _) = theta;
        var (delta, zeta) = Thresholds(theta, now, thresholds);
        var m = signal.Distribution(delta + zeta) - signal.Distribution(delta - zeta);
        var bracket = signal.PartialMean(delta + zeta) - signal.PartialMean(delta - zeta) - (1 - m) * delta;
        return (eta * Sqrt(alpha) * sigma / (1 + alpha) * bracket + tau * m * now.Trend, m);
    }

    /// <summary>g1 to g8, each over all rows, with kernels of bandwidth <paramref name="h"/>.</summary>
    public static double[][] Moments(Theta theta, Sample sample, double h, Signal signal)
    {
        var (sigma, eta, tau, alpha, noise, _, _) = theta;
        var (thresholds, stated) = (sample.Conventions.Thresholds, sample.Conventions.ThinMoments == Convention.Stated);
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, sample.Length).Select(value)];
        double[] Centred(double[] series, double mean) => Each(t => series[t] - mean);
        MarketState Now(int t) => MarketState.Of(sample, t);

        var r = Each(t => sample.Return[t]);
        var fitted = Each(t => Demand(theta, Now(t), thresholds, signal).Return);
        var atFlatTrend = stated ? fitted : Each(t => -eta * Gap(alpha, Now(t)) / (1 + alpha));
        var atNoGap = stated ? fitted : Each(t => tau * (2 * signal.Distribution(Thresholds(theta, Now(t), thresholds).Zeta) - 1) * sample.Trend[t]);
        var (x, f, a) = (Centred(r, sample.Calibration.Return.Average()), Centred(fitted, fitted.Average()), Centred(atFlatTrend, atFlatTrend.Average()));
        var v = noise * noise;
        return
        [
            Each(t => Pow(sample.Fundamental[t] - sample.LaggedFundamental[t], 2) - sigma * sigma),
            Each(t => Phi(sample.Trend[t] / h) * (r[t] - atFlatTrend[t])),
            Each(t => Phi(sample.Trend[t] / h) * (Pow(x[t], 2) - Pow(a[t], 2) - v)),
            Each(t => Phi(Gap(alpha, Now(t)) / h) * (Abs(r[t]) - FoldedMean(atNoGap[t], noise))),
            Each(t => r[t] - fitted[t]),
            Each(t => Pow(x[t], 2) - Pow(f[t], 2) - v),
            Each(t => Pow(x[t], 3) - Pow(f[t], 3) - 3 * v * f[t]),
            Each(t => Pow(x[t], 4) - Pow(f[t], 4) - 6 * v * Pow(f[t], 2) - 3 * v * v),
        ];
    }

    public static (double Delta, double Zeta) Thresholds(Theta theta, MarketState now, Convention thresholds)
    {
        var (sigma, eta, tau, alpha, _, _, _) = theta;
        return thresholds == Convention.Stated
            ? (Gap(alpha, now) / (Sqrt(alpha) * sigma), (1 + alpha) * Sqrt(tau / eta) * Abs(now.Trend) / (Sqrt(alpha) * sigma))
            : (Gap(alpha, now) / (alpha * sigma), Sqrt(tau / eta) * Abs(now.Trend) / (alpha * sigma));
    }

    private static double Gap(double alpha, MarketState now) => (1 + alpha) * now.LaggedPrice - now.LaggedFundamental - alpha * now.Fundamental;

    private static double Phi(double x) => Exp(-x * x / 2) / Sqrt(2 * PI);

    private static double FoldedMean(double mean, double sd) =>
        sd == 0 ? Abs(mean) : 2 * sd * Phi(mean / sd) + mean * (1 - 2 * Signal.Gaussian.Distribution(-mean / sd));
}
