namespace Ham.Models.Language;

/// <summary>What a file can do under some options. Which parts it has follows from the file as it is written.</summary>
internal sealed class FileParts(ModelFile file, OptionValues options)
{
    private const string NoLaw = "the model has no density; give each observed series a law, as in y ~ normal(...), or use simulated moments";

    private static readonly ModelParts None = new();

    private readonly Equations written = file.AsWritten.Equations;
    private readonly KalmanParts kalman = new(file, options);

    private CompiledModel Model => file.With(options);

    private bool HasHidden => written.Hidden.Count > 0;

    private bool HasArrays => file.HasIndex && Model.Equations.HasArrays;

    private bool HasLaws => written.Observed.LogDensity is not null;

    public ModelParts ToParts() => new()
    {
        Observed = [.. written.Data.Observed.Select(series => series.Name)],
        TakesPanels = true,
        LinksGroups = () => Dependencies.InMeans(Model.Equations.Observed.Roots).Any(index => Model.Parameters[index].ByGroup),
        Lags = movingAverage => Model.Equations.Lags(movingAverage),
        Fitted = DownTheData(sample => (IReturnFunction)new FittedReturns(On(sample), sample, FractionName()), None.Fitted),
        Errors = written.Observed.Loops is [var loop, ..] ? new(SystemMessages.Simultaneous(loop)) : DownTheData<IMomentFunction>(Errors, None.Errors),
        LeftSide = LeftSide,
        Moments = DownTheData(Moments, None.Moments),
        LogDensity = HasLaws ? DownTheData<IMomentFunction>(LogDensity, None.LogDensity) : written.IsSystem ? new(NoLaw) : None.LogDensity,
        LogJacobian = (sample, theta) => On(sample).LogJacobian(sample, theta),
        Priors = () => CompiledPrior.AllOf(Model),
        ShockDensity = HasLaws ? GivenShocks() : None.ShockDensity,
        SummedDensity = HasLaws && !HasHidden ? Summed() : None.SummedDensity,
        OutsideLikelihood = () => HasLaws ? Explanations.OutsideLikelihood(Model.Equations, Model.Equations.File) : None.OutsideLikelihood(),
        Particles = HasLaws && (HasHidden || written.IsSystem) ? new(Particles) { RefuseData = RefuseParticles } : None.Particles,
        StateSpace = kalman.StateSpace,
        KalmanDensity = kalman.Density,
        Process = new((sample, lanes) => FileProcess.Create(file.AsProcess(sample, options), sample, lanes)) { RefuseData = LaterData.RefuseAlignment },
        Simulator = new(request => SinglePath.Simulate(Model, request, PathRunner.ShocksFrom(request.Random.Derive("shocks")))),
        Paths = new(sample => ManyPaths.OfObserved(Model, sample)),
        Definitions = new(() => new DefinedSeries(Model, Model.Equations.File)),
        Derived = written.Derived.Count > 0 ? new(sample => new FileDerived(On(sample), [.. file.Declarations.Derived.Keys], sample)) : None.Derived,
        ReadDerived = new(definitions => new DerivedList(definitions).InFile(file, options)),
        NeedOfData = () => Model.PathPlan(movingAverage: 2).NeedOfData,
        Skeleton = LongState() is { } state ? new($"the state {state} has too many elements to be studied as a map") : new(Skeleton),
        GuidedParticles = GuidedPart.Of(Model, On),
        Resampler = !HasHidden && written.Data.Fundamental.Now is not null ? new(RedrawFundamental) : None.Resampler,
        LogPriors = LogPriors,
        PlaceOfParameter = PlaceOfParameter,
        Check = fit => FileWarnings.Of(fit, On(fit.Problem.Sample).Equations).Concat(kalman.Check(fit)),
    };

    private CompiledModel On(Sample sample) => file.On(sample, options);

    private string? PlaceOfParameter(string name) =>
        Model.Equations.File.Parameters.FirstOrDefault(line => line.Name == name) is { } found ? $"{written.Source.Name}, line {found.Place.Line}" : null;

    private string FractionName() => file.Declarations.Outputs.GetValueOrDefault(Words.Fraction)?.Label ?? "agents";

