namespace Ham.Models.ShiZheng;

/// <summary>The dispersed crowd over a sample, where row t's chartists have the intensity τ · tauFactors[t].</summary>
internal sealed class DispersedDemand(Market market, ICrowd crowd, double[] tauFactors) : Demand(market)
{
    private readonly CrowdDemand[] rows = new CrowdDemand[market.Length];
    private readonly Convention thresholds = market.Sample.Conventions.Thresholds;

    public override void Evaluate(in Theta theta)
    {
        var scales = Scales.Of(theta, thresholds);
        Span<double> trend = Market.Trend[0], result = Return[0], fraction = Fraction[0];
        for (var t = 0; t < rows.Length; t++)
        {
            var chartistDemand = theta.Tau * tauFactors[t] * trend[t];
            rows[t] = crowd.Average(Delta(theta, scales, t), scales.Trend * Math.Sqrt(tauFactors[t]) * Math.Abs(trend[t]), scales.Demand, chartistDemand, theta);
            (result[t], fraction[t]) = (rows[t].Fundamentalist + (rows[t].Chartists * chartistDemand), rows[t].Chartists);
        }
    }

    public override void AddGradient(in Theta theta, SeriesMatrix returnWeights, ref Theta gradient)
    {
        var scales = Scales.Of(theta, thresholds);
        Span<double> weights = returnWeights[0], trend = Market.Trend[0], mispricing = Market.Mispricing[0];
        double byGap = 0, byTrend = 0, byDemand = 0;
        for (var t = 0; t < rows.Length; t++)
        {
            byGap += weights[t] * rows[t].ByDelta * Delta(theta, scales, t);
            byTrend += weights[t] * rows[t].ByLogZeta;
            byDemand += weights[t] * rows[t].Fundamentalist;
            gradient.Tau += weights[t] * rows[t].Chartists * tauFactors[t] * trend[t];
            gradient.Alpha += weights[t] * rows[t].ByDelta * scales.Gap * mispricing[t];
            gradient.Dispersion += weights[t] * rows[t].ByDispersion;
            gradient.Rho += weights[t] * rows[t].ByRho;
        }

        new Scales(byGap, byTrend, byDemand).AddTo(ref gradient, theta, thresholds);
    }

    private double Delta(in Theta theta, Scales scales, int t) => scales.Gap * (((1 + theta.Alpha) * Market.Mispricing[0][t]) + Market.Innovation[0][t]);
}
