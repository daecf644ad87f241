using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace Ham.Models.ShiZheng;

/// <summary>
/// Averages one period's demand over agents with η_i = η exp(su - s²/2), for normal signals. An agent's ζ falls with u, so all
/// below some u are chartists and all above another are not, and those parts have closed forms. The switch between them can be
/// far too sharp for a fixed rule such as Gauss-Hermite, so two Gauss-Legendre panels are placed on it in each period.
/// </summary>
internal sealed class DispersedCrowd : ICrowd
{
    private const int PanelNodes = 32;
    private const double Reach = 7.5;
    private const int Shock = 0, Weight = 1, Intensity = 2;
    private static readonly GaussLegendreRule Rule = new(0, 1, PanelNodes);

    private readonly double[] abscissas = Rule.Abscissas, weights = Rule.Weights;
    private readonly SeriesMatrix nodes = new(3, 2 * PanelNodes);
    private readonly SignalAt upper = new(Signal.Gaussian, 2 * PanelNodes), lower = new(Signal.Gaussian, 2 * PanelNodes);

    public CrowdDemand Average(double delta, double zeta, double scale, double chartistDemand, in Theta theta)
    {
        var s = theta.Dispersion;
        double ShockAt(double threshold) => threshold <= 0 ? Reach + s
            : s == 0 ? (zeta > threshold ? Reach : -Reach)
            : Math.Clamp((2 / s * Math.Log(zeta / threshold)) + (s / 2), -Reach, Reach + s);
        var size = Math.Abs(delta);
        double first = ShockAt(size + Reach), last = ShockAt(size - Reach);
        var inside = default(CrowdDemand);
        if (last > first)
        {
            // The switch is over once the threshold is well below |δ|, so the first panel need reach no further.
            var cut = ShockAt(Math.Max(0.5, size / 4)) is var past && past > first ? Math.Min(past, (first + last) / 2) : (first + last) / 2;
            Place(0, first, cut);
            Place(PanelNodes, cut, last);
            Simd.Run(new NodeKernel(this, delta, zeta, s));
            upper.Update();
            lower.Update();
            var kernel = new SumKernel(this, delta, scale, chartistDemand, s);
            Simd.Run(ref kernel);
            inside = kernel.Result;
        }

        var fundamentalists = -scale * Signal.Gaussian.Distribution(s - last);
        return new(
            Math.Min(1, inside.Chartists + (first > -Reach ? Signal.Gaussian.Distribution(first) : 0)),
            inside.Fundamentalist + (fundamentalists * delta),
            inside.ByDelta + fundamentalists,
            inside.ByLogZeta,
            inside.ByDispersion - (scale * delta * Signal.Gaussian.PartialMean(s - last)));
    }

    private void Place(int offset, double from, double to)
    {
        Series.Affine(abscissas, to - from, from, nodes[Shock][offset..]);
        Series.Affine(weights, to - from, 0, nodes[Weight][offset..]);
    }

    private readonly struct NodeKernel(DispersedCrowd crowd, double delta, double zeta, double s) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double shock = ref crowd.nodes.Start(Shock), weight = ref crowd.nodes.Start(Weight), intensity = ref crowd.nodes.Start(Intensity);
            ref double high = ref crowd.upper.Point.Start(0), low = ref crowd.lower.Point.Start(0);
            for (nint k = 0; k < 2 * PanelNodes; k += T.Count)
            {
                var root = LaneMath.Exp(T.MultiplyAdd(-s / 2, T.Load(ref shock, k), s * s / 4));
                T.Store(1 / (root * root), ref intensity, k);
                T.Store(T.MultiplyAdd(zeta, root, delta), ref high, k);
                T.Store(T.MultiplyAdd(-zeta, root, delta), ref low, k);
            }

            // The upper density is free until the thresholds are evaluated.
            Normal.Density(crowd.nodes[Shock], crowd.upper.Density[0]);
            for (nint k = 0; k < 2 * PanelNodes; k += T.Count)
            {
                T.Store(T.Load(ref weight, k) * T.Load(ref crowd.upper.Density.Start(0), k), ref weight, k);
            }
        }
    }

    private struct SumKernel(DispersedCrowd crowd, double delta, double scale, double chartistDemand, double s) : IKernel
    {
        public CrowdDemand Result { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double shock = ref crowd.nodes.Start(Shock), weights = ref crowd.nodes.Start(Weight), intensity = ref crowd.nodes.Start(Intensity);
            ref double upper = ref crowd.upper.Point.Start(0), upperTail = ref crowd.upper.Tail.Start(0), upperDensity = ref crowd.upper.Density.Start(0);
            ref double lower = ref crowd.lower.Point.Start(0), lowerTail = ref crowd.lower.Tail.Start(0), lowerDensity = ref crowd.lower.Density.Start(0);
            T chartists = 0, fundamentalist = 0, byDelta = 0, byLogZeta = 0, byDispersion = 0, chartist = chartistDemand;
            for (nint k = 0; k < 2 * PanelNodes; k += T.Count)
            {
                T high = T.Load(ref upper, k), low = T.Load(ref lower, k), atHigh = T.Load(ref upperDensity, k), atLow = T.Load(ref lowerDensity, k);
                T weight = T.Load(ref weights, k), own = scale * T.Load(ref intensity, k), zeta = 0.5 * (high - low);
                var m = SwitchingDemand.Between(high, low, T.Load(ref upperTail, k), T.Load(ref lowerTail, k));
                T demand = weight * own * (atHigh - atLow - ((1 - m) * delta)), viaHigh = atHigh * (chartist - (own * zeta)), viaLow = atLow * T.MultiplyAdd(own, zeta, chartist);
                var viaZeta = weight * zeta * (viaHigh + viaLow);
                chartists = T.MultiplyAdd(weight, m, chartists);
                fundamentalist += demand;
                byDelta = T.MultiplyAdd(weight, viaHigh - viaLow - (own * (1 - m)), byDelta);
                byLogZeta += viaZeta;
                byDispersion = T.MultiplyAdd(T.Load(ref shock, k) - s, T.MultiplyAdd(-0.5, viaZeta, demand), byDispersion);
            }

            Result = new(T.Sum(chartists), T.Sum(fundamentalist), T.Sum(byDelta), T.Sum(byLogZeta), T.Sum(byDispersion));
        }
    }
}
