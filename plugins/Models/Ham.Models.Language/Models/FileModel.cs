namespace Ham.Models.Language;

/// <summary>What every model file can do: say what it needs, and be simulated.</summary>
internal class FileModel(ModelFile file) : IPathModel, IOwnLagsModel, IPriorModel, ISkeletonModel
{
    public ModelFile File => file;

    public string Name => file.Name;

    public string Description => file.Declarations.Header?.Description ?? "";

    public IReadOnlyList<OptionSpec> Options => file.Options;

    /// <summary>A law for the fundamental says that it moves.</summary>
    public bool NeedsFundamental => AsWritten.Data.Fundamental.Now is not null && AsWritten.Reads.ContainsKey(AsWritten.Data.Fundamental);

    public bool NeedsDividend => AsWritten.Reads.ContainsKey(AsWritten.Data.Dividend);

    public IReadOnlyList<string> SeriesNames => [.. AsWritten.Data.Series.Select(series => series.Name)];

    public IReadOnlyList<string> PreferredEstimators =>
    [
        .. this is IMomentModel && AsWritten.Moments.Count > 0 ? ["xmm"] : Array.Empty<string>(),
        .. this is ILikelihoodModel ? ["ml"] : Array.Empty<string>(),
        .. this is IReturnModel ? ["nls"] : Array.Empty<string>(),
        "smm",
    ];

    private Equations AsWritten => file.AsWritten.Equations;

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => file.With(options).Parameters;

    public int Lags(OptionValues options, int movingAverage) => file.With(options).Equations.Lags(movingAverage);

    public IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options)
    {
        var model = file.With(options);
        var starts = model.Equations.Starts;
        if (starts.Count == 0)
        {
            return new Dictionary<string, double>();
        }

        var rows = model.Rows("starts", () => starts.Values, sample);
        rows.Evaluate([.. model.Parameters.Select(parameter => parameter.Typical)]);
        return starts.Keys.Index().ToDictionary(start => start.Item, start => rows[start.Index][0]);
    }

    public IReadOnlyDictionary<string, Func<double, double>> LogPriors(OptionValues options) => file.With(options).Equations.Priors.ToDictionary(
        prior => file.Parameters[prior.Parameter].Name, Func<double, double> (prior) => value => Priors.At(prior.LogDensity, value));

    public string? ExplainUndefined(Sample sample, OptionValues options, IReadOnlyList<double> theta) =>
        Explanations.Undefined(file.With(options), sample, theta);

    public IReadOnlyList<string> Describe(OptionValues options) => Explanations.Describe(file.With(options).Equations, file.Declarations);

    public string? RefuseWithoutData(OptionValues options) => file.With(options).PathPlan(movingAverage: 2).NeedOfData;

    public IPathSimulator CreatePaths(Sample data, OptionValues options) => new ManyPaths(file.With(options), data);

    public ISkeleton CreateSkeleton(SkeletonRequest request) =>
        new FileSkeleton(file.WithoutNoise(request.Options), file.With(request.Options).Equations.Hidden, request);

    public SimulatedMarket Simulate(SimulationRequest request) =>
        SinglePath.Simulate(file.With(request.Options), request, PathRunner.ShocksFrom(request.Random.Derive("shocks")));
}
