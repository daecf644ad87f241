using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace Ham.Models.ShiZheng;

/// <summary>
/// Averages one period's demand over agents whose signal has the correlation ρ with u, the shock to their η. Given u the signal is
/// normal with mean ρu and sd w = √(1 - ρ²), so they act as plain agents with δ' = (δ - ρu)/w and ζ' = ζ_u/w. These thresholds
/// can cross zero at three values of u, each time sharply, so Gauss-Legendre panels walk along u and shorten near each crossing.
/// </summary>
internal sealed class CorrelatedCrowd : ICrowd
{
    private const int PanelNodes = 16;

    /// <summary>The normal tail beyond this many standard deviations is negligible.</summary>
    private const double Reach = 6.5;

    /// <summary>The most that u, and log η, may change over a panel.</summary>
    private const double WidestPanel = 5, WidestLogIntensity = 5;

    /// <summary>The most that a threshold within reach of zero may move over a panel.</summary>
    private const double LongestTravel = 6;

    private const int Shock = 0, ShockDensity = 1, Intensity = 2;
    private static readonly GaussLegendreRule Rule = new(0, 1, PanelNodes);

    private readonly double[] abscissas = Rule.Abscissas, weights = Rule.Weights;
    private readonly SeriesMatrix nodes = new(3, PanelNodes);
    private readonly SignalAt upper = new(Signal.Gaussian, PanelNodes), lower = new(Signal.Gaussian, PanelNodes);

    public CrowdDemand Average(double delta, double zeta, double scale, double chartistDemand, in Theta theta)
    {
        var period = new Period(delta, zeta, scale, chartistDemand, theta.Dispersion, theta.Rho, Math.Sqrt(1 - (theta.Rho * theta.Rho)));
        if (!double.IsFinite(delta + zeta) || !(period.W > 0))
        {
            return new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        // Weighting by η moves the mass of u up by s.
        var (from, end) = (-Reach, Reach + period.S);
        var sum = new SumKernel(this, period);
        while (from < end)
        {
            sum.Width = Math.Min(PanelWidth(period, from), end - from);
            Series.Affine(abscissas, sum.Width, from, nodes[Shock]);
            Normal.Density(nodes[Shock], nodes[ShockDensity]);
            Simd.Run(new NodeKernel(this, period));
            upper.Update();
            lower.Update();
            Simd.Run(ref sum);
            from = Math.Max(from + sum.Width, Math.BitIncrement(from));
        }

        return sum.Total with { Chartists = Math.Min(1, sum.Total.Chartists) };
    }

    private static double PanelWidth(in Period period, double from)
    {
        var zeta = period.Zeta * Math.Exp(period.S * ((period.S / 4) - (from / 2)));
        var nearestThreshold = Math.Abs(Math.Abs(period.Delta - (period.Rho * from)) - zeta) / period.W;

        // ζ_u falls with u, so no threshold moves faster than this further on.
        var speed = (Math.Abs(period.Rho) + (period.S * zeta / 2)) / period.W;
        var travel = Math.Max(LongestTravel, nearestThreshold - Reach);
        return Math.Min(travel / speed, Math.Min(WidestPanel, WidestLogIntensity / period.S));
    }

    private readonly record struct Period(double Delta, double Zeta, double Scale, double ChartistDemand, double S, double Rho, double W);

    private readonly struct NodeKernel(CorrelatedCrowd crowd, Period period) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var (delta, zeta, _, _, s, rho, w) = period;
            for (nint k = 0; k < PanelNodes; k += T.Count)
            {
                var u = T.Load(ref crowd.nodes.Start(Shock), k);
                var root = LaneMath.Exp(T.MultiplyAdd(-s / 2, u, s * s / 4));
                var centre = T.MultiplyAdd(-rho / w, u, delta / w);
                T.Store(1 / (root * root), ref crowd.nodes.Start(Intensity), k);
                T.Store(T.MultiplyAdd(zeta / w, root, centre), ref crowd.upper.Point.Start(0), k);
                T.Store(T.MultiplyAdd(-zeta / w, root, centre), ref crowd.lower.Point.Start(0), k);
            }
        }
    }

    /// <summary>Adds one panel to the total. The derivatives at each node are those of <see cref="SwitchingDemand"/>.</summary>
    private struct SumKernel(CorrelatedCrowd crowd, Period period) : IKernel
    {
        public double Width { get; set; }

        public CrowdDemand Total { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var (delta, _, scale, chartistDemand, s, rho, w) = period;
            var (nodes, upper, lower) = (crowd.nodes, crowd.upper, crowd.lower);
            T chartists = 0, fundamentalist = 0, byDelta = 0, byLogZeta = 0, byDispersion = 0, byRho = 0, chartist = chartistDemand;
            for (nint k = 0; k < PanelNodes; k += T.Count)
            {
                T high = T.Load(ref upper.Point.Start(0), k), atHigh = T.Load(ref upper.Density.Start(0), k);
                T low = T.Load(ref lower.Point.Start(0), k), atLow = T.Load(ref lower.Density.Start(0), k);
                var u = T.Load(ref nodes.Start(Shock), k);
                var weight = Width * T.Load(ref crowd.weights[0], k) * T.Load(ref nodes.Start(ShockDensity), k);
                var own = scale * w * T.Load(ref nodes.Start(Intensity), k);
                T centre = T.MultiplyAdd(-rho / w, u, delta / w), zeta = 0.5 * (high - low);
                var m = SwitchingDemand.Between(high, low, T.Load(ref upper.Tail.Start(0), k), T.Load(ref lower.Tail.Start(0), k));
                var demand = weight * own * (atHigh - atLow - ((1 - m) * centre));
                T viaHigh = atHigh * (chartist - (own * zeta)), viaLow = atLow * (chartist + (own * zeta));
                var viaCentre = weight * (viaHigh - viaLow - (own * (1 - m)));
                var viaLogZeta = weight * zeta * (viaHigh + viaLow);
                var viaLogW = demand - (viaCentre * centre) - viaLogZeta;
                chartists += weight * m;
                fundamentalist += demand;
                byDelta += viaCentre;
                byLogZeta += viaLogZeta;
                byDispersion += (u - s) * (demand - (0.5 * viaLogZeta));
                byRho += (-1 / w * u * viaCentre) - (rho / (w * w) * viaLogW);
            }

            Total = new(
                Total.Chartists + T.Sum(chartists),
                Total.Fundamentalist + T.Sum(fundamentalist),
                Total.ByDelta + (T.Sum(byDelta) / w),
                Total.ByLogZeta + T.Sum(byLogZeta),
                Total.ByDispersion + T.Sum(byDispersion),
                Total.ByRho + T.Sum(byRho));
        }
    }
}
