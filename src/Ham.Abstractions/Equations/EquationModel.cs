using System.Runtime.CompilerServices;

namespace Ham.Abstractions;

/// <summary>
/// A model given by its name, its parameters and one period's equation. It gets moments (the error r - R times
/// instruments), derivatives, a simulator and a skeleton from here. One instance serves all threads, so fields must not change.
/// </summary>
public abstract class EquationModel : IReturnModel, IMomentModel, ISimulatedModel, ISkeletonModel
{
    /// <summary>All the groups of a panel get one instance, by which their choice of instruments is found again.</summary>
    private readonly ConditionalWeakTable<OptionValues, EquationModel> configured = [];

    /// <inheritdoc/>
    public abstract string Name { get; }

    /// <inheritdoc/>
    public virtual string Description => "";

    /// <inheritdoc/>
    public virtual bool NeedsFundamental => false;

    /// <summary>Whether the equation calls <see cref="Period.Dividend"/>.</summary>
    public virtual bool NeedsDividend => false;

    /// <summary>The names that the equation gives to <see cref="Period.Series"/>. Each is the column of that name, unless the user maps it.</summary>
    public virtual IReadOnlyList<string> SeriesNames => [];

    /// <inheritdoc/>
    public IReadOnlyList<OptionSpec> Options => [.. OwnOptions, .. EquationSimulator.Options(NeedsFundamental)];

    /// <summary>The parameters, in the order in which <c>theta</c> holds them.</summary>
    protected abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Options of the model's own. Read them in <see cref="Configure"/>.</summary>
    protected virtual IReadOnlyList<OptionSpec> OwnOptions => [];

    /// <summary>Whose share <see cref="Step.Fraction"/> is.</summary>
    protected virtual string FractionName => "chartists";

    /// <summary>The first rows, which only warm up the lags and the state.</summary>
    protected virtual int BurnIn => 12;

    /// <inheritdoc/>
    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => Configure(options).Parameters;

    /// <inheritdoc/>
    public IReturnFunction CreateReturns(Sample sample, OptionValues options) => Configure(options).Bind(sample);

    /// <inheritdoc/>
    public IMomentFunction CreateMoments(Sample sample, OptionValues options)
    {
        var model = configured.GetValue(options, Configure);
        return sample.Length > model.BurnIn
            ? new InstrumentedMoments(sample, model.Bind(sample), model.Parameters, model.Instruments(sample))
            : throw new HamException($"the sample is too short: the model spends {model.BurnIn} rows on burn-in, and there are {sample.Length}; widen the dates");
    }

    /// <inheritdoc/>
    public string? RefuseWithoutData(OptionValues options)
    {
        var needs = SeriesNames.Select(name => $"the series {name}").Concat(NeedsDividend ? ["the dividend"] : []).ToList();
        return needs.Count == 0 ? null : $"it reads {string.Join(" and ", needs)}, which a simulation replays from the data";
    }

    /// <inheritdoc/>
    public SimulatedMarket Simulate(SimulationRequest request) => EquationSimulator.Run(Configure(request.Options), request);

    /// <inheritdoc/>
    ISkeleton ISkeletonModel.CreateSkeleton(SkeletonRequest request) => new EquationSkeleton(Configure(request.Options), request);

    /// <summary>The model's return in one period.</summary>
    protected abstract Step Next(Period now, ReadOnlySpan<double> theta);

    /// <summary>The model under these options. Return a new instance that holds them in fields, and leave this one as it is.</summary>
    protected virtual EquationModel Configure(OptionValues options) => this;

    /// <summary>
    /// What the error r - R should be uncorrelated with. By default: a constant, the slopes of R at the parameters'
    /// typical values, the mispricing and its signed square, two past returns and the trend signal.
    /// </summary>
    protected virtual IReadOnlyList<Instrument> Instruments(Sample sample) => DefaultInstruments.Of(sample, Parameters, Bind);

    internal Step Advance(Period now, ReadOnlySpan<double> theta) => Next(now, theta);

    internal IProcess CreateProcess(Sample sample, OptionValues options, int lanes) => new EquationProcess(Configure(options), options, sample, lanes);

    internal EquationReturns Bind(Sample sample) => new(this, History.Of(sample), BurnIn, FractionName, Parameters);
}
