namespace Ham.Models.ShiZheng;

internal sealed class FundamentalistModel : ShiZhengModel
{
    public override string Name => "fundamentalist";

    public override string Description => "Shi and Zheng (2018) with fundamentalists alone: tau = 0";

    protected override Parameter[] StructuralParameters => [ThetaLayout.Sigma, ThetaLayout.Eta, ThetaLayout.Alpha];

    protected override Demand CreateDemand(Market market, OptionValues options) => new SwitchingDemand(market, Signal.From(options));
}
