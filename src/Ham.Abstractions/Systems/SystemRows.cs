namespace Ham.Abstractions;

/// <summary>Runs a system down a sample, and keeps each row's laws.</summary>
internal sealed class SystemRows(SystemModel model, Sample sample) : IReturnFunction
{
    private readonly SystemHistory history = new(model, sample);
    private readonly NormalLaw[] laws = new NormalLaw[sample.Length * model.Observed.Count];

    public int BurnIn => history.BurnIn;

    /// <summary>The rows that count.</summary>
    public int Length => sample.Length > BurnIn
        ? sample.Length - BurnIn
        : throw new HamException($"the sample is too short: the model spends {BurnIn} rows on burn-in, and there are {sample.Length}; widen the dates");

    public int Count => history.ObservedCount;

    public void Run(ReadOnlySpan<double> theta)
    {
        Array.Clear(history.State);
        for (var row = 0; row < sample.Length; row++)
        {
            history.Advance(row, theta, laws.AsSpan(row * Count, Count));
        }
    }

    /// <summary>The law in counted row <paramref name="t"/>, as of the last <see cref="Run"/>.</summary>
    public NormalLaw Law(int series, int t) => laws[((BurnIn + t) * Count) + series];

    /// <summary>The data in counted row <paramref name="t"/>, which may be as early as minus the lags.</summary>
    public double Actual(int series, int t) => history[series, BurnIn + t];

    /// <summary>One number of a series' law in each counted row.</summary>
    public double[] Column(int series, Func<NormalLaw, double> part) => [.. Enumerable.Range(0, Length).Select(t => part(Law(series, t)))];

    public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
    {
        returns.Fill(double.NaN);
        fraction.Fill(double.NaN);
    }

    public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta)
    {
        Run(theta);
        double[] Means(int series) => [.. Enumerable.Range(0, sample.Length).Select(row => laws[(row * Count) + series].Mean)];
        return [.. model.Observed.Select((name, series) => new FittedEquation(name, sample.Series[name], Means(series)))];
    }
}
