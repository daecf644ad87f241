namespace Ham.Abstractions;

/// <summary>What an equation reads in a skeleton: a past made of the last price and the returns before it, beside a still fundamental.</summary>
internal sealed class StillPast(double fundamental, int movingAverage)
{
    public double Fundamental => fundamental;

    public double Mispricing { get; set; }

    /// <summary>The returns, from the latest. Those before them are zero.</summary>
    public double[] Returns { get; set; } = [];

    /// <summary>The deepest return that has been read.</summary>
    public int Deepest { get; private set; }

    public double Return(int lag)
    {
        Deepest = Math.Max(Deepest, lag);
        return lag <= Returns.Length ? Returns[lag - 1] : 0;
    }

    public double MispricingAt(int lag)
    {
        var mispricing = Mispricing;
        for (var later = 1; later < lag; later++)
        {
            mispricing -= Return(later);
        }

        return mispricing;
    }

    public double Trend()
    {
        var sum = 0.0;
        for (var lag = 1; lag < movingAverage; lag++)
        {
            sum += (movingAverage - lag) * Return(lag);
        }

        return sum / movingAverage;
    }
}
