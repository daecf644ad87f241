namespace Ham.Abstractions;

/// <summary>A process's parameters as one <c>theta</c> for each lane, for code that takes a lane at a time.</summary>
internal sealed class LaneParameters(int lanes, int count)
{
    private readonly double[] values = new double[lanes * count];

    public ReadOnlySpan<double> this[int lane] => values.AsSpan(lane * count, count);

    public void Set(SeriesMatrix theta)
    {
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = theta[k % count][k / count];
        }
    }
}
