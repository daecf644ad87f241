namespace Ham.Diagnostics.Dynamics;

/// <summary>Follows a path in stretches of doubling length, until it repeats, explodes or has had its time.</summary>
internal static class Settling
{
    /// <summary>The shock to the log price that moves a path off a start where the price is at rest.</summary>
    public const double FirstShock = 0.01;

    private const int FirstStretch = 128, LongestCycle = 1024;

    /// <summary>Irregular motion is recorded for one part in this many of the last stretch.</summary>
    private const int ShareRecorded = 14;

    /// <summary>A state that comes back this near has repeated.</summary>
    public const double Repeated = 1e-11;

    /// <summary>A slow, alternating approach to a cycle repeats first at a multiple of its period. A return this near gives it away.</summary>
    private const double NearlyRepeated = 1e-5;

    /// <summary>Over n periods, regular motion shows an exponent of about the log of its uneven stretching over n. This bounds that log.</summary>
    private const double UnevenStretching = 12;

    /// <summary>A range that changes by less than this share from one stretch to the next has settled.</summary>
    public const double SteadyWidth = 0.02;

    /// <summary>A range that falls by this factor in a stretch is shrinking. A cubic pull, the usual weakest, gives 0.71.</summary>
    public const double Shrinking = 0.9;

    /// <summary>A path that closes in on a point is within this many of its ranges of it.</summary>
    private const double WidthsAway = 10;

    private const int MostNudges = 2;

    private const double NudgeSize = 1e-6;

    /// <summary>The shock of the main path: none if the model's own start already moves the price.</summary>
    public static double MainShock(Map map)
    {
        map.Advance(map.Start, new double[map.Size]);
        return Math.Abs(map.LastReturn) < Repeated || IsAtRest(map) ? FirstShock : 0;
    }

    /// <param name="longest">The length of the last stretch, which is about half of the whole path.</param>
    public static Fate Follow(Map map, double shock, int longest, CancellationToken cancellation)
    {
        var orbit = new Orbit(map, map.Shocked(shock), cancellation);
        var earlier = orbit.Run(FirstStretch);
        var nudges = 0;
        for (var length = FirstStretch; ; length *= 2)
        {
            var last = orbit.Run(length);
            var period = FindPeriod(orbit, Math.Min(length, LongestCycle), Repeated);
            if (orbit.HasExploded)
            {
                return Exploded(orbit);
            }

            if (period is not null)
            {
                var cycle = OnCycle(map, orbit, period.Value);
                if (cycle.Exponent <= Rest.Margin)
                {
                    return cycle;
                }

                // Only rounding or symmetry holds a path on a cycle that repels.
                if (nudges++ == MostNudges)
                {
                    return cycle with { Motion = Motion.Undecided, Exponent = double.NaN, Values = [] };
                }

                orbit.Nudge(NudgeSize);
            }
            else if (length >= longest)
            {
                return Unrepeated(map, orbit, earlier, last, length);
            }

            earlier = last;
        }
    }

    private static bool IsAtRest(Map map)
    {
        var next = new double[map.Size];
        map.Advance(map.Start, next);
        return Map.Distance(map.Start, next) < Repeated;
    }

    private static Fate Exploded(Orbit orbit) =>
        new(Motion.Explosive, double.NaN, [], orbit.State) { Periods = orbit.Periods, IsUndefined = double.IsNaN(orbit.Value) };

    private static int? FindPeriod(Orbit orbit, int longest, double tolerance)
    {
        double[] first = [.. orbit.State];
        var distances = new List<double>();
        while (distances.Count < longest && !orbit.HasExploded)
        {
            orbit.Advance();
            distances.Add(Map.Distance(first, orbit.State));
            if (distances[^1] < tolerance)
            {
                return 1 + distances.FindIndex(distance => distance < Math.Max(tolerance, NearlyRepeated));
            }
        }

        return null;
    }

    private static Fate OnCycle(Map map, Orbit orbit, int period)
    {
        if (period == 1 && SteadyStates.Near(map, [.. orbit.State]) is { HasKink: false } rest)
        {
            return new Fate(Motion.Point, Math.Log(rest.Modulus), [rest.Value], rest.State) { Periods = orbit.Periods };
        }

        // The cycle is taken first, since a path may slip off one that repels.
        var values = Record(orbit, period);
        var exponent = orbit.Run(period * Math.Max(2, LongestCycle / period)).Exponent;
        var motion = period == 1 ? Motion.Point : Motion.Cycle;
        return new Fate(motion, orbit.HasVanished ? double.NegativeInfinity : exponent, values, [.. orbit.State]) { Periods = orbit.Periods };
    }

    private static Fate Unrepeated(Map map, Orbit orbit, Stretch earlier, Stretch last, int length)
    {
        var isNearlyPeriodic = FindPeriod(orbit, 64, NearlyRepeated * last.Width) is not null;
        var values = Record(orbit, length / ShareRecorded);
        if (orbit.HasExploded)
        {
            return Exploded(orbit);
        }

        var widening = last.Width / earlier.Width;
        var fate = new Fate(Motion.Undecided, last.Exponent, values, orbit.State) { Periods = orbit.Periods };
        if (CounterMotion.IsPresent(earlier, last))
        {
            return CounterMotion.Name(fate, orbit, earlier, last, IsSensitive(earlier, last, length));
        }

        if (widening < Shrinking && SteadyStates.Near(map, orbit.State) is { IsStable: not false } rest
            && Map.Distance(rest.State, orbit.State) < WidthsAway * last.Width)
        {
            var exponent = rest.HasKink ? last.Exponent : Math.Log(rest.Modulus);
            return fate with { Motion = Motion.Point, Exponent = exponent, Values = [rest.Value], End = rest.State, IsClosingIn = true };
        }

        // A path that only moves outward stretches a disturbance about as much as it stretches its own range.
        if (IsSensitive(earlier, last, length) && widening is > 0.5 and < 2)
        {
            return fate with { Motion = Motion.Chaos };
        }

        var isSteady = Math.Abs(widening - 1) < SteadyWidth;
        return isSteady && Math.Abs(last.Exponent) < UnevenStretching / length && !isNearlyPeriodic
            ? fate with { Motion = Motion.QuasiPeriodic }
            : fate with { IsSpreading = widening > 1 / Shrinking };
    }

    private static bool IsSensitive(Stretch earlier, Stretch last, int length) =>
        Math.Min(earlier.Exponent, last.Exponent) > 2 * UnevenStretching / length;

    private static double[] Record(Orbit orbit, int periods)
    {
        var values = new double[periods];
        for (var t = 0; t < periods; t++)
        {
            orbit.Advance();
            values[t] = SteadyStates.WithoutRounding(orbit.Value);
        }

        return values;
    }
}
