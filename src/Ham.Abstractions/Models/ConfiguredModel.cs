namespace Ham.Abstractions;

/// <summary>
/// A model with its options set, its bounds chosen and some parameters perhaps fixed.
/// Every <c>theta</c> passed to it holds the free parameters alone.
/// </summary>
public sealed class ConfiguredModel
{
    private readonly int[] free;

    /// <summary>Configures a model with its own bounds and nothing fixed.</summary>
    public ConfiguredModel(IModel model, OptionValues options)
        : this(model, options, model.GetParameters(options), new Dictionary<string, double>())
    {
    }

    /// <summary>Configures a model with the given bounds and fixed values.</summary>
    public ConfiguredModel(IModel model, OptionValues options, IReadOnlyList<Parameter> allParameters, IReadOnlyDictionary<string, double> fixedValues)
    {
        (Model, Options, AllParameters, Fixed) = (model, options, allParameters, fixedValues);
        free = [.. Enumerable.Range(0, allParameters.Count).Where(index => !fixedValues.ContainsKey(allParameters[index].Name))];
        Parameters = Array.ConvertAll(free, index => allParameters[index]);
    }

    /// <summary>The model itself.</summary>
    public IModel Model { get; }

    /// <summary>Its options.</summary>
    public OptionValues Options { get; }

    /// <summary>What the model can do under these options, on a plain series or a panel.</summary>
    public ModelParts Parts => field ??= Panel.Create();

    /// <summary>The free parameters.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The free and the fixed parameters, in the model's order.</summary>
    public IReadOnlyList<Parameter> AllParameters { get; }

    /// <summary>The fixed parameters' values.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; }

    private PanelParts Panel => field ??= new(Adapt(ModelParts.Of(Model, Options)), AllParameters);

    private Func<ModelParts, ModelParts> Adapt { get; init; } = parts => parts;

    /// <summary>A copy whose own parts are changed before a panel joins them, as when a filter stands in for the density.</summary>
    public ConfiguredModel WithParts(Func<ModelParts, ModelParts> change) =>
        new(Model, Options, AllParameters, Fixed) { Adapt = parts => change(Adapt(parts)) };

    /// <summary>A copy with an option changed. The option must not change the list of parameters.</summary>
    public ConfiguredModel WithOption(string name, object? value) => new(Model, Options.With(name, value), AllParameters, Fixed) { Adapt = Adapt };

    /// <summary>A copy with one more parameter fixed.</summary>
    public ConfiguredModel WithFixed(string name, double value) =>
        new(Model, Options, AllParameters, new Dictionary<string, double>(Fixed) { [name] = value }) { Adapt = Adapt };

    /// <summary>A copy with more parameters fixed, which were free.</summary>
    public ConfiguredModel WithFixed(IEnumerable<KeyValuePair<string, double>> values) =>
        new(Model, Options, AllParameters, Fixed.Concat(values).ToDictionary());

    /// <summary>All the model's parameters, given the free ones.</summary>
    public double[] Expand(ReadOnlySpan<double> theta)
    {
        var map = CreateMap();
        return map.Expand(theta).ToArray();
    }

    /// <summary>Values, by name, for the parameters that the data gives directly. Searches start from them.</summary>
    public IReadOnlyDictionary<string, double> SuggestStart(Sample sample) =>
        sample.IsPanel ? PanelStarts.Of(Model, Options, AllParameters, sample) : Model.SuggestStart(sample, Options);

    /// <summary>Where and when the model first gives no number at <paramref name="theta"/>, as a sentence; null if it cannot tell.</summary>
    public string? ExplainUndefined(Sample sample, IReadOnlyList<double> theta)
    {
        var all = Expand([.. theta]);
        if (!sample.IsPanel || ModelParts.Of(Model, Options).TakesPanels)
        {
            return Model.ExplainUndefined(sample, Options, all);
        }

        var causes = Panel.Each(sample, all, (rows, own) => Model.ExplainUndefined(rows, Options, own));
        var (group, cause) = sample.Groups.Zip(causes).FirstOrDefault(pair => pair.Second is not null);
        return cause is null ? null : $"In group '{group.Name}': {cause}";
    }

    /// <summary>The chosen moments on a sample, with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no moments.</exception>
    public IDifferentiableMoments CreateMoments(Sample sample, MomentSet set) => SelectMoments(sample, set, dropped: null);

    /// <summary>The moments of <see cref="CreateMoments"/>, less the one at index <paramref name="dropped"/> among them.</summary>
    /// <exception cref="HamException">The model has no moments.</exception>
    public IDifferentiableMoments CreateMomentsWithout(Sample sample, MomentSet set, int dropped) => SelectMoments(sample, set, dropped);

