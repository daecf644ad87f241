namespace Ham.Models.Language;

/// <summary>A model file as a component: what it needs, and its parts.</summary>
internal class FileModel(ModelFile file) : IPartsModel
{
    public ModelFile File => file;

    public string Name => file.Name;

    public string Description => file.Declarations.Header?.Description ?? "";

    public IReadOnlyList<OptionSpec> Options => file.Options;

    /// <summary>A law for the fundamental says that it moves.</summary>
    public bool NeedsFundamental => AsWritten.Data.Fundamental.Now is not null && AsWritten.Reads.ContainsKey(AsWritten.Data.Fundamental);

    public bool NeedsDividend => AsWritten.Reads.ContainsKey(AsWritten.Data.Dividend)
        || Dependencies.Of([.. AsWritten.Statistics.Values, .. AsWritten.Derived.Values]).Any(node => node.Variable == AsWritten.Data.Dividend);

    public IReadOnlyList<string> SeriesNames => [.. AsWritten.Data.Series.Select(series => series.Name)];

    public IReadOnlyList<string> PreferredEstimators
    {
        get
        {
            var parts = ModelParts.Of(this);
            (string Name, bool Applies)[] estimators =
            [
                ("xmm", parts.Moments.Exists && AsWritten.Moments.Count > 0),
                ("ml", AsWritten.Observed.LogDensity is not null),
                ("nls", parts.Errors.Exists),
                ("smm", true),
            ];
            return [.. estimators.Where(estimator => estimator.Applies).Select(estimator => estimator.Name)];
        }
    }

    private Equations AsWritten => file.AsWritten.Equations;

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => file.With(options).Parameters;

    public ModelParts GetParts(OptionValues options) => new FileParts(file, options).ToParts();

    public IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options)
    {
        var model = file.On(sample, options);
        var starts = model.Equations.Starts;
        if (starts.Count == 0)
        {
            return new Dictionary<string, double>();
        }

        var rows = model.Rows("starts", () => starts.Values, sample);
        rows.EvaluateAlike([.. model.Parameters.Select(parameter => parameter.Typical)]);
        return starts.Keys.Index().ToDictionary(start => start.Item, start => rows[start.Index][0]);
    }

    public string? ExplainUndefined(Sample sample, OptionValues options, IReadOnlyList<double> theta) =>
        Explanations.Undefined(file.On(sample, options), sample, theta);

    public IReadOnlyList<string> Describe(OptionValues options) =>
    [
        .. Explanations.Describe(file.With(options).Equations, file.With(options).Equations.File),
        .. new KalmanParts(file, options).Describe(GetParts(options)),
    ];
}
