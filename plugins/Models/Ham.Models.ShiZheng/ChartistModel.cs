namespace Ham.Models.ShiZheng;

internal sealed class ChartistModel : ShiZhengModel
{
    public override string Name => "chartist";

    public override string Description => "Shi and Zheng (2018) with chartists alone: the return is tau times the trend";

    protected override Parameter[] StructuralParameters => [ThetaLayout.Sigma, ThetaLayout.Tau];

    protected override Demand CreateDemand(Market market, OptionValues options) => new ChartistDemand(market);

    protected override IThinSet CreateThinSet(Market market, Demand demand, OptionValues options) => new ChartistThinSet(market, demand);

    protected override PeriodDemand CreatePeriod(Conventions conventions, OptionValues options) => (theta, now) => (theta.Tau * now.Trend, 1);

    private sealed class ChartistDemand : Demand
    {
        public ChartistDemand(Market market)
            : base(market) => Fraction[0].Fill(1);

        public override void Evaluate(in Theta theta) => Series.Affine(Market.Trend.Padded(0), theta.Tau, 0, Return.Padded(0));

        public override void AddGradient(in Theta theta, SeriesMatrix returnWeights, ref Theta gradient) =>
            gradient.Tau += Series.Dot(returnWeights[0], Market.Trend[0]);
    }
}
