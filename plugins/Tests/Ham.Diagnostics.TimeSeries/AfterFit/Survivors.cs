namespace Ham.Diagnostics.TimeSeries;

/// <summary>Tells which of one group's paths have not yet exploded or ceased to be numbers.</summary>
internal sealed class Survivors
{
    /// <summary>No market's price moves by a factor of e^10 in one period.</summary>
    private const double ExplodedReturn = 10;

    /// <summary>A price whose square is still a number.</summary>
    private const double ExplodedPrice = 1e150;

    /// <summary>How many times its greatest size in the data an observed series may reach.</summary>
    private const double ExplodedRatio = 1e9;

    private readonly double[] limits;
    private readonly bool[] isLost;

    public Survivors(Subject subject, int group, int paths)
    {
        double LimitOf(int series) => ExplodedRatio * subject.Data(group, series).Where(double.IsFinite).Select(Math.Abs).Append(1).Max();
        limits = subject.Model.Parts.IsMarket ? [ExplodedReturn, ExplodedPrice] : [.. Enumerable.Range(0, subject.InData).Select(LimitOf)];
        isLost = new bool[paths];
    }

    public ReadOnlySpan<bool> IsLost => isLost;

    public int Lost => IsLost.Count(true);

    public static IEnumerable<Warning> Warn(long lost, long paths) => lost == 0
        ? []
        : [new("lost-paths", $"{lost} of {paths} paths ({100.0 * lost / paths:G3}%) exploded or gave no number, and are left out from that step on. "
            + (lost < paths ? "The rest understate the spread. " : "None is left, so the later steps are empty. ")
            + "Shorten the span, or bound the parameters to where the model is stable. If they are drawn, try 'parameters' at fixed.")];

    public void Reset() => Array.Clear(isLost);

    public void Check(SeriesMatrix values)
    {
        for (var series = 0; series < limits.Length; series++)
        {
            var (limit, lanes) = (limits[series], isLost);
            var row = values[series];
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] |= !(Math.Abs(row[lane]) <= limit);
            }
        }
    }
}
