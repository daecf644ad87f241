namespace Ham.Diagnostics.Dynamics;

/// <summary>A state that holds a counter, as learning with a falling gain needs, never repeats. Its path is judged by the price alone.</summary>
internal static class CounterMotion
{
    /// <summary>A counter's range doubles with the stretch. That of a part which grows as a root of time rises by 1.41.</summary>
    private const double LeastGrowth = 1.3;

    /// <summary>By the last stretch, a counter's range is at least this many times the price's.</summary>
    private const double LeastLead = 10;

    private const int LongestCycle = 64;

    public static bool IsPresent(Stretch earlier, Stretch last)
    {
        var isPriceBounded = last.ValueWidth < Settling.Repeated || last.ValueWidth < earlier.ValueWidth / Settling.Shrinking;
        return isPriceBounded && last.Width > LeastGrowth * earlier.Width && last.Width > Math.Max(1, LeastLead * last.ValueWidth);
    }

    /// <param name="undecided">The path's fate, with its last values.</param>
    public static Fate Name(Fate undecided, Orbit orbit, Stretch earlier, Stretch last, bool isSensitive)
    {
        // The counter's own exponent is 0, which would hide a negative one.
        var fate = undecided with { HasCounter = true, Exponent = double.NaN };
        var values = fate.Values;
        if (Period(values) is { } period)
        {
            return fate with { Motion = period == 1 ? Motion.Point : Motion.Cycle, Values = values[^period..] };
        }

        var isOneWay = values.Zip(values.Skip(1), (now, next) => next.CompareTo(now)).Where(sign => sign != 0).Distinct().Count() == 1;
        if (isOneWay)
        {
            return Limit(orbit.Milestones) is var (limit, error) ? AtPoint(fate, limit, error) : fate with { IsSpreading = true };
        }

        if (isSensitive)
        {
            return fate with { Motion = Motion.Chaos, Exponent = last.Exponent };
        }

        var isDamped = last.ValueWidth < Settling.Shrinking * earlier.ValueWidth;
        return isDamped ? AtPoint(fate, values.Average(), last.ValueWidth) : fate;
    }

    private static int? Period(double[] values)
    {
        bool Repeats(int period) => values.Zip(values.Skip(period), (now, later) => Math.Abs(later - now)).All(gap => gap < Settling.Repeated);
        return Enumerable.Range(1, Math.Min(LongestCycle, values.Length / 2)).Where(Repeats).Select(period => (int?)period).FirstOrDefault();
    }

    /// <summary>
    /// A gap that closes as a power of time closes geometrically over doublings, so Aitken's extrapolation gives its end.
    /// Null where the steps do not shrink.
    /// </summary>
    private static (double Value, double Error)? Limit(List<double> milestones)
    {
        double? Aitken(int end)
        {
            var (before, step) = (milestones[end - 1] - milestones[end - 2], milestones[end] - milestones[end - 1]);
            var ratio = step / before;
            return ratio is >= 0 and < 1 - Settling.SteadyWidth ? milestones[end] + (step * ratio / (1 - ratio)) : null;
        }

        return (Aitken(milestones.Count - 2), Aitken(milestones.Count - 1)) is ({ } earlier, { } later)
            ? (later, 2 * Math.Abs(later - earlier))
            : null;
    }

    private static Fate AtPoint(Fate fate, double value, double error) =>
        fate with { Motion = Motion.Point, Values = [Math.Abs(value) <= error ? 0 : value], Error = error };
}
