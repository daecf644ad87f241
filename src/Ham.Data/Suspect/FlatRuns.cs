namespace Ham.Data;

/// <summary>Rows that all have the same price.</summary>
internal sealed record FlatRun(int First, int Last)
{
    public int Repeats => Last - First;
}

/// <summary>Finds padding: a price that stands still for longer than the rest of the series makes credible.</summary>
internal static class FlatRuns
{
    /// <summary>Longer than a week's holiday with its weekends filled in.</summary>
    private const int LeastRepeats = 10;

    /// <summary>At the end, where a dead share is padded, longer than a long weekend.</summary>
    private const int LeastFinalRepeats = 4;

    public static List<FlatRun> Find(double[] price)
    {
        var candidates = new List<FlatRun>();
        var otherRepeats = 0;
        var otherSteps = price.Length - 1;
        for (int first = 0, last = 0; first < price.Length; first = ++last)
        {
            while (last + 1 < price.Length && price[last + 1] == price[first] && price[first] > 0)
            {
                last++;
            }

            var repeats = last - first;
            if (repeats >= (last == price.Length - 1 ? LeastFinalRepeats : LeastRepeats))
            {
                candidates.Add(new FlatRun(first, last));
                otherSteps -= repeats;
            }
            else
            {
                otherRepeats += repeats;
            }
        }

        return candidates.FindAll(run => Streaks.IsBeyondChance(run.Repeats, otherRepeats, otherSteps, run.Last == price.Length - 1 ? 1 : price.Length));
    }
}
