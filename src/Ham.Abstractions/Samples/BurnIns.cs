namespace Ham.Abstractions;

/// <summary>The rows of a sample that count, when each of its time series spends its first rows on a burn-in.</summary>
public static class BurnIns
{
    /// <summary>How many rows count in all.</summary>
    public static int CountedRows(this Sample sample, int burnIn) => sample.Length - (Math.Max(1, sample.Groups.Count) * burnIn);

    /// <summary>How many count in each group, as <see cref="IMomentFunction.GroupLengths"/> has them.</summary>
    public static int[] CountedLengths(this Sample sample, int burnIn) => [.. sample.EachGroup.Select(group => group.Rows.Length - burnIn)];

    /// <summary>Copies the rows that count from a series that has all the sample's.</summary>
    public static void CopyCounted(this Sample sample, int burnIn, ReadOnlySpan<double> all, Span<double> counted)
    {
        if (!sample.IsPanel)
        {
            all[burnIn..].CopyTo(counted);
        }

        for (var g = 0; g < sample.Groups.Count; g++)
        {
            var (_, start, rows) = sample.Groups[g];
            all.Slice(start, rows.Length)[burnIn..].CopyTo(counted[(start - (g * burnIn))..]);
        }
    }

    /// <summary>The rows that count, from a series that has all the sample's.</summary>
    public static double[] Counted(this Sample sample, int burnIn, ReadOnlySpan<double> all)
    {
        var counted = new double[sample.CountedRows(burnIn)];
        sample.CopyCounted(burnIn, all, counted);
        return counted;
    }

    /// <summary>A series for all the sample's rows, with NaN in each burn-in, from the rows that count in each group.</summary>
    public static double[] WithBurnIn(this Sample sample, IReadOnlyList<int> groupLengths, ReadOnlySpan<double> counted)
    {
        var all = new double[sample.Length];
        Array.Fill(all, double.NaN);
        foreach (var (group, length) in sample.EachGroup.Zip(groupLengths))
        {
            counted[..length].CopyTo(all.AsSpan(group.Start + group.Rows.Length - length));
            counted = counted[length..];
        }

        return all;
    }
}
