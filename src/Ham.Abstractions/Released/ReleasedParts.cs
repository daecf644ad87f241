namespace Ham.Abstractions;

/// <summary>Makes parts of the one-price interfaces. This is the only place that asks which of them a model implements.</summary>
internal static class ReleasedParts
{
    private static readonly ModelParts None = new();

    public static ModelParts Of(IModel model, OptionValues options) => model is IPartsModel general ? general.GetParts(options) : new()
    {
        Lags = model is IOwnLagsModel own ? movingAverage => own.Lags(options, movingAverage) : null,
        Fitted = model is IReturnModel returns ? new(sample => returns.CreateReturns(sample, options)) : None.Fitted,
        Errors = model is IErrorModel errors ? new(sample => errors.CreateErrors(sample, options)) : None.Errors,
        Moments = model is IMomentModel moments ? new(sample => moments.CreateMoments(sample, options)) : None.Moments,
        LogDensity = model is IDensityModel density ? new(sample => density.CreateLogDensity(sample, options)) : None.LogDensity,
        LogJacobian = model is ILikelihoodModel scaled ? (sample, theta) => scaled.LogJacobian(sample, options, theta) : None.LogJacobian,
        HasNormalNoise = model is EquationModel and not ILikelihoodModel,
        Particles = model is IFilterModel filter ? new((sample, count) => filter.CreateStep(sample, options, count)) : None.Particles,
        Process = ProcessOf(model, options),
        Simulator = model is ISimulatedModel simulated ? new(simulated.Simulate) : None.Simulator,
        Paths = model is IPathModel paths ? new(sample => paths.CreatePaths(sample, options)) : None.Paths,
        NeedOfData = () => (model as ISimulatedModel)?.RefuseWithoutData(options),
        Skeleton = SkeletonOf(model, options),
        Resampler = model is IResamplingModel drawn ? new((sample, theta, random) => drawn.Resample(sample, theta, options, random)) : None.Resampler,
        LogPriors = model is IPriorModel priors ? () => priors.LogPriors(options) : None.LogPriors,
    };

    /// <summary>
    /// The bare interfaces run a whole sample or a whole path from the model's own start, and keep its state to themselves.
    /// A filter's step shows the state, but only weighs the data and cannot draw them.
    /// </summary>
    private static Part<Func<Sample, int, IProcess>> ProcessOf(IModel model, OptionValues options) => model switch
    {
        IProcessModel own => own.GetProcess(options),
        EquationModel equation and not ILikelihoodModel =>
            new((sample, lanes) => equation.CreateProcess(sample, options, lanes)) { RefuseData = LaterData.RefuseAlignment },
        EquationModel => new("the model has a density of its own, and no way to draw from it at a given state"),
        _ => new("the model runs only whole paths from its own start, and cannot go on from a given state"),
    };

    private static Part<Func<SkeletonRequest, ISkeleton>> SkeletonOf(IModel model, OptionValues options)
    {
        if (model is not ISkeletonModel still)
        {
            return new($"model '{model.Name}' cannot be run without noise, as it does not implement {nameof(ISkeletonModel)}");
        }

        return still.RefuseSkeleton(options) is { } refusal ? new(refusal) : new(still.CreateSkeleton);
    }
}
