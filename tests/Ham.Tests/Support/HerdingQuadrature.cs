using Beta = MathNet.Numerics.Distributions.Beta;
using Gauss = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

/// <summary>The likelihood of alw without particles: its sentiment as a Markov chain on cells that narrow toward -1 and 1.</summary>
internal static class HerdingQuadrature
{
    private const int Cells = 240, Traders = 100;

    private const double Negligible = 1e-12;

    private static readonly double[] Edges = [.. Enumerable.Range(0, Cells + 1).Select(i => -Math.Cos(Math.PI * i / Cells))];
    private static readonly double[] Middles = [.. Enumerable.Range(0, Cells).Select(i => -Math.Cos(Math.PI * (i + 0.5) / Cells))];

    public static double LogLikelihood(IEnumerable<double> returns, double a, double b, double newsSd)
    {
        var variance = ((2 * a / Traders) + b) / ((2 * a) + b);
        var shape = ((1 / variance) - 1) / 2;
        var law = Masses(x => Beta.CDF(shape, shape, (1 + x) / 2));
        var moves = Array.ConvertAll(Middles, x => Moves(x, a, b, variance).Index().Where(move => move.Item > Negligible).ToArray());
        var total = 0.0;
        foreach (var r in returns)
        {
            var next = new double[Cells];
            foreach (var from in Enumerable.Range(0, Cells).Where(cell => law[cell] > Negligible))
            {
                foreach (var (to, chance) in moves[from])
                {
                    var news = (r - Middles[to] + Middles[from]) / newsSd;
                    next[to] += law[from] * chance * Math.Exp(-news * news / 2);
                }
            }

            var sum = next.Sum();
            (law, total) = (Array.ConvertAll(next, mass => mass / sum), total + Math.Log(sum / newsSd / Math.Sqrt(2 * Math.PI)));
        }

        return total;
    }

    /// <summary>The law of the next sentiment, from that of its distance to the nearer edge as a multiple of its mean.</summary>
    private static double[] Moves(double x, double a, double b, double variance)
    {
        var expected = x * Math.Exp(-2 * a);
        var room = 1 - Math.Abs(expected);
        var psi = (variance + (((x * x) - variance) * Math.Exp((-4 * a) - (2 * b))) - (expected * expected)) / (room * room);
        var (centre, stretch) = (Math.Sqrt(Math.Max(0, 1 - (psi / 2))), (1 + psi) / 2);
        double Root(double limit) => Gauss.CDF(Math.Sqrt(centre), Math.Sqrt(psi / 2 / (1 + centre)), limit);
        double UpTo(double multiple) => psi <= 1.5 ? Root(Math.Sqrt(multiple)) - Root(-Math.Sqrt(multiple)) : 1 - (Math.Exp(-multiple / stretch) / stretch);
        return Masses(edge => expected < 0 ? UpTo((1 + edge) / room) : 1 - UpTo((1 - edge) / room));
    }

    private static double[] Masses(Func<double, double> upTo)
    {
        double[] sums = [0, .. Edges[1..^1].Select(upTo), 1];
        return [.. sums.Zip(sums.Skip(1), (below, above) => above - below)];
    }
}
