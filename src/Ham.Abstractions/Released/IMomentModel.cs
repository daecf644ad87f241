namespace Ham.Abstractions;

/// <summary>A model that gives moment conditions.</summary>
public interface IMomentModel : IModel
{
    /// <summary>The model's moments on a sample, for the use of one thread.</summary>
    IMomentFunction CreateMoments(Sample sample, OptionValues options);
}
