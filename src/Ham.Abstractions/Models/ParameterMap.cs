namespace Ham.Abstractions;

/// <summary>Moves values between the free parameters and the model's full list, without allocating.</summary>
internal sealed class ParameterMap(double[] all, int[] free)
{
    public int FullCount => all.Length;

    public int FullIndex(int freeIndex) => free[freeIndex];

    public ReadOnlySpan<double> Expand(ReadOnlySpan<double> theta)
    {
        for (var j = 0; j < free.Length; j++)
        {
            all[free[j]] = theta[j];
        }

        return all;
    }

    public void Select(ReadOnlySpan<double> full, Span<double> selected)
    {
        for (var j = 0; j < free.Length; j++)
        {
            selected[j] = full[free[j]];
        }
    }
}
