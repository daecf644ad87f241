namespace Ham.Diagnostics.FitQuality;

/// <summary>What is measured on one series of returns, real or simulated. All of it is about the mean, so detrending changes none.</summary>
/// <param name="Spread">The standard deviation, dividing by T.</param>
/// <param name="Kurtosis">The fourth moment over the squared variance: 3 for a normal law.</param>
/// <param name="HillIndex">Hill's (1975) tail index of |r|; the lower, the heavier the tails.</param>
/// <param name="Tail">At each of <see cref="TailRanks"/>, log10 of |r| in standard deviations.</param>
/// <param name="Autocorrelations">Of r, from lag 1.</param>
/// <param name="AbsoluteAutocorrelations">Of |r|, from lag 1.</param>
internal sealed record ReturnFacts(
    double Spread, double Kurtosis, double HillIndex, double[] Tail, double[] Autocorrelations, double[] AbsoluteAutocorrelations)
{
    private const int MostTailPoints = 40;

    /// <summary>A spread below this share of the returns' mean is that of rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Ranks from the largest return to the median one, evenly spaced on a log scale.</summary>
    public static int[] TailRanks(int rows) =>
        [.. Enumerable.Range(0, MostTailPoints).Select(i => (int)Math.Round(Math.Pow(rows / 2, i / (MostTailPoints - 1.0)))).Distinct()];

    /// <summary>How many of the largest returns Hill's index rests on.</summary>
    public static int TailCount(int rows, double share) => Math.Max(2, (int)Math.Round(share * rows, MidpointRounding.AwayFromZero));

    /// <summary>Null where the returns vary too little for the statistics to exist.</summary>
    public static ReturnFacts? Measure(ReadOnlySpan<double> returns, int lags, int tailCount, int[] tailRanks)
    {
        var centred = Centre(returns);
        var variance = Series.Dot(centred, centred) / centred.Length;
        var spread = Math.Sqrt(variance);
        var squares = Array.ConvertAll(centred, value => value * value);
        var sizes = Array.ConvertAll(centred, Math.Abs);
        var absoluteAutocorrelations = Autocorrelate(Centre(sizes), lags);
        Array.Sort(sizes);
        var facts = new ReturnFacts(
            spread,
            Series.Dot(squares, squares) / squares.Length / (variance * variance),
            Hill(sizes, tailCount),
            Array.ConvertAll(tailRanks, rank => Math.Log10(sizes[^rank] / spread)),
            Autocorrelate(centred, lags),
            absoluteAutocorrelations);
        double[] values = [facts.Kurtosis, facts.HillIndex, .. facts.Tail, .. facts.Autocorrelations, .. facts.AbsoluteAutocorrelations];
        return spread > Rounding * Math.Abs(Series.Mean(returns)) && Array.TrueForAll(values, double.IsFinite) ? facts : null;
    }

    private static double[] Centre(ReadOnlySpan<double> values)
    {
        var centred = new double[values.Length];
        Series.Affine(values, 1, -Series.Mean(values), centred);
        return centred;
    }

    private static double[] Autocorrelate(double[] centred, int lags)
    {
        var total = Series.Dot(centred, centred);
        return [.. Enumerable.Range(1, lags).Select(lag => Series.Dot(centred.AsSpan(lag), centred.AsSpan(..^lag)) / total)];
    }

    private static double Hill(double[] ascending, int count)
    {
        var threshold = ascending[^(count + 1)];
        return 1 / ascending[^count..].Average(size => Math.Log(size / threshold));
    }
}
