namespace Ham.Models.Language;

/// <summary>A file with a law for its market and nothing hidden.</summary>
internal class DensityModel(ModelFile file) : MeanModel(file), IDensityModel
{
    public IMomentFunction CreateLogDensity(Sample sample, OptionValues options)
    {
        var model = File.With(options);
        return RowMoments.OfOne(model, "the log density", model.Equations.Market.LogDensity!, sample);
    }

    public double LogJacobian(Sample sample, OptionValues options, IReadOnlyList<double> theta) => File.With(options).LogJacobian(sample, theta);

    public IReadOnlyDictionary<string, string> OutsideLikelihood(OptionValues options) =>
        Explanations.OutsideLikelihood(File.With(options).Equations, File.Declarations);
}

internal sealed class ResamplingDensityModel(ModelFile file) : DensityModel(file), IResamplingModel
{
    public Sample Resample(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random) =>
        RedrawFundamental(sample, theta, options, random);
}
