using System.Runtime.CompilerServices;

namespace Ham.Numerics;

/// <summary>Systematic resampling. It belongs to one thread.</summary>
internal sealed class Resampler(int particles)
{
    private readonly int[] marks = new int[particles + 1];

    private int[] Order => field ??= new int[particles];

    private int[] Bins => field ??= new int[particles];

    private double[] OrderedWeights => field ??= new double[particles];

    /// <summary>Each new particle's parent, in the last draw.</summary>
    public ReadOnlySpan<int> Ancestors => marks.AsSpan(0, particles);

    /// <summary>Gives each particle of <paramref name="target"/> the value of its ancestor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> ancestors, Span<double> target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = source[ancestors[i]];
        }
    }

    /// <summary>Without a branch: each particle marks where its copies begin, and the marks are then carried forward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ReadOnlySpan<double> weights, double sum, double offset)
    {
        var (starts, count, scale, reached) = (marks, particles, particles / sum, offset);
        Array.Clear(starts);
        for (int j = 0, weighty = 0; j < weights.Length; j++)
        {
            // A particle with no copies is overwritten by the next. One with no weight may be the last, and so stands aside.
            weighty = Larger(weighty, j * (weights[j] > 0 ? 1 : 0));
            starts[Math.Min(double.ConvertToIntegerNative<int>(reached), count)] = weighty;
            reached += weights[j] * scale;
        }

        for (int i = 0, latest = 0; i < count; i++)
        {
            starts[i] = latest = Larger(latest, starts[i]);
        }
    }

    /// <summary>Draws with the particles in the order of a key, so that a small change of weights swaps a parent for a near one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawInOrder(ReadOnlySpan<double> key, ReadOnlySpan<double> weights, double sum, double offset)
    {
        var (order, ordered) = (Order, OrderedWeights);
        SortRoughly(key);
        for (var i = 0; i < order.Length; i++)
        {
            ordered[i] = weights[order[i]];
        }

        Draw(ordered, sum, offset);
        foreach (ref var mark in marks.AsSpan(0, particles))
        {
            mark = order[mark];
        }
    }

    /// <summary>In a loop, <see cref="Math.Max(int, int)"/> is compiled to a branch, which here could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Larger(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    /// <summary>A counting sort into as many bins as there are particles. The bins widen toward the tails, and so have no end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortRoughly(ReadOnlySpan<double> key)
    {
        var (order, bins, counts, last) = (Order, Bins, marks, particles - 1);
        var (centre, spread) = Location(key);
        Array.Clear(counts);
        for (var i = 0; i < key.Length; i++)
        {
            var offset = key[i] - centre;
            var place = 0.5 * last * (1 + (offset / (Math.Abs(offset) + spread)));
            bins[i] = (int)Math.Min((uint)double.ConvertToIntegerNative<int>(place), (uint)last);
            counts[bins[i] + 1]++;
        }

        for (var bin = 0; bin < last; bin++)
        {
            counts[bin + 1] += counts[bin];
        }

        for (var i = 0; i < bins.Length; i++)
        {
            order[counts[bins[i]]++] = i;
        }
    }

    /// <summary>The mean and the mean absolute deviation of a few of the values that are numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Centre, double Spread) Location(ReadOnlySpan<double> key)
    {
        const int Probes = 32;
        var stride = Math.Max(1, key.Length / Probes);
        double sum = 0, deviations = 0, count = 0;
        for (var i = stride / 2; i < key.Length; i += stride)
        {
            (sum, count) = double.IsFinite(key[i]) ? (sum + key[i], count + 1) : (sum, count);
        }

        for (var i = stride / 2; i < key.Length; i += stride)
        {
            deviations += double.IsFinite(key[i]) ? Math.Abs(key[i] - (sum / count)) : 0;
        }

        return (sum / count, (deviations / count) + double.Epsilon);
    }
}
