namespace Ham.Diagnostics.Dynamics;

/// <summary>The values through which one parameter goes.</summary>
internal sealed record Axis(int Parameter, string Name, double Lower, double Upper, double Marked)
{
    /// <summary>A marked value in this first share of the range would be lost on a linear scale.</summary>
    private const double CrowdedShare = 0.02;

    /// <summary>Toward an infinite bound, an axis ends this many times the marked value's size from it.</summary>
    private const double OpenReach = 3;

    public bool IsLog => Lower > 0 && Marked >= Lower && Marked < CrowdedShare * Upper;

    public static Axis Of(Family family, int index)
    {
        var (declared, value) = (family.Parameters[index], family.Theta[index]);
        var parameter = declared.Within(value, OpenReach * (value == 0 ? declared.Unit : Math.Abs(value)));
        return new Axis(index, parameter.Name, Math.Min(parameter.Lower, value), Math.Max(parameter.Upper, value), value);
    }

    public double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(index => At(index / (count - 1.0)))];

    private double At(double share) =>
        IsLog ? new Parameter(Name, Lower, Upper).At(share) : Math.Min(Upper, Lower + (share * (Upper - Lower)));
}

/// <summary>What paths settle to along an axis.</summary>
/// <param name="Fates">At each value, the main path's fate, and then that of the opposite shock if it differs.</param>
internal sealed record Sweep(Axis Axis, double[] Values, Fate[][] Fates)
{
    private const int Columns = 211, TrialColumns = 9;

    private const int LongestStretch = 2048, TrialStretch = 512;

    private static readonly double[] NearFactors = [0.25, 0.5, 0.8, 1.25, 2, 4];

    public static Sweep Run(Family family, Axis axis, WorkContext context)
    {
        var values = axis.Grid(Columns);
        var fates = new Fate[Columns][];
        context.ForReported(Columns, column =>
        {
            var map = family.With(axis.Parameter, values[column]);
            var shock = Settling.MainShock(map);
            var main = Settling.Follow(map, shock, LongestStretch, context.Cancellation);
            var opposite = shock == 0 ? main : Settling.Follow(map, -shock, LongestStretch, context.Cancellation);
            fates[column] = opposite.IsLike(main) ? [main] : [main, opposite];
        });
        return new Sweep(axis, values, fates);
    }

    /// <summary>The sweep again over its first part, if the model explodes in all of the rest and that is over half.</summary>
    public Sweep Trimmed(Family family, WorkContext context)
    {
        var last = Array.FindLastIndex(Fates, fates => fates[0].Motion != Motion.Explosive);
        if (last < 0 || Axis.IsLog)
        {
            return this;
        }

        var used = Math.Max(Values[Math.Max(last, 1)], Axis.Marked) - Axis.Lower;
        return 2 * used < Axis.Upper - Axis.Lower ? Run(family, Axis with { Upper = Axis.Lower + (1.5 * used) }, context) : this;
    }

    /// <summary>
    /// The parameter along which the most kinds of motion show, and among equals the one that changes the motion near the point.
    /// Null if no parameter has any effect.
    /// </summary>
    public static Axis? Choose(Family family, WorkContext context)
    {
        var axes = family.Parameters.Select((_, index) => Axis.Of(family, index)).ToList();
        var scores = new (int Kinds, int NearChanges)[axes.Count];
        context.ForReported(axes.Count, index => scores[index] = Score(family, axes[index], context.Cancellation));
        return axes.Where(axis => scores[axis.Parameter].Kinds > 0).MaxBy(axis => scores[axis.Parameter]);
    }

    private static (int Kinds, int NearChanges) Score(Family family, Axis axis, CancellationToken cancellation)
    {
        Fate FateAt(double value)
        {
            var map = family.With(axis.Parameter, value);
            return Settling.Follow(map, Settling.MainShock(map), TrialStretch, cancellation);
        }

        var fates = Array.ConvertAll(axis.Grid(TrialColumns), FateAt);
        if (Array.TrueForAll(fates, fate => fate.IsLike(fates[0]) && !(Math.Abs(fate.Exponent - fates[0].Exponent) > Rest.Margin)))
        {
            return default;
        }

        var kinds = fates.Where(fate => fate.Motion != Motion.Undecided).DistinctBy(fate => (fate.Motion, fate.Period)).Count();
        var here = FateAt(axis.Marked).Motion;
        var near = NearFactors.Select(factor => FateAt(Math.Clamp(factor * axis.Marked, axis.Lower, axis.Upper)).Motion);
        return (Math.Max(1, kinds), near.Count(motion => motion != here && motion != Motion.Undecided));
    }
}
