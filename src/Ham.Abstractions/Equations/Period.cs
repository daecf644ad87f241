namespace Ham.Abstractions;

/// <summary>One period's return and, if the model has one, a share of the market.</summary>
/// <param name="Return">The expected log return p[t] - p[t-1].</param>
/// <param name="Fraction">A share from 0 to 1, or NaN for none.</param>
public readonly record struct Step(double Return, double Fraction = double.NaN)
{
    /// <summary>A return with no fraction.</summary>
    public static implicit operator Step(double expectedReturn) => new(expectedReturn);
}

/// <summary>What is known in period t. Prices and fundamentals are in logs. A lag before the first row gives the earliest value.</summary>
public readonly struct Period
{
    private readonly History history;

    internal Period(History history, int index) => (this.history, Index) = (history, index);

    /// <summary>The period's number, from 0.</summary>
    public int Index { get; }

    /// <summary>The trend signal: p[t-1] less its moving average.</summary>
    public double Trend => history.Trend[Index];

    /// <summary>Sixteen numbers that start at zero and carry over from each period to the next. Keep state here, never in a field.</summary>
    public Span<double> State => history.State;

    /// <summary>p[t - lag], for a lag of 1 or more.</summary>
    public double Price(int lag) => history.LaggedPrice[Math.Max(0, Index + 1 - Past(lag))];

    /// <summary>The return r[t - lag], for a lag of 1 or more; zero before the first row.</summary>
    public double Return(int lag) => Past(lag) <= Index ? history.Return[Index - lag] : 0;

    /// <summary>μ[t - lag]. A lag of 0 gives the current fundamental, which no forecaster has.</summary>
    public double Fundamental(int lag) => lag == 0 ? history.Fundamental[Index] : history.LaggedFundamental[Math.Max(0, Index + 1 - Past(lag))];

    /// <summary>p[t - lag] - μ[t - lag], for a lag of 1 or more.</summary>
    public double Mispricing(int lag) => Price(lag) - Fundamental(lag);

    private static int Past(int lag) => lag >= 1 ? lag : LookAhead(lag);

    private static int LookAhead(int lag) => throw new HamException($"The model looks ahead: it asks for lag {lag}, and in period t only lags of 1 or more are known.");
}

/// <summary>The series behind <see cref="Period"/>: a sample's, or those of a simulation so far.</summary>
internal sealed record History(double[] LaggedPrice, double[] Return, double[] Trend, double[] Fundamental, double[] LaggedFundamental)
{
    public double[] State { get; } = new double[16];

    public static History Of(Sample sample) => new([.. sample.LaggedPrice], [.. sample.Return], [.. sample.Trend], [.. sample.Fundamental], [.. sample.LaggedFundamental]);

    public static History Empty(int periods) => new(new double[periods], new double[periods], new double[periods], new double[periods], new double[periods]);
}
