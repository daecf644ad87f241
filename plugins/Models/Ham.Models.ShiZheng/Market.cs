namespace Ham.Models.ShiZheng;

/// <summary>The sample as padded series, with everything that does not depend on the parameters worked out once.</summary>
internal sealed class Market
{
    /// <summary>The published bandwidth leaves out trends larger than this.</summary>
    private const double PublishedTrendLimit = 0.4;

    public Market(Sample sample, OptionValues options)
    {
        Sample = sample;
        MeanReturn = Series.Mean(sample.Calibration.Return.AsSpan());
        Bandwidth = options.Number("bandwidth-scale") * Silverman(sample.Calibration);
        (Return, Trend, Innovation, Mispricing, TrendKernel) = (NewSeries(), NewSeries(), NewSeries(), NewSeries(), NewSeries());
        sample.Return.CopyTo(Return[0]);
        sample.Trend.CopyTo(Trend[0]);
        sample.Fundamental.CopyTo(Innovation[0]);
        Series.AddScaled(sample.LaggedFundamental.AsSpan(), -1, Innovation[0]);
        sample.LaggedPrice.CopyTo(Mispricing[0]);
        Series.AddScaled(sample.Fundamental.AsSpan(), -1, Mispricing[0]);
        Series.Affine(Trend[0], 1 / Bandwidth, 0, TrendKernel[0]);
        Normal.Density(TrendKernel.Padded(0), TrendKernel.Padded(0));
    }

    public Sample Sample { get; }

    public int Length => Sample.Length;

    public double MeanReturn { get; }

    public double Bandwidth { get; }

    public SeriesMatrix Return { get; }

    public SeriesMatrix Trend { get; }

    /// <summary>μ[t] - μ[t-1].</summary>
    public SeriesMatrix Innovation { get; }

    /// <summary>p[t-1] - μ[t], so that gap = (1 + α) · mispricing + innovation.</summary>
    public SeriesMatrix Mispricing { get; }

    /// <summary>φ(Δ/h).</summary>
    public SeriesMatrix TrendKernel { get; }

    public SeriesMatrix NewSeries() => new(1, Length);

    private static double Silverman(Sample sample)
    {
        if (sample.Conventions.Bandwidth == Convention.Stated)
        {
            return 1.06 * Series.StandardDeviation(sample.Trend.AsSpan()) * Math.Pow(sample.Length, -0.2);
        }

        var moderate = Array.FindAll([.. sample.Trend], trend => Math.Abs(trend) < PublishedTrendLimit);
        return 1.06 * Series.StandardDeviation(moderate) * Math.Pow(sample.SpanLength - 12, -0.2);
    }
}
