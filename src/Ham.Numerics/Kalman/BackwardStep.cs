namespace Ham.Numerics;

/// <summary>
/// One row's sources, given the data up to it and its new z: each is an offset + slopes · z + a root · fresh normal noise.
/// Later data say nothing of that noise, which is all that a smoother needs.
/// </summary>
internal readonly struct BackwardStep(int states, int sources)
{
    private readonly double[] values = new double[sources * (1 + states + sources)];

    public double Offset(int source) => Row(source)[0];

    public ReadOnlySpan<double> Slopes(int source) => Row(source).Slice(1, states);

    public ReadOnlySpan<double> Noise(int source) => Row(source)[(1 + states)..];

    public void Set(int source, double offset, ReadOnlySpan<double> slopesAndNoise)
    {
        Row(source)[0] = offset;
        slopesAndNoise.CopyTo(Row(source)[1..]);
    }

    private Span<double> Row(int source) => values.AsSpan(source * (1 + states + sources), 1 + states + sources);
}
