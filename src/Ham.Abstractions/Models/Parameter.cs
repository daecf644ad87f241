namespace Ham.Abstractions;

/// <summary>A parameter and its bounds. One with a positive lower bound is searched on a log scale.</summary>
/// <param name="Name">The name used in studies and results.</param>
/// <param name="Lower">The least value, which may be minus infinity.</param>
/// <param name="Upper">The greatest value, which may be infinity.</param>
/// <param name="Description">What it means.</param>
public sealed record Parameter(string Name, double Lower, double Upper, string Description = "")
{
    /// <summary>A parameter that may take any value.</summary>
    public Parameter(string name)
        : this(name, double.NegativeInfinity, double.PositiveInfinity)
    {
    }

    /// <summary>
    /// A realistic value, for default instruments, first steps and <c>ham plugins check</c>. By default, the middle of the bounds.
    /// Where a bound is infinite it sets the scale of a search.
    /// </summary>
    public double Typical { get => Math.Clamp(typical ?? Middle, Lower, Upper); init => typical = value; }

    /// <summary>Marks the standard deviation of the noise r - R, which least squares takes from its residuals.</summary>
    public bool IsNoiseSd { get; init; }

    /// <summary>How an article prints it, in TeX's mathematics, such as <c>\phi_1</c>; null to derive that from the name. It is users' text.</summary>
    public string? Symbol { get; init; }

    /// <summary>Whether each group of a panel has a value of its own.</summary>
    public bool ByGroup { get; init; }

    /// <summary>The name that it was declared under: <c>level</c> for <c>level[IBM]</c>, and otherwise its own.</summary>
    public string Family { get => field ?? Name; init; }

    /// <summary>The group whose own it is; null for a common one.</summary>
    public string? Group { get; init; }

    /// <summary>Whether both bounds are finite.</summary>
    public bool IsBounded => double.IsFinite(Lower) && double.IsFinite(Upper);

    /// <summary>Whether the lower bound is below the upper, and any finite range between them is a number.</summary>
    public bool HasValidBounds => Lower < Upper && (!IsBounded || double.IsFinite(Upper - Lower));

    /// <summary>Whether the bounds or a stated typical value tell its size. If not, <see cref="Unit"/> is a guess.</summary>
    public bool HasKnownSize => IsBounded || (typical is not null && Typical != Origin);

    /// <summary>The size that stands in for an infinite range: how far the typical value is from the one finite bound, or from zero.</summary>
    public double Unit => Typical != Origin ? Math.Abs(Typical - Origin) : Math.Max(1, Math.Abs(Origin));

    /// <summary>The shares at which an infinite range is cut off: a trillion units away.</summary>
    private const double FarShare = 1e-12;

    private readonly double? typical;

    private double Origin => double.IsFinite(Lower) ? Lower : double.IsFinite(Upper) ? Upper : 0;

    private double Middle => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        (true, true) => Lower > 0 ? Math.Sqrt(Lower * Upper) : (Lower + Upper) / 2,
        _ when Lower < 0 && Upper > 0 => 0,
        (true, false) => Lower + Math.Max(1, Lower),
        _ => Upper - Math.Max(1, -Upper),
    };

    /// <summary>Whether <paramref name="value"/> is on a bound, to within the precision of a search.</summary>
    public bool IsAtBound(double value) =>
        Math.Min(value - Lower, Upper - value) <= 1e-5 * (IsBounded ? Scale(value) : Math.Max(Math.Abs(value), 1e-7 * Unit));

    /// <summary>
    /// The value that lies a <paramref name="share"/> of the way from the lower bound to the upper, on the scale of a search.
    /// It is always finite: toward an infinite bound it grows as the share's odds.
    /// </summary>
    public double At(double share) => !IsBounded ? AtOdds(share) : share switch
    {
        <= 0 => Lower,
        >= 1 => Upper,
        _ => Math.Min(Upper, Lower > 0 ? Lower * Math.Pow(Upper / Lower, share) : Lower + (share * (Upper - Lower))),
    };

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double ShareOf(double value) => IsBounded
        ? Math.Clamp(Lower > 0 ? Math.Log(Math.Max(value, Lower) / Lower) / Math.Log(Upper / Lower) : (value - Lower) / (Upper - Lower), 0, 1)
        : 1 / (1 + Math.Exp(-LogOdds(Math.Clamp(value, Lower, Upper))));

    /// <summary>The derivative of <see cref="At"/> where it gives <paramref name="value"/>.</summary>
    public double SlopeAt(double value)
    {
        if (IsBounded)
        {
            return Lower > 0 ? value * Math.Log(Upper / Lower) : Upper - Lower;
        }

        if (double.IsFinite(Lower) || double.IsFinite(Upper))
        {
            return Unit * Math.Pow(1 + (Math.Abs(value - Origin) / Unit), 2);
        }

        var cosh = Math.Cosh(LogOdds(value));
        return 2 * Unit * cosh * (1 + cosh);
    }

    /// <summary>The size against which a change in <paramref name="value"/> is small or large.</summary>
    public double Scale(double value) => Lower > 0 ? Math.Abs(value) : Math.Max(Math.Abs(value), 0.01 * (IsBounded ? Upper - Lower : Unit));

    /// <summary>The parameter with each infinite bound drawn in to <paramref name="reach"/> from <paramref name="value"/>.</summary>
    public Parameter Within(double value, double reach) => IsBounded ? this : this with
    {
        Lower = double.IsFinite(Lower) ? Lower : value - reach,
        Upper = double.IsFinite(Upper) ? Upper : value + reach,
    };

    private double AtOdds(double share)
    {
        var (below, above) = (Math.Clamp(share, 0, 1), Math.Clamp(1 - share, 0, 1));
        var (rise, fall) = (below / Math.Max(above, FarShare), above / Math.Max(below, FarShare));
        return double.IsFinite(Lower) ? Lower + (Unit * rise)
            : double.IsFinite(Upper) ? Upper - (Unit * fall)
            : Typical + (Unit * (rise - fall) / 2);
    }

    private double LogOdds(double value) =>
        double.IsFinite(Lower) ? Math.Log((value - Lower) / Unit)
        : double.IsFinite(Upper) ? -Math.Log((Upper - value) / Unit)
        : Math.Asinh((value - Typical) / Unit);
}
