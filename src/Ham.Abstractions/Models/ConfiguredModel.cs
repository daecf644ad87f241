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

    /// <summary>The free parameters.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The free and the fixed parameters, in the model's order.</summary>
    public IReadOnlyList<Parameter> AllParameters { get; }

    /// <summary>The fixed parameters' values.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; }

    /// <summary>A copy with an option changed. The option must not change the list of parameters.</summary>
    public ConfiguredModel WithOption(string name, object? value) => new(Model, Options.With(name, value), AllParameters, Fixed);

    /// <summary>A copy with one more parameter fixed.</summary>
    public ConfiguredModel WithFixed(string name, double value) =>
        new(Model, Options, AllParameters, new Dictionary<string, double>(Fixed) { [name] = value });

    /// <summary>All the model's parameters, given the free ones.</summary>
    public double[] Expand(ReadOnlySpan<double> theta)
    {
        var map = CreateMap();
        return map.Expand(theta).ToArray();
    }

    /// <summary>The chosen moments on a sample, with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no moments.</exception>
    public IDifferentiableMoments CreateMoments(Sample sample, MomentSet set) => SelectMoments(sample, set, dropped: null);

    /// <summary>The moments of <see cref="CreateMoments"/>, less the one at index <paramref name="dropped"/> among them.</summary>
    /// <exception cref="HamException">The model has no moments.</exception>
    public IDifferentiableMoments CreateMomentsWithout(Sample sample, MomentSet set, int dropped) => SelectMoments(sample, set, dropped);

    /// <summary>The model's returns on a sample, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no equation for the return.</exception>
    public IReturnFunction CreateReturns(Sample sample) => Model is IReturnModel model
        ? new FreeReturns(model.CreateReturns(sample, Options), CreateMap())
        : throw new HamException($"Model '{Model.Name}' has no equation for the return.");

    /// <summary>The model's own errors on a sample, as one series with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model is no <see cref="IErrorModel"/>.</exception>
    public IDifferentiableMoments CreateErrors(Sample sample) => Model is IErrorModel model
        ? new SelectedMoments(model.CreateErrors(sample, Options), MomentSet.All, CreateMap(), Parameters)
        : throw new HamException($"Model '{Model.Name}' has no errors of its own.");

    /// <summary>The log density of each row's log price, as one series with derivatives, for the use of one thread.</summary>
    /// <exception cref="HamException">The model has no density.</exception>
    public IDifferentiableMoments CreateLogDensity(Sample sample) => Model is IDensityModel model
        ? new SelectedMoments(model.CreateLogDensity(sample, Options), MomentSet.All, CreateMap(), Parameters)
        : throw new HamException($"Model '{Model.Name}' has no density.");

    private SelectedMoments SelectMoments(Sample sample, MomentSet set, int? dropped) => Model is IMomentModel model
        ? new SelectedMoments(model.CreateMoments(sample, Options), set, CreateMap(), Parameters, dropped)
        : throw new HamException($"Model '{Model.Name}' has no moment conditions.");

    private ParameterMap CreateMap() => new([.. AllParameters.Select(parameter => Fixed.GetValueOrDefault(parameter.Name))], free);

    private sealed class FreeReturns(IReturnFunction inner, ParameterMap map) : IReturnFunction
    {
        public int BurnIn => inner.BurnIn;

        public string? FractionName => inner.FractionName;

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction) =>
            inner.Evaluate(map.Expand(theta), returns, fraction);

        public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta) => inner.Outputs(map.Expand(theta));
    }
}
