namespace Ham.Estimators.SimulatedMoments;

/// <summary>A model that simulates one path at a time, with the data to give it. Any number of threads may use it.</summary>
internal sealed class PlainSimulator
{
    /// <summary>A trial path is short, so that it seldom has time to explode.</summary>
    private const int TrialPeriods = 50;

    /// <summary>A trial's parameters lie this share of their ranges from the typical values, which may be zeros that switch a series off.</summary>
    private const double TrialShift = 0.01;

    /// <summary>Log prices that differ by less differ by rounding, as when a mean is summed in another order.</summary>
    private const double Rounding = 1e-9;

    private readonly ConfiguredModel model;
    private readonly Sample data;

    /// <param name="lead">The periods of a path before the one that stands for the sample's first row.</param>
    public PlainSimulator(ConfiguredModel model, Sample sample, int lead)
    {
        this.model = model;
        ReplaysData = Replays(sample);
        data = ReplaysData ? ReplayedData.AfterLead(sample, lead) : sample;
    }

    public bool ReplaysData { get; }

    public bool IsMarket => model.Parts.IsMarket;

    /// <summary>The log prices, or each observed series of a system; null if the path exploded.</summary>
    public IReadOnlyList<double>[]? Columns(double[] theta, int periods, SeededRandom random, CancellationToken cancellation) =>
        Columns(data, theta, periods, random, cancellation);

    /// <summary>A simulator need not say that it replays a series. One that does gives another path when the series are reversed.</summary>
    private bool Replays(Sample sample)
    {
        var needsData = model.Parts.NeedOfData() is not null;
        if (model.Parts.HasNormalNoise || !IsMarket)
        {
            return needsData;
        }

        static double NearTypical(Parameter parameter)
        {
            var share = parameter.ShareOf(parameter.Typical);
            return parameter.At(share <= 0.5 ? share + TrialShift : share - TrialShift);
        }

        var theta = model.Expand([.. model.Parameters.Select(NearTypical)]);
        IReadOnlyList<double>? Trial(Sample given) => Columns(given, theta, TrialPeriods, new SeededRandom(1), CancellationToken.None)?[0];
        var (forwards, backwards) = (Trial(sample), Trial(ReplayedData.Reversed(sample)));
        if (forwards is null || backwards is null)
        {
            return needsData || forwards is not null || backwards is not null;
        }

        var readsSeries = model.Model.NeedsDividend || model.Model.SeriesNames.Count > 0;
        return (needsData && readsSeries) || forwards.Zip(backwards).Any(pair => Math.Abs(pair.First - pair.Second) > Rounding);
    }

    private IReadOnlyList<double>[]? Columns(Sample given, double[] theta, int periods, SeededRandom random, CancellationToken cancellation)
    {
        try
        {
            var request = model.RequestLike(given, theta, periods, random);
            var path = model.Simulate(request with { AllowsDrift = true, Cancellation = cancellation });
            return IsMarket ? [path.Price] : [.. model.Parts.Observed.Select(name => path.Series[name])];
        }
        catch (HamException)
        {
            // That is how a simulator says that its path exploded.
            return null;
        }
    }
}
