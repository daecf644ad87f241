namespace Ham.Abstractions;

/// <summary>
/// What a model can do: a slot for each thing that an estimator or a diagnostic may ask for. They see nothing else of a model.
/// Every <c>theta</c> here holds all the parameters, the fixed ones too.
/// </summary>
public sealed record ModelParts
{
    /// <summary>The columns that the model explains, which are among its <see cref="IModel.SeriesNames"/>; empty for a market's price.</summary>
    public IReadOnlyList<string> Observed { get; init; } = [];

    /// <summary>Whether the model explains one price.</summary>
    public bool IsMarket => Observed.Count == 0;

    /// <summary>
    /// Whether the fitted values, errors, moments, density, Jacobian and left side take a whole panel, with its <c>theta</c> laid out by
    /// <see cref="GroupParameters"/>. If not, <see cref="ConfiguredModel.Parts"/> runs them on each group and joins the rows.
    /// </summary>
    public bool TakesPanels { get; init; }

    /// <summary>Whether one group's rows depend on another's own parameters, as through a mean over the panel that holds them.</summary>
    public Func<bool> LinksGroups { get; init; } = () => false;

    /// <summary>The rows needed before the first, given the moving average's length; null to take the moving average's.</summary>
    public Func<int, int>? Lags { get; init; }

    /// <summary>What the model expects in each row, given the past.</summary>
    public Part<Func<Sample, IReturnFunction>> Fitted { get; init; } = new("the model has no equation for the return");

    /// <summary>A series for each equation: its left side less its mean, and zero where the left side is missing.</summary>
    public Part<Func<Sample, IMomentFunction>> Errors { get; init; } = new("the model has no errors of its own");

    /// <summary>A market's own observed variable in each row, by which its fit is then judged; it gives null where that is the return.</summary>
    public Func<Sample, IReadOnlyList<double>, IReadOnlyList<double>?> LeftSide { get; init; } = (_, _) => null;

    /// <summary>The moment conditions.</summary>
    public Part<Func<Sample, IMomentFunction>> Moments { get; init; } = new("the model has no moment conditions");

    /// <summary>One series: the exact log density of each row's data given the past. A market's data is its log price.</summary>
    public Part<Func<Sample, IMomentFunction>> LogDensity { get; init; } = new("the model has no density");

    /// <summary>The log density of the data less that of the equations' left sides, summed over the fit's rows.</summary>
    public Func<Sample, IReadOnlyList<double>, double> LogJacobian { get; init; } = (_, _) => 0;

    /// <summary>The parameters on which the likelihood does not depend, each with the reason, as a clause that ends in a full stop.</summary>
    public Func<IReadOnlyDictionary<string, string>> OutsideLikelihood { get; init; } = () => new Dictionary<string, string>();

    /// <summary>Whether the density is that of normal noise on the <see cref="Fitted"/> return, even where no parameter is its sd.</summary>
    public bool HasNormalNoise { get; init; }

    /// <summary>The steps of a particle filter with that many particles, a multiple of 16, on the rows of one group.</summary>
    public Part<Func<Sample, int, IParticleStep>> Particles { get; init; } = new("the model has no hidden variable");

    /// <summary>The steps of a guided filter: they weigh by the predictive density, and draw the shocks given the row's data.</summary>
    public Part<Func<Sample, int, IParticleStep>> GuidedParticles { get; init; } = new("the model has no guided step");

    /// <summary>The model as a linear Gaussian state space, which gives it the Kalman filter and smoother.</summary>
    public Part<Func<Sample, IStateSpace>> StateSpace { get; init; } = new("the model gives no state space");

    /// <summary>One series: the Kalman filter's log density of each row, where the model has a faster way to it than its matrices.</summary>
    public Part<Func<Sample, IMomentFunction>> KalmanDensity { get; init; } = new("the model has no Kalman filter of its own");

    /// <summary>The model as a process of that many lanes, a multiple of 16, on the rows of one group.</summary>
    public Part<Func<Sample, int, IProcess>> Process { get; init; } = new("the model cannot be run from a given state");

    /// <summary>One whole path from the model's own start.</summary>
    public Part<Func<SimulationRequest, SimulatedMarket>> Simulator { get; init; } = new("the model has no simulator");

    /// <summary>
    /// Many long paths at once for one group, where that is faster than the <see cref="Simulator"/>. In place of returns, a system
    /// writes every lane of its first observed series, then every lane of its second, and so on.
    /// </summary>
    public Part<Func<Sample, IPathSimulator>> Paths { get; init; } = new("the model simulates one path at a time");

    /// <summary>The further series that statistics may be taken of.</summary>
    public Part<Func<IDefinedSeries>> Definitions { get; init; } = new("the model defines no series of its own");

    /// <summary>The quantities that every table of estimates shows beside the parameters. It takes a whole panel.</summary>
    public Part<Func<Sample, IDerivedQuantities>> Derived { get; init; } = new("the model derives no quantities");

    /// <summary>As <see cref="IDerivedLanguage.ReadDerived"/>, for a model that reads a user's definitions itself, and so lets them use its own names.</summary>
    public Part<Func<IReadOnlyList<string>, Func<Sample, IDerivedQuantities>>> ReadDerived { get; init; } = new("the model reads no expressions");

    /// <summary>Says why the model cannot be simulated without data; it gives null where it can.</summary>
    public Func<string?> NeedOfData { get; init; } = () => null;

    /// <summary>The model with its noise off.</summary>
    public Part<Func<SkeletonRequest, ISkeleton>> Skeleton { get; init; } = new("the model cannot be run without noise");

    /// <summary>A copy of a sample in which the model's outside series are drawn anew.</summary>
    public Part<Func<Sample, IReadOnlyList<double>, SeededRandom, Sample>> Resampler { get; init; } = new("the model draws no series anew");

    /// <summary>By parameter, the log of its prior density up to a constant.</summary>
    public Func<IReadOnlyDictionary<string, Func<double, double>>> LogPriors { get; init; } = () => new Dictionary<string, Func<double, double>>();

    /// <summary>The warnings that the model itself has for one of its fits.</summary>
    public Func<Fit, IEnumerable<Warning>> Check { get; init; } = _ => [];

    /// <summary>Priors with their gradients, which may depend on other parameters. Each takes the place of any in <see cref="LogPriors"/>.</summary>
    public Func<IReadOnlyList<IPrior>> Priors { get; init; } = () => [];

    /// <summary>The density given the hidden variables' shocks, by which a sampler needs no filter.</summary>
    public Part<Func<Sample, IShockDensity>> ShockDensity { get; init; } = new("the model gives none by its hidden variables");

    /// <summary>The sum of <see cref="LogDensity"/> with its gradient, where that is quicker than row by row. It has no shocks.</summary>
    public Part<Func<Sample, IShockDensity>> SummedDensity { get; init; } = new("the model gives its density only by rows");

    /// <summary>Where the parameter of a <see cref="Parameter.Family"/> is declared, as in <c>my.ham, line 3</c>; null if the model has no text.</summary>
    public Func<string, string?> PlaceOfParameter { get; init; } = _ => null;

    /// <summary>The parts of any model under some options.</summary>
    public static ModelParts Of(IModel model, OptionValues options) => ReleasedParts.Of(model, options);

    /// <summary>The parts of any model under its default options.</summary>
    public static ModelParts Of(IModel model) => Of(model, new OptionValues(model.Options));
}
