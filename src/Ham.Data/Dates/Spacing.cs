namespace Ham.Data;

/// <summary>What the distances between dates, given as day numbers, say.</summary>
internal static class Spacing
{
    /// <summary>Markets close for weekends and holidays, but hardly ever for longer than this.</summary>
    public const int LongestClosure = 10;

    /// <summary>The frequency of the typical step, or null if it is none that Ham knows. One date alone counts as monthly.</summary>
    public static Frequency? Infer(ReadOnlySpan<int> days, out int typicalStep)
    {
        var steps = new List<int>();
        for (int i = 1, stride = 1 + (days.Length / 5000); i < days.Length; i += stride)
        {
            if (days[i] != days[i - 1])
            {
                steps.Add(Math.Abs(days[i] - days[i - 1]));
            }
        }

        steps.Sort();
        return (typicalStep = steps.Count == 0 ? 30 : steps[(steps.Count - 1) / 2]) switch
        {
            <= 4 => Frequency.Daily,
            <= 9 => Frequency.Weekly,
            >= 26 and <= 35 => Frequency.Monthly,
            >= 85 and <= 97 => Frequency.Quarterly,
            >= 355 and <= 375 => Frequency.Annual,
            _ => null,
        };
    }

    /// <summary>1 where the later date is the next one to expect, 0 where it repeats the earlier, and anything else for a gap.</summary>
    public static int Steps(Frequency frequency, int earlier, int later, bool everyDay) => frequency switch
    {
        // A holiday can move a weekly date by a few days, but not next to its neighbour.
        Frequency.Weekly when later - earlier is 1 or 2 => 0,
        Frequency.Daily or Frequency.Weekly => later - earlier is var days && !everyDay && days is > 0 and <= LongestClosure ? 1 : days,
        _ => frequency.PeriodOf(DateOnly.FromDayNumber(later)) - frequency.PeriodOf(DateOnly.FromDayNumber(earlier)),
    };
}
