namespace Ham.Abstractions;

/// <summary>The normal law of an observed series in one period, given the past.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Sd">Its standard deviation.</param>
public readonly record struct NormalLaw(double Mean, double Sd);

/// <summary>
/// A model of several observed series, given by its parameters and one period's laws, whose errors are independent. It gets
/// fitted values, moments, a likelihood, a simulator and a skeleton from here. One instance serves all threads, so fields must not change.
/// </summary>
public abstract class SystemModel : IPartsModel
{
    /// <inheritdoc/>
    public abstract string Name { get; }

    /// <inheritdoc/>
    public virtual string Description => "";

    /// <inheritdoc/>
    public virtual IReadOnlyList<OptionSpec> Options => [];

    /// <inheritdoc/>
    public virtual IReadOnlyList<string> PreferredEstimators => [];

    /// <inheritdoc/>
    public IReadOnlyList<string> SeriesNames => [.. Observed, .. Outside];

    /// <summary>The columns that the model explains, in the order of the laws that <see cref="Next"/> writes.</summary>
    protected internal abstract IReadOnlyList<string> Observed { get; }

    /// <summary>The columns that it reads and does not explain.</summary>
    protected internal virtual IReadOnlyList<string> Outside => [];

    /// <summary>The parameters, in the order in which <c>theta</c> holds them.</summary>
    protected internal abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The longest lag that <see cref="Next"/> reads.</summary>
    protected internal abstract int Lags { get; }

    /// <summary>The length of <see cref="SystemPeriod.State"/>.</summary>
    protected internal virtual int StateCount => 0;

    /// <summary>The first rows, which only warm up the state.</summary>
    protected internal virtual int BurnIn => 0;

    /// <inheritdoc/>
    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => Configure(options).Parameters;

    /// <inheritdoc/>
    ModelParts IPartsModel.GetParts(OptionValues options) => new SystemParts(Configure(options)).Create();

    /// <summary>Writes the law of each of <see cref="Observed"/> in one period.</summary>
    protected internal abstract void Next(SystemPeriod now, ReadOnlySpan<double> theta, Span<NormalLaw> laws);

    /// <summary>A series' value where there are no data before the first period, as in a simulation.</summary>
    protected internal virtual double Initial(string series) => 0;

    /// <summary>The model under these options. Return a new instance that holds them in fields, and leave this one as it is.</summary>
    protected virtual SystemModel Configure(OptionValues options) => this;
}
