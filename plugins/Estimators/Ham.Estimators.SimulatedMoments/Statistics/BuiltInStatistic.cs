namespace Ham.Estimators.SimulatedMoments;

internal enum ArgumentKind
{
    None,
    Lag,
    Share,
}

/// <summary>A statistic that shares its work with the others through a <see cref="ReturnSeries"/>. A new one is one entry of <see cref="All"/>.</summary>
internal sealed class BuiltInStatistic(string name, string description, ArgumentKind kind, Func<ReturnSeries, double, double> compute) : IStatistic
{
    public const int LongestLag = 100_000;

    public static IReadOnlyList<BuiltInStatistic> All { get; } =
    [
        new("mean", "The mean return", ArgumentKind.None, (r, _) => r.Centred(Transform.Plain).Mean),
        new("mean-abs", "The mean of |r|", ArgumentKind.None, (r, _) => r.Centred(Transform.Absolute).Mean),
        new("sd", "The standard deviation, dividing by T - 1", ArgumentKind.None, (r, _) => Math.Sqrt(r.Centred(Transform.Plain).SumOfSquares / (r.Count - 1))),
        new("skewness", "The third central moment over the cubed standard deviation", ArgumentKind.None, (r, _) => Standardised(r, isFourth: false)),
        new("kurtosis", "The fourth central moment over the squared variance; 3 for a normal law", ArgumentKind.None, (r, _) => Standardised(r, isFourth: true)),
        new("hill", "hill:S is Hill's γ on the largest share S of |r|", ArgumentKind.Share, Hill.Of),
        Autocorrelation("acf", "r", Transform.Plain),
        Autocorrelation("abs-acf", "|r|", Transform.Absolute),
        Autocorrelation("square-acf", "r²", Transform.Squared),
        Smoothed("acf", Transform.Plain),
        Smoothed("abs-acf", Transform.Absolute),
        new("variance-ratio", "variance-ratio:L is 1 + 2 Σ (1 - j/L) acf:j, below 1 where prices revert", ArgumentKind.Lag, (r, periods) => VarianceRatio(r, (int)periods)),
    ];

    public string Name => name;

    public string Description => description;

    public string? Refuse(double? argument) => kind switch
    {
        ArgumentKind.None when argument is not null => "it takes no number",
        ArgumentKind.Lag when argument is not (>= 1 and <= LongestLag) || !double.IsInteger(argument.Value) => $"it needs a whole lag of 1 or more, as in {name}:5",
        ArgumentKind.Share when argument is not (> 0 and <= 0.5) => $"it needs a share above 0 and at most 0.5, as in {name}:0.05",
        _ => null,
    };

    public int Reach(double? argument) => kind == ArgumentKind.Lag ? (int)argument!.Value : 0;

    public double Compute(ReadOnlySpan<double> returns, double? argument)
    {
        var series = new ReturnSeries(returns.Length);
        series.Load(returns);
        return Compute(series, argument);
    }

    public double Compute(ReturnSeries returns, double? argument) => compute(returns, argument ?? 0);

    private static BuiltInStatistic Autocorrelation(string name, string of, Transform transform) =>
        new(name, $"{name}:L is the autocorrelation of {of} at lag L", ArgumentKind.Lag, (r, lag) => r.Centred(transform).Autocorrelation((int)lag));

    private static BuiltInStatistic Smoothed(string plain, Transform transform) => new(
        $"smooth-{plain}",
        $"smooth-{plain}:L is the mean of {plain} at lag L and its neighbours",
        ArgumentKind.Lag,
        (r, lag) => r.Centred(transform).SmoothedAutocorrelation((int)lag));

    private static double Standardised(ReturnSeries returns, bool isFourth)
    {
        var centred = returns.Centred(Transform.Plain);
        var sum = 0.0;
        foreach (var deviation in centred.Deviations)
        {
            sum += deviation * deviation * deviation * (isFourth ? deviation : 1);
        }

        return sum / returns.Count / Math.Pow(centred.SumOfSquares / returns.Count, isFourth ? 2 : 1.5);
    }

    private static double VarianceRatio(ReturnSeries returns, int periods)
    {
        var ratio = 1.0;
        for (var lag = 1; lag < periods; lag++)
        {
            ratio += 2 * (1 - ((double)lag / periods)) * returns.Centred(Transform.Plain).Autocorrelation(lag);
        }

        return ratio;
    }
}
