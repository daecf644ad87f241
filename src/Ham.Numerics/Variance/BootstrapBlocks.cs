using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Draws blocks of consecutive rows. A block goes on from its group's end to that group's start, so every row is as likely as any other.</summary>
public sealed class BootstrapBlocks
{
    /// <summary>Each group's first row, and then the number of rows.</summary>
    private readonly int[] edges;

    /// <summary>Prepares for groups of these lengths, which stand end to end.</summary>
    public BootstrapBlocks(IEnumerable<int> groupLengths)
    {
        var end = 0;
        edges = [0, .. groupLengths.Where(length => length > 0).Select(length => end += length)];
    }

    /// <summary>The runs of rows that make one draw, which has as many rows as the data.</summary>
    /// <param name="size">A block's rows.</param>
    /// <param name="isStationary">Whether that is only their mean, as in Politis and Romano's (1994) stationary bootstrap.</param>
    /// <param name="random">The draws.</param>
    public IEnumerable<(int Start, int Length)> Draw(int size, bool isStationary, SeededRandom random)
    {
        for (var wanted = edges[^1]; wanted > 0;)
        {
            var start = random.NextIndex(edges[^1]);
            var block = (int)Math.Min(wanted, isStationary ? 1 + (Math.Log(random.NextUniform()) / Math.Log(1 - (1.0 / size))) : size);
            var place = Array.BinarySearch(edges, start);
            var group = place >= 0 ? place : ~place - 1;
            for (wanted -= block; block > 0; start = edges[group])
            {
                var run = Math.Min(block, edges[group + 1] - start);
                yield return (start, run);
                block -= run;
            }
        }
    }
}
