namespace Ham.Abstractions;

/// <summary>The rows past a sample's end, from which a process takes the series that it does not make.</summary>
public static class LaterData
{
    /// <summary>Why no process can take the sample; null if one can. A plugin's alignment may make a trend signal that a simulated price cannot follow.</summary>
    public static string? RefuseAlignment(Sample sample) =>
        sample.Alignment is { } other ? $"the model can be run on only under the alignment stated, and this sample's is {other.Name}" : null;

    /// <summary>Why the series of these <paramref name="names"/> are not known up to <paramref name="row"/>; null if they are.</summary>
    public static string? Refuse(Sample sample, IReadOnlyList<string> names, int row)
    {
        var needed = row + 1 - sample.Length;
        if (needed <= 0 || names.Count == 0)
        {
            return null;
        }

        var later = sample.After(needed);
        int Known(string name) => later is null ? 0 : later.Series.GetValueOrDefault(name, later.Dividend).TakeWhile(double.IsFinite).Count();
        var shortest = names.MinBy(Known)!;
        return Known(shortest) >= needed
            ? null
            : $"the model reads {shortest}, which the data give for {Known(shortest)} of the {needed} periods after the sample; add rows with its future values, and fit on that file";
    }
}
