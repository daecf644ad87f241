namespace Ham.Models.Language;

/// <summary>
/// A one-price file under the released interfaces, which a released plugin tests a model for. Its class must therefore say
/// what it can do. The face is frozen: each member only passes on to a part, and nothing in Ham asks for it.
/// </summary>
internal class FrozenFace(ModelFile file) : FileModel(file), IPathModel, IOwnLagsModel, IPriorModel, ISkeletonModel
{
    public static FrozenFace Of(ModelFile file)
    {
        var parts = ModelParts.Of(new FileModel(file));
        return (parts.Fitted.Exists, parts.LogDensity.Exists, parts.Resampler.Exists) switch
        {
            (false, _, _) => parts.Particles.Exists ? new Filtered(file) : new FrozenFace(file),
            (true, true, true) => new ResampledDensity(file),
            (true, true, false) => new Density(file),
            (true, false, true) => new ResampledMean(file),
            (true, false, false) => new Mean(file),
        };
    }

    public int Lags(OptionValues options, int movingAverage) => GetParts(options).Lags!(movingAverage);

    public IReadOnlyDictionary<string, Func<double, double>> LogPriors(OptionValues options) => GetParts(options).LogPriors();

    public string? RefuseWithoutData(OptionValues options) => GetParts(options).NeedOfData();

    public IPathSimulator CreatePaths(Sample data, OptionValues options) => GetParts(options).Paths.Create(data);

    public ISkeleton CreateSkeleton(SkeletonRequest request) => GetParts(request.Options).Skeleton.Create(request);

    public SimulatedMarket Simulate(SimulationRequest request) => GetParts(request.Options).Simulator.Create(request);

    public double LogJacobian(Sample sample, OptionValues options, IReadOnlyList<double> theta) => GetParts(options).LogJacobian(sample, theta);

    public Sample Resample(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random) =>
        GetParts(options).Resampler.Create(sample, theta, random);

    private class Mean(ModelFile file) : FrozenFace(file), IReturnModel, IMomentModel, IErrorModel
    {
        public IReturnFunction CreateReturns(Sample sample, OptionValues options) => GetParts(options).Fitted.Create(sample);

        public IMomentFunction CreateMoments(Sample sample, OptionValues options) => GetParts(options).Moments.Create(sample);

        public IMomentFunction CreateErrors(Sample sample, OptionValues options) => GetParts(options).Errors.Create(sample);
    }

    private class Density(ModelFile file) : Mean(file), IDensityModel
    {
        public IMomentFunction CreateLogDensity(Sample sample, OptionValues options) => GetParts(options).LogDensity.Create(sample);
    }

    private sealed class ResampledMean(ModelFile file) : Mean(file), IResamplingModel;

    private sealed class ResampledDensity(ModelFile file) : Density(file), IResamplingModel;

    private sealed class Filtered(ModelFile file) : FrozenFace(file), IFilterModel
    {
        public IParticleStep CreateStep(Sample sample, OptionValues options, int particles) => GetParts(options).Particles.Create(sample, particles);
    }
}
