namespace Ham.Abstractions;

/// <summary>A model whose errors are those of its own observed variable, which need not be the return. Least squares squares these.</summary>
public interface IErrorModel : IModel
{
    /// <summary>One series, the observed variable less its mean, for the use of one thread.</summary>
    IMomentFunction CreateErrors(Sample sample, OptionValues options);
}
