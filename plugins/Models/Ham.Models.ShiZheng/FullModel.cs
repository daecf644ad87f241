namespace Ham.Models.ShiZheng;

internal sealed class FullModel : ShiZhengModel
{
    public override string Name => "full";

    public override string Description => "Shi and Zheng (2018): agents with private signals switch between a fundamental and a chartist strategy";

    public override IReadOnlyList<OptionSpec> Options => [.. CommonOptions, .. Signal.Options];

    protected override Parameter[] StructuralParameters => [ThetaLayout.Sigma, ThetaLayout.Eta, ThetaLayout.Tau, ThetaLayout.Alpha];

    protected override Demand CreateDemand(Market market, OptionValues options) => new SwitchingDemand(market, Signal.From(options));
}
