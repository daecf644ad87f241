namespace Ham.Abstractions;

/// <summary>A model with hidden variables, whose likelihood a particle filter estimates. The filter weights and resamples; the model takes the steps.</summary>
public interface IFilterModel : ILikelihoodModel
{
    /// <summary>The steps of that many particles on a sample, for the use of one thread. The number is a multiple of 16.</summary>
    IParticleStep CreateStep(Sample sample, OptionValues options, int particles);
}
