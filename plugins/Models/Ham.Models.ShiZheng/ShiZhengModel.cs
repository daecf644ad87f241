namespace Ham.Models.ShiZheng;

/// <summary>What the models of Shi and Zheng (2018) share: all but the agents' demand.</summary>
internal abstract class ShiZhengModel : IReturnModel, IMomentModel, ISimulatedModel, IResamplingModel, ISkeletonModel, IProcessModel
{
    protected static readonly OptionSpec[] CommonOptions =
    [
        OptionSpec.Flag("noise", false, "Adds normal noise to the return, with the parameter sigma_e"),
        OptionSpec.Number("bandwidth-scale", 1, 0.01, 100, "Multiplies the thin-set kernels' bandwidth") with { IsTuning = true, Use = OptionUse.ThinSetMoments },
    ];

    public abstract string Name { get; }

    public abstract string Description { get; }

    public virtual IReadOnlyList<OptionSpec> Options => CommonOptions;

    public bool NeedsFundamental => true;

    protected abstract Parameter[] StructuralParameters { get; }

    public virtual IReadOnlyList<Parameter> GetParameters(OptionValues options) =>
        options.Flag("noise") ? [.. StructuralParameters, ThetaLayout.Noise] : StructuralParameters;

    public IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options)
    {
        var innovations = new double[sample.Length];
        for (var t = 0; t < innovations.Length; t++)
        {
            innovations[t] = sample.Fundamental[t] - sample.LaggedFundamental[t];
        }

        return new Dictionary<string, double>
        {
            [ThetaLayout.Sigma.Name] = Series.StandardDeviation(innovations),
            [ThetaLayout.Noise.Name] = Series.StandardDeviation(sample.Return.AsSpan()) / 2,
        };
    }

    public IReturnFunction CreateReturns(Sample sample, OptionValues options) =>
        new DemandReturns(CreateDemand(new Market(sample, options), options), new ThetaLayout(GetParameters(options)));

    public IMomentFunction CreateMoments(Sample sample, OptionValues options)
    {
        var market = new Market(sample, options);
        var demand = CreateDemand(market, options);
        return new MomentFunction(market, demand, CreateThinSet(market, demand, options), new ThetaLayout(GetParameters(options)));
    }

    public virtual SimulatedMarket Simulate(SimulationRequest request)
    {
        var theta = new ThetaLayout(GetParameters(request.Options)).Read([.. request.Theta]);
        var demand = CreatePeriod(request.Conventions, request.Options);
        return Simulator.Run(request, theta, period => demand(theta, period).Return);
    }

    public virtual string? RefuseSkeleton(OptionValues options) => null;

    public ISkeleton CreateSkeleton(SkeletonRequest request)
    {
        var theta = new ThetaLayout(GetParameters(request.Options)).Read([.. request.Theta]);
        var demand = CreatePeriod(request.Conventions, request.Options);
        return new Skeleton(request.MovingAverage, period => demand(theta, period).Return);
    }

    public virtual Part<Func<Sample, int, IProcess>> GetProcess(OptionValues options)
    {
        IProcess Create(Sample sample, int lanes) => new MarketProcess(
            sample,
            lanes,
            new ThetaLayout(GetParameters(options)),
            CreatePeriod(sample.Conventions, options),
            options.Flag("noise") ? null : rows => CreateReturns(rows, options));
        return new(Create) { RefuseData = LaterData.RefuseAlignment };
    }

    /// <summary>The supplement's bootstrap: each current fundamental is the observed lagged one plus a fresh innovation.</summary>
    public Sample Resample(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random)
    {
        var sigma = new ThetaLayout(GetParameters(options)).Read([.. theta]).Sigma;
        return sample with { Fundamental = [.. sample.LaggedFundamental.Select(lagged => lagged + (sigma * random.NextNormal()))] };
    }

    protected abstract Demand CreateDemand(Market market, OptionValues options);

    protected virtual IThinSet CreateThinSet(Market market, Demand demand, OptionValues options) =>
        new SwitchingThinSet(market, demand, Signal.From(options));

    protected virtual PeriodDemand CreatePeriod(Conventions conventions, OptionValues options)
    {
        var signal = Signal.From(options);
        return (theta, now) => PlainModel.Demand(theta, now, conventions.Thresholds, signal);
    }

    private sealed class DemandReturns(Demand demand, ThetaLayout layout) : IReturnFunction
    {
        public string FractionName => "chartists";

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
        {
            demand.Evaluate(layout.Read(theta));
            demand.Return[0].CopyTo(returns);
            demand.Fraction[0].CopyTo(fraction);
        }
    }
}
