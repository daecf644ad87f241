namespace Ham.Models.ShiZheng;

/// <summary>
/// The three constants through which the parameters enter demand, or a gradient with respect to their logs:
/// δ = Gap · gap, ζ = Trend · |Δ|, and Demand multiplies the fundamentalists' bracket.
/// </summary>
internal readonly record struct Scales(double Gap, double Trend, double Demand)
{
    public static Scales Of(in Theta theta, Convention thresholds)
    {
        var (sigma, eta, tau, alpha, _, _, _) = theta;
        var stated = thresholds == Convention.Stated;
        var gap = 1 / (sigma * (stated ? Math.Sqrt(alpha) : alpha));
        return new(gap, Math.Sqrt(tau / eta) * gap * (stated ? 1 + alpha : 1), eta * Math.Sqrt(alpha) * sigma / (1 + alpha));
    }

    /// <summary>Carries this gradient back to the parameters by the chain rule.</summary>
    public void AddTo(ref Theta gradient, in Theta theta, Convention thresholds)
    {
        var (sigma, eta, tau, alpha, _, _, _) = theta;
        var stated = thresholds == Convention.Stated;
        gradient.Sigma += (Demand - Gap - Trend) / sigma;
        gradient.Eta += (Demand - (Trend / 2)) / eta;
        gradient.Tau += tau > 0 ? Trend / (2 * tau) : 0;
        gradient.Alpha += (((Demand / 2) - ((stated ? 0.5 : 1) * (Gap + Trend))) / alpha) + (((stated ? Trend : 0) - Demand) / (1 + alpha));
    }
}
