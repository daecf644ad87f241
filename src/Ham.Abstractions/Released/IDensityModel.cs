namespace Ham.Abstractions;

/// <summary>A model with nothing hidden, whose likelihood is therefore exact.</summary>
public interface IDensityModel : ILikelihoodModel
{
    /// <summary>One series, the log density of each row's log price given the past, for the use of one thread.</summary>
    IMomentFunction CreateLogDensity(Sample sample, OptionValues options);
}
