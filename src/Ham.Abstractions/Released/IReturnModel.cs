namespace Ham.Abstractions;

/// <summary>A model that gives each period's expected return.</summary>
public interface IReturnModel : IModel
{
    /// <summary>The model's returns on a sample, for the use of one thread.</summary>
    IReturnFunction CreateReturns(Sample sample, OptionValues options);
}