    /// <summary>The model's returns or fitted values on a sample, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no equation for them.</exception>
    public IReturnFunction CreateReturns(Sample sample) => new FreeReturns(Require(Parts.Fitted)(sample), CreateMap());

    /// <summary>The model's own errors on a sample, a series for each equation, with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has none.</exception>
    public IDifferentiableMoments CreateErrors(Sample sample) => InFreeParameters(Require(Parts.Errors)(sample));

    /// <summary>The log density of each row's data, as one series with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no density.</exception>
    public IDifferentiableMoments CreateLogDensity(Sample sample) => InFreeParameters(Require(Parts.LogDensity)(sample));

    /// <summary>Series of all the model's parameters, as series of the free ones that always have a gradient.</summary>
    public IDifferentiableMoments InFreeParameters(IMomentFunction series) => new SelectedMoments(series, MomentSet.All, CreateMap(), Parameters);

    /// <summary>A request for a path under a sample's conventions, which takes from that sample what the model cannot simulate.</summary>
    /// <param name="data">The rows of one group.</param>
    /// <param name="allValues">All the parameters of one group, the fixed ones too.</param>
    /// <param name="periods">The length of the path.</param>
    /// <param name="random">The source of its shocks.</param>
    public SimulationRequest RequestLike(Sample data, IReadOnlyList<double> allValues, int periods, SeededRandom random) => new()
    {
        Theta = allValues,
        Options = Options,
        Periods = periods,
        Random = random,
        MovingAverage = data.MovingAverage,
        Conventions = data.Conventions,
        Data = data,
    };

    /// <summary>Runs the simulator, and checks that it gave the price or each observed series in every period.</summary>
    /// <exception cref="HamException">It did not, or the path exploded.</exception>
    public SimulatedMarket Simulate(SimulationRequest request)
    {
        var path = Require(Parts.Simulator)(request);
        var subject = $"The simulator of model '{Model.Name}'";
        if (Parts.Observed.FirstOrDefault(name => path.Series.GetValueOrDefault(name)?.Count != request.Periods) is { } lacking)
        {
            throw new HamException($"{subject} did not give its observed series {lacking} in each of {request.Periods} periods.");
        }

        return path.Price.Count == (Parts.IsMarket ? request.Periods : 0)
            ? path
            : throw new HamException($"{subject} did not give as many prices as periods.");
    }

    /// <summary>A path that can stand for data: as <see cref="Simulate"/>, and each of its columns is finite in every period.</summary>
    /// <exception cref="HamException">One is not, or the path exploded.</exception>
    public SimulatedMarket SimulateData(SimulationRequest request)
    {
        var path = Simulate(request);
        bool IsWhole(IReadOnlyList<double> values) => values.Count == request.Periods && values.All(double.IsFinite);

        var broken = ColumnsOf(path).Where(column => !IsWhole(column.Values)).Select(column => column.Name).FirstOrDefault();
        return broken is null
            ? path
            : throw new HamException($"The simulator of model '{Model.Name}' did not give {request.Periods} finite values of {broken}.");
    }

    /// <summary>The columns that a path has, and a fundamental beside any price.</summary>
    private static IEnumerable<(string Name, IReadOnlyList<double> Values)> ColumnsOf(SimulatedMarket path)
    {
        (string, IReadOnlyList<double>)[] market = [("the price", path.Price), ("the fundamental", path.Fundamental)];
        (string Name, IReadOnlyList<double> Values)[] optional = [("the trend", path.RemovedTrend), ("the dividend", path.Dividend)];
        return
        [
            .. path.Price.Count + path.Fundamental.Count > 0 ? market : [],
            .. optional.Where(column => column.Values.Count > 0),
            .. path.Series.Select(series => (series.Key, series.Value)),
        ];
    }

    private SelectedMoments SelectMoments(Sample sample, MomentSet set, int? dropped) =>
        new(GroupMoments.Of(Require(Parts.Moments)(sample), sample, this), set, CreateMap(), Parameters, dropped);

    private T Require<T>(Part<T> part)
        where T : Delegate
    {
        const string Subject = "the model ";
        var named = part.WhyNot()?.Replace(Subject, $"Model '{Model.Name}' ", StringComparison.Ordinal);
        return named is null ? part.Create : throw new HamException($"{named}.");
    }

    private ParameterMap CreateMap() => new([.. AllParameters.Select(parameter => Fixed.GetValueOrDefault(parameter.Name))], free);

    private sealed class FreeReturns(IReturnFunction inner, ParameterMap map) : IReturnFunction
    {
        public int BurnIn => inner.BurnIn;

        public string? FractionName => inner.FractionName;

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction) =>
            inner.Evaluate(map.Expand(theta), returns, fraction);

        public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta) => inner.Equations(map.Expand(theta));

        public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta) => inner.Outputs(map.Expand(theta));
    }
}
