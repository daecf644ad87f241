using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Kernel weights and the rules for a window's width.</summary>
public static class LagWindows
{
    /// <summary>The window of plain outer products, with no lag and no centring.</summary>
    public static LagWindow None { get; } = new(LagKernel.Bartlett, Width: 1) { Centred = false };

    /// <summary>The T of the rules for a width or a block on a panel: the mean of its groups' rows.</summary>
    public static int MeanLength(IReadOnlyList<int> groupLengths) => (int)Math.Round(groupLengths.Average());

    /// <summary>B = floor(1.14 T^(1/3)), in whole numbers so that no rounding can move it.</summary>
    public static int BlockSize(int rows)
    {
        var size = (long)(1.14 * Math.Cbrt(rows)) + 1;
        while (size * size * size * 1_000_000 > 114L * 114 * 114 * rows)
        {
            size--;
        }

        return (int)size;
    }

    /// <summary>The Bartlett window of Shi and Zheng (2018) under a convention.</summary>
    public static LagWindow Default(int rows, Convention convention)
    {
        if (convention == Convention.Stated)
        {
            return new LagWindow(LagKernel.Bartlett, BlockSize(rows) + 1);
        }

        var width = 1L;
        while (width * width * width < rows)
        {
            width++;
        }

        return new LagWindow(LagKernel.Bartlett, width) { Symmetric = false };
    }

    /// <summary>The same for a series, or for each group of a panel, with those <see cref="IMomentFunction.GroupLengths"/>.</summary>
    public static LagWindow Default(IReadOnlyList<int> groupLengths, Convention convention) =>
        Default(MeanLength(groupLengths), convention) with { Groups = groupLengths.Count > 1 ? groupLengths : null };

    /// <summary>The weight on the autocovariance at <paramref name="lag"/> (Andrews 1991, equation 2.7).</summary>
    public static double Weight(this LagWindow window, int lag)
    {
        var x = Math.Abs(lag) / window.Width;
        var z = 6 * Math.PI * x / 5;
        return window.Kernel switch
        {
            _ when lag == 0 => 1,
            LagKernel.Bartlett => Math.Max(0, 1 - x),
            LagKernel.Parzen => x <= 0.5 ? 1 - (6 * x * x * (1 - x)) : 2 * Math.Pow(Math.Max(0, 1 - x), 3),
            _ => 3 / (z * z) * ((Math.Sin(z) / z) - Math.Cos(z)),
        };
    }

    internal static int LastLag(this LagWindow window, int rows) =>
        window.Kernel == LagKernel.QuadraticSpectral ? rows - 1 : (int)Math.Clamp(Math.Ceiling(window.Width) - 1, 0, rows - 1);
}
