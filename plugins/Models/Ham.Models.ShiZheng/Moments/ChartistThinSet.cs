namespace Ham.Models.ShiZheng;

/// <summary>g9 = φ(Δ/h)(|r| - |τΔ|).</summary>
internal sealed class ChartistThinSet(Market market, Demand demand) : IThinSet
{
    private readonly AbsoluteReturnMoment g9 = new(market, market.TrendKernel, demand.Return);

    public IReadOnlyList<Moment> Moments { get; } = [new("g9", "absolute return near trend = 0", IsThinSet: true)];

    public void Evaluate(in Theta theta, double meanReturn, SeriesMatrix values) => g9.Evaluate(theta.Noise, values, 1);

    public void AddGradient(in Theta theta, SeriesMatrix weights, SeriesMatrix returnWeights, ref Theta gradient) =>
        gradient.Noise += g9.AddGradient(theta.Noise, weights, 1, returnWeights);

    public IReadOnlyList<ThinSetKernel> Kernels() => [new("trend = 0", market.TrendKernel[0].ToArray())];
}
