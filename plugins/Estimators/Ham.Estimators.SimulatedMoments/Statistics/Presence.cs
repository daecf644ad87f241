namespace Ham.Estimators.SimulatedMoments;

/// <summary>Which rows of a series have a value.</summary>
internal sealed class Presence(int length)
{
    private readonly double[] mask = new double[length];

    /// <summary>1 in a row that has a value, and otherwise 0.</summary>
    public ReadOnlySpan<double> Mask => mask;

    public int Count { get; private set; }

    /// <summary>Notes each NaN and puts a zero in its place, which adds nothing to a sum.</summary>
    public void Take(Span<double> values)
    {
        var count = 0;
        for (var t = 0; t < mask.Length; t++)
        {
            var isPresent = !double.IsNaN(values[t]);
            (mask[t], values[t]) = isPresent ? (1, values[t]) : (0, 0.0);
            count += isPresent ? 1 : 0;
        }

        Count = count;
    }
}
