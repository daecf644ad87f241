namespace Ham.Numerics;

/// <summary>A normal law of the state: its mean + its root · z, for a standard normal z.</summary>
internal readonly struct StateLaw
{
    private readonly double[] values;
    private readonly int states;

    public StateLaw(ReadOnlySpan<double> mean, ReadOnlySpan<double[]> root)
    {
        (states, values) = (mean.Length, new double[mean.Length * (1 + mean.Length)]);
        mean.CopyTo(values);
        for (var i = 0; i < states; i++)
        {
            root[i].AsSpan(0, states).CopyTo(values.AsSpan((1 + i) * states));
        }
    }

    public ReadOnlySpan<double> Mean => values.AsSpan(0, states);

    public ReadOnlySpan<double> Root(int state) => values.AsSpan((1 + state) * states, states);

    public void At(ReadOnlySpan<double> z, Span<double> state)
    {
        for (var i = 0; i < states; i++)
        {
            state[i] = values[i] + Roots.Dot(Root(i), z);
        }
    }

    /// <summary>The sd of slopes · state.</summary>
    public double Sd(ReadOnlySpan<double> slopes)
    {
        Span<double> loadings = stackalloc double[states];
        for (var i = 0; i < states; i++)
        {
            Roots.AddTo(loadings, slopes[i], Root(i));
        }

        return Math.Sqrt(Roots.Dot(loadings, loadings));
    }
}
