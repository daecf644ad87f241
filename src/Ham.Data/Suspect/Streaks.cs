namespace Ham.Data;

internal static class Streaks
{
    /// <summary>The share of sound files in which a streak may be found by chance.</summary>
    private const double FalseAlarms = 1e-4;

    /// <summary>
    /// Whether a streak is too long for a thinly traded share, given that <paramref name="hits"/> of <paramref name="trials"/> other rows
    /// look the same, and that it could have started at any of <paramref name="places"/> rows.
    /// </summary>
    public static bool IsBeyondChance(int length, int hits, int trials, int places)
    {
        var chance = (hits + 1.0) / (trials + 2.0);
        return places * Math.Pow(chance, length) < FalseAlarms;
    }
}
