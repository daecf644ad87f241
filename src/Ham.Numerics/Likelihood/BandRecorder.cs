using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Sums up weighted particles, row by row, as a mean, a standard deviation and a 90% band. It belongs to one thread.</summary>
internal sealed class BandRecorder(int rows, int particles)
{
    private const double Tail = 0.05;

    /// <summary>A quantile needs only the particles of its own bin sorted.</summary>
    private const int Bins = 256;

    /// <summary>By Chebyshev's inequality the band lies within this many standard deviations.</summary>
    private const double Reach = 4.5;

    private readonly double[] mean = Unknown(rows), sd = Unknown(rows), lower = Unknown(rows), upper = Unknown(rows);
    private readonly double[] binWeights = new double[Bins + 1], inBin = new double[particles], weightsInBin = new double[particles];
    private readonly int[] bins = new int[particles];

    public PathBand Band => new(mean, sd, lower, upper);

    public static double[] Unknown(int rows) => [.. Enumerable.Repeat(double.NaN, rows)];

    /// <summary>Over the values that are numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        if (Series.Dot(values, weights) is var whole && double.IsFinite(whole))
        {
            return values.ContainsAnyExcept(values[0]) ? whole / (Series.Mean(weights) * weights.Length) : values[0];
        }

        double sum = 0, mass = 0;
        for (var i = 0; i < values.Length; i++)
        {
            (sum, mass) = double.IsFinite(values[i]) ? (sum + (weights[i] * values[i]), mass + weights[i]) : (sum, mass);
        }

        return sum / mass;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int row, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        var centre = Mean(values, weights);
        double squares = 0, mass = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (weights[i] > 0 && double.IsFinite(values[i]))
            {
                (squares, mass) = (squares + (weights[i] * (values[i] - centre) * (values[i] - centre)), mass + weights[i]);
            }
        }

        var spread = Math.Sqrt(squares / mass);
        (mean[row], sd[row]) = (centre, spread);
        if (!(spread > 0 && double.IsFinite(spread)))
        {
            lower[row] = upper[row] = spread == 0 ? centre : double.NaN;
            return;
        }

        Array.Clear(binWeights);
        var scale = Bins / (2 * Reach * spread);
        for (var i = 0; i < values.Length; i++)
        {
            var place = double.MinNative(double.MaxNative(((values[i] - centre) * scale) + (Bins / 2), 0), Bins - 1);
            bins[i] = double.IsFinite(values[i]) ? double.ConvertToIntegerNative<int>(place) : Bins;
            binWeights[bins[i]] += weights[i];
        }

        (lower[row], upper[row]) = (Quantile(values, weights, Tail * mass), Quantile(values, weights, (1 - Tail) * mass));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Quantile(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double below)
    {
        var (bin, count) = (0, 0);
        for (; bin < Bins - 1 && below > binWeights[bin]; bin++)
        {
            below -= binWeights[bin];
        }

        for (var from = 0; bins.AsSpan(from).IndexOf(bin) is >= 0 and var next; from += next + 1)
        {
            (inBin[count], weightsInBin[count]) = (values[from + next], weights[from + next]);
            count++;
        }

        inBin.AsSpan(0, count).Sort(weightsInBin.AsSpan(0, count));
        var chosen = 0;
        for (; chosen < count - 1 && below > weightsInBin[chosen]; chosen++)
        {
            below -= weightsInBin[chosen];
        }

        return count == 0 ? double.NaN : inBin[chosen];
    }
}
