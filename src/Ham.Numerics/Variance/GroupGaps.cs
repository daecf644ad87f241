using System.Runtime.InteropServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A panel's series with zeros between its groups, so that one pass of a filter joins no two of them.</summary>
internal sealed class GroupGaps
{
    private readonly int[] lengths;
    private readonly int gap;

    public GroupGaps(IReadOnlyList<int> lengths, int gap)
    {
        (this.lengths, this.gap) = ([.. lengths], gap);
        var length = checked(lengths.Sum() + (gap * (lengths.Count - 1)));
        (Input, Output) = (new SeriesMatrix(1, length, gap), new SeriesMatrix(1, length));
    }

    public SeriesMatrix Input { get; }

    public SeriesMatrix Output { get; }

    /// <summary>Copies the groups, which stand end to end, to <see cref="Input"/>.</summary>
    public void Spread(ref double joined)
    {
        for (int g = 0, first = 0; g < lengths.Length; first += lengths[g++])
        {
            MemoryMarshal.CreateSpan(ref joined, first + lengths[g])[first..].CopyTo(Input[0][(first + (g * gap))..]);
        }
    }

    /// <summary>Copies the groups of <see cref="Output"/> end to end, and clears the padding.</summary>
    public void Gather(Span<double> joined)
    {
        var first = 0;
        for (var g = 0; g < lengths.Length; first += lengths[g++])
        {
            Output[0].Slice(first + (g * gap), lengths[g]).CopyTo(joined[first..]);
        }

        joined[first..].Clear();
    }
}
