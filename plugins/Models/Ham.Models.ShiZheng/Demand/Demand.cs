namespace Ham.Models.ShiZheng;

/// <summary>The agents' mean demand, which is the model's return, over a whole sample.</summary>
internal abstract class Demand(Market market)
{
    public SeriesMatrix Return { get; } = market.NewSeries();

    public SeriesMatrix Fraction { get; } = market.NewSeries();

    protected Market Market { get; } = market;

    public abstract void Evaluate(in Theta theta);

    /// <summary>Adds the gradient of Σ returnWeights[t] · R[t] at the point last evaluated.</summary>
    public abstract void AddGradient(in Theta theta, SeriesMatrix returnWeights, ref Theta gradient);
}
