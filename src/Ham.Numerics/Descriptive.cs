namespace Ham.Numerics;

/// <summary>Moving averages, and measures of how two series agree.</summary>
public static class Descriptive
{
    /// <summary>The mean of each <paramref name="length"/> values in a row.</summary>
    public static double[] MovingAverages(ReadOnlySpan<double> values, int length)
    {
        var means = new double[values.Length - length + 1];
        for (var start = 0; start < means.Length; start++)
        {
            means[start] = Series.Mean(values.Slice(start, length));
        }

        return means;
    }

    /// <summary>Pearson's correlation; NaN if either series is constant.</summary>
    public static double Correlation(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var (a, b) = (new double[x.Length], new double[x.Length]);
        Series.Affine(x, 1, -Series.Mean(x), a);
        Series.Affine(y, 1, -Series.Mean(y), b);
        var (aa, bb) = (Series.Dot(a, a), Series.Dot(b, b));

        // Rounding in the mean leaves a constant series not quite zero.
        return aa > 1e-24 * Series.Dot(x, x) && bb > 1e-24 * Series.Dot(y, y) ? Series.Dot(a, b) / Math.Sqrt(aa * bb) : double.NaN;
    }

    /// <summary>The largest gap between the two empirical distribution functions.</summary>
    public static double KolmogorovDistance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] a = [.. x], b = [.. y];
        Array.Sort(a);
        Array.Sort(b);
        if (double.IsNaN(a[0] + b[0]))
        {
            return double.NaN;
        }

        double largest = 0;
        for (int i = 0, j = 0; i < a.Length && j < b.Length;)
        {
            var next = Math.Min(a[i], b[j]);
            while (i < a.Length && a[i] == next)
            {
                i++;
            }

            while (j < b.Length && b[j] == next)
            {
                j++;
            }

            largest = Math.Max(largest, Math.Abs(((double)i / a.Length) - ((double)j / b.Length)));
        }

        return largest;
    }
}
