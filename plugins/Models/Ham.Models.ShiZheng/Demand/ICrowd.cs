namespace Ham.Models.ShiZheng;

/// <summary>One period's demand, split into its two groups, and its derivatives by δ, log ζ, the dispersion and ρ.</summary>
internal record struct CrowdDemand(
    double Chartists, double Fundamentalist, double ByDelta, double ByLogZeta, double ByDispersion, double ByRho = 0);

/// <summary>Agents who differ in their intensity η.</summary>
internal interface ICrowd
{
    /// <summary>The demand given the mean agent's δ and ζ, the bracket's scale, and the chartists' demand τΔ.</summary>
    CrowdDemand Average(double delta, double zeta, double scale, double chartistDemand, in Theta theta);
}
