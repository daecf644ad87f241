namespace Ham.Abstractions;

/// <summary>One period's return and, if the model has one, a share of the market.</summary>
/// <param name="Return">The expected log return p[t] - p[t-1].</param>
/// <param name="Fraction">A share from 0 to 1, or NaN for none.</param>
public readonly record struct Step(double Return, double Fraction = double.NaN)
{
    /// <summary>A return with no fraction.</summary>
    public static implicit operator Step(double expectedReturn) => new(expectedReturn);
}

/// <summary>What is known in period t. Prices and fundamentals are in logs. A lag before the start of the data gives the earliest value.</summary>
public readonly struct Period
{
    private readonly History history;

    internal Period(History history, int index) => (this.history, Index) = (history, index);

    /// <summary>The period's number, from 0.</summary>
    public int Index { get; }

    /// <summary>The period's date: the day for daily and weekly data, and otherwise its first day. A simulation counts months from 1900.</summary>
    public DateOnly Date => history.Given.DateAt(Index);

    /// <summary>The trend signal: p[t-1] less its moving average.</summary>
    public double Trend => history.Still is { } still ? still.Trend() : history.Trend[Index];

    /// <summary>Sixteen numbers that start at zero and carry over from each period to the next. Keep state here, never in a field.</summary>
    public Span<double> State => history.State;

    /// <summary>p[t - lag], for a lag of 1 or more.</summary>
    public double Price(int lag) =>
        history.Still is { } still ? still.Fundamental + still.MispricingAt(Past(lag)) : history.LaggedPriceAt(Index + 1 - Past(lag));

    /// <summary>The return r[t - lag], for a lag of 1 or more; zero before the start of the data.</summary>
    public double Return(int lag) => history.Still is { } still ? still.Return(Past(lag)) : history.ReturnAt(Index - Past(lag));

    /// <summary>μ[t - lag]. A lag of 0 gives the current fundamental, which no forecaster has.</summary>
    public double Fundamental(int lag)
    {
        if (history.Still is { } still)
        {
            return still.Fundamental;
        }

        return lag == 0 ? history.Fundamental[Index] : history.LaggedFundamentalAt(Index + 1 - Past(lag));
    }

    /// <summary>p[t - lag] - μ[t - lag], for a lag of 1 or more.</summary>
    public double Mispricing(int lag) => history.Still is { } still ? still.MispricingAt(Past(lag)) : Price(lag) - Fundamental(lag);

    /// <summary>The dividend d[t - lag], in levels, for a lag of 0 or more. The model must set <see cref="EquationModel.NeedsDividend"/>.</summary>
    public double Dividend(int lag) => history.Given.DividendAt(GivenRow(lag));

    /// <summary>A further series at t - lag, as it was read, for a lag of 0 or more. The name is one of <see cref="EquationModel.SeriesNames"/>.</summary>
    public double Series(string name, int lag) => history.Given.SeriesAt(name, GivenRow(lag));

    /// <summary>A skeleton holds the given series at their first values.</summary>
    private int GivenRow(int lag) => history.Still is null ? Index - Known(lag) : 0;

    private static int Known(int lag) => lag == 0 ? 0 : Past(lag);

    private static int Past(int lag) => lag >= 1 ? lag : LookAhead(lag);

    private static int LookAhead(int lag) => throw new HamException($"The model looks ahead: it asks for lag {lag}, and in period t only lags of 1 or more are known.");
}
