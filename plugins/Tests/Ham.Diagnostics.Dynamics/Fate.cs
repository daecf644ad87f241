namespace Ham.Diagnostics.Dynamics;

internal enum Motion
{
    Undecided,
    Point,
    Cycle,
    QuasiPeriodic,
    Chaos,
    Explosive,
}

/// <summary>What one path settles to.</summary>
/// <param name="Values">What the map observes there: once round a cycle, or a run of periods.</param>
/// <param name="End">The last state.</param>
internal sealed record Fate(Motion Motion, double Exponent, double[] Values, double[] End)
{
    /// <summary>Values of two cycles that differ by less than this are the same.</summary>
    private const double SameValue = 1e-4;

    /// <summary>The periods for which it was followed.</summary>
    public int Periods { get; init; }

    /// <summary>Whether it was still moving outward at the end.</summary>
    public bool IsSpreading { get; init; }

    /// <summary>Whether it had not yet reached the steady state that it was closing in on.</summary>
    public bool IsClosingIn { get; init; }

    /// <summary>Whether a part of the state grew steadily while the price did not, so that the motion is the price's alone.</summary>
    public bool HasCounter { get; init; }

    /// <summary>How far off a point may be that was extrapolated, and not reached.</summary>
    public double Error { get; init; }

    /// <summary>Whether it ended in NaN, and not in huge numbers.</summary>
    public bool IsUndefined { get; init; }

    /// <summary>Whether it kept landing on a steady state or a cycle that repels, where only rounding holds it.</summary>
    public bool IsHeld => Motion == Motion.Undecided && Values.Length == 0;

    public int? Period => Motion is Motion.Point or Motion.Cycle ? Values.Length : null;

    public string? Name => Motion switch
    {
        Motion.Point => "point",
        Motion.Cycle => "cycle",
        Motion.QuasiPeriodic => "quasi-periodic",
        Motion.Chaos => "chaos",
        Motion.Explosive => "explosive",
        _ => null,
    };

    /// <summary>Two irregular motions count as one unless their ranges lie apart.</summary>
    public bool IsLike(Fate other)
    {
        if (Motion != other.Motion || Period != other.Period)
        {
            return false;
        }

        if (Period is not null)
        {
            return Math.Abs(Values.Min() - other.Values.Min()) < SameValue + Error + other.Error;
        }

        return Values.Length == 0 || (Values.Min() <= other.Values.Max() + SameValue && other.Values.Min() <= Values.Max() + SameValue);
    }
}
