namespace Ham.Abstractions;

/// <summary>A model that has a parametric bootstrap.</summary>
public interface IResamplingModel : IModel
{
    /// <summary>A copy of the sample in which what the model treats as random has been drawn anew.</summary>
    Sample Resample(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random);
}
