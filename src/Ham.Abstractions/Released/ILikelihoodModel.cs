namespace Ham.Abstractions;

/// <summary>A model that gives the data a likelihood.</summary>
public interface ILikelihoodModel : IModel
{
    /// <summary>
    /// Σ log(dy/dp) over the fit's rows, where y is the model's observed variable: T log 100 for a model of 100 r.
    /// The log likelihood of y, which articles print, is that of the log price less this. One that moves with a parameter is not taken off.
    /// </summary>
    double LogJacobian(Sample sample, OptionValues options, IReadOnlyList<double> theta) => 0;
}
