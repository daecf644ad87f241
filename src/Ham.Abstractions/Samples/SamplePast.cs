namespace Ham.Abstractions;

/// <summary>Finds the rows before a sample's first, and builds them only when a lag reaches that far.</summary>
internal sealed class SamplePast(Sample? sample)
{
    /// <summary>Enough for the lags of nearly any model, so that the rows are built once.</summary>
    private const int FewestRows = 32;

    private Built built = new(null, Asked: 0);

    /// <summary>The earlier rows, which reach <paramref name="back"/> rows back if the file does; null if it has none.</summary>
    public Sample? Reaching(int back)
    {
        var known = built;
        if (back > known.Asked)
        {
            var asked = (int)Math.Clamp(2L * back, FewestRows, int.MaxValue);
            built = known = new Built(sample?.Before(asked), asked);
        }

        return known.Rows;
    }

    private sealed record Built(Sample? Rows, int Asked);
}
