namespace Ham.Abstractions;

/// <summary>
/// A model that says how many earlier rows it needs, in place of the moving average's. Its sample starts at the first row
/// that has them, under the same trends as every other model's, and <see cref="Sample.Before"/> gives them.
/// It takes no alignment that looks ahead.
/// </summary>
public interface IOwnLagsModel : IModel
{
    /// <summary>The rows needed before the first.</summary>
    int Lags(OptionValues options, int movingAverage);
}