    /// <summary>A part that computes each row from the data alone, and so needs nothing to be hidden.</summary>
    private Part<Func<Sample, T>> DownTheData<T>(Func<Sample, T> create, Part<Func<Sample, T>> absent)
    {
        if (HasHidden)
        {
            return written.IsSystem ? new($"the model has the hidden variable {written.Hidden[0]}, so its errors are not known") : absent;
        }

        return new(create) { RefuseData = RefuseLatentCells };
    }

    private string? RefuseLatentCells(Sample sample) =>
        On(sample).Equations.Observed.Latent is [_, ..] latent ? SystemMessages.LatentCells(latent) : null;

    private string? RefuseParticles(Sample sample)
    {
        if (!HasHidden && RefuseLatentCells(sample) is null)
        {
            return None.Particles.WhyNot();
        }

        return HasArrays ? ArrayParticleStep.Refuse(On(sample)) : null;
    }

    private RowMoments Errors(Sample sample)
    {
        var model = On(sample);
        var equations = model.Equations.Observed.Each;
        MomentEquation ErrorOf(Observation equation, int place) =>
            new(new Moment($"g{place + 1}", written.IsSystem ? $"the error of {equation.Name}" : "the error"), equation.Error, null, null);
        return new RowMoments(model, "the errors", () => [.. equations.Select(ErrorOf)], sample);
    }

    private IReadOnlyList<double>? LeftSide(Sample sample, IReadOnlyList<double> theta)
    {
        var model = Model;
        var observed = model.Equations.Observed;
        if (written.IsSystem || HasHidden || observed.Each[0].Mean == observed.FittedReturn)
        {
            return null;
        }

        var rows = model.Rows("the observed variable", () => [observed.Each[0].Left], sample);
        rows.Evaluate([.. theta]);
        return [.. rows[0]];
    }

    private IMomentFunction Moments(Sample sample)
    {
        var model = On(sample);
        var declared = model.Equations.Moments;
        return declared.Count > 0 ? new RowMoments(model, "moments", () => declared, sample) : new DefaultMoments(model, sample);
    }

    private RowMoments LogDensity(Sample sample)
    {
        var model = On(sample);
        return RowMoments.OfOne(model, "the log density", model.Equations.Observed.LogDensity!, sample);
    }

    private IParticleStep Particles(Sample sample, int particles) =>
        HasArrays ? new ArrayParticleStep(On(sample), sample) : new ParticleStep(On(sample), sample, particles);

    private Part<Func<Sample, IShockDensity>> GivenShocks() =>
        new(sample => new ShockDensity(On(sample), sample)) { RefuseData = sample => ShockDensity.Refuse(On(sample), sample) };

    private Part<Func<Sample, IShockDensity>> Summed() =>
        new(sample => new FlatDensity(On(sample), sample)) { RefuseData = sample => FlatDensity.Refuse(On(sample)) };

    private string? LongState() =>
        HasArrays ? Dependencies.Of(Model.Equations.Observed.Roots).FirstOrDefault(node => node is { IsState: true, Axis: not null })?.Variable!.Name : null;

    private ISkeleton Skeleton(SkeletonRequest request) => written.IsSystem
        ? new SystemSkeleton(file.WithoutNoise(options), Model.Equations.Hidden, request)
        : new FileSkeleton(file.WithoutNoise(options), Model.Equations.Hidden, request);

    /// <summary>Each row's fundamental is drawn anew from its law, given the data's past.</summary>
    private Sample RedrawFundamental(Sample sample, IReadOnlyList<double> theta, SeededRandom random)
    {
        var model = Model;
        var rows = new RowEvaluator(model.RowPlan("fundamental", () => [model.Equations.Data.Fundamental.Now!]), sample, model.Width, random);
        rows.Evaluate([.. theta]);
        return sample with { Fundamental = [.. rows[0]] };
    }

    private Dictionary<string, Func<double, double>> LogPriors() => Model.Equations.Priors.Where(prior => prior.Given is []).ToDictionary(
        prior => Model.Parameters[prior.Parameter].Name, Func<double, double> (prior) => value => Priors.At(prior.LogDensity, value));
}
