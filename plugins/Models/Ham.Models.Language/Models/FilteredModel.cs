namespace Ham.Models.Language;

/// <summary>A file with a law for its market, and hidden variables behind it.</summary>
internal sealed class FilteredModel(ModelFile file) : FileModel(file), IFilterModel
{
    public IParticleStep CreateStep(Sample sample, OptionValues options, int particles) => new ParticleStep(File.With(options), sample, particles);

    public double LogJacobian(Sample sample, OptionValues options, IReadOnlyList<double> theta) => File.With(options).LogJacobian(sample, theta);

    public IReadOnlyDictionary<string, string> OutsideLikelihood(OptionValues options) =>
        Explanations.OutsideLikelihood(File.With(options).Equations, File.Declarations);
}
