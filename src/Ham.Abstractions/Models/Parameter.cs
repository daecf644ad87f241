namespace Ham.Abstractions;

/// <summary>A parameter and its bounds. One with a positive lower bound is searched on a log scale.</summary>
/// <param name="Name">The name used in studies and results.</param>
/// <param name="Lower">The least value.</param>
/// <param name="Upper">The greatest value.</param>
/// <param name="Description">What it means.</param>
public sealed record Parameter(string Name, double Lower, double Upper, string Description = "")
{
    /// <summary>A realistic value, for default instruments, first steps and <c>ham plugins check</c>. By default, the middle of the bounds.</summary>
    public double Typical { get => Math.Clamp(typical ?? (Lower > 0 ? Math.Sqrt(Lower * Upper) : (Lower + Upper) / 2), Lower, Upper); init => typical = value; }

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

    private readonly double? typical;

    /// <summary>Whether <paramref name="value"/> is on a bound, to within the precision of a search.</summary>
    public bool IsAtBound(double value) => Math.Min(value - Lower, Upper - value) <= 1e-5 * Scale(value);

    /// <summary>The value that lies a <paramref name="share"/> of the way from the lower bound to the upper, on the scale of a search.</summary>
    public double At(double share) => share switch
    {
        <= 0 => Lower,
        >= 1 => Upper,
        _ => Math.Min(Upper, Lower > 0 ? Lower * Math.Pow(Upper / Lower, share) : Lower + (share * (Upper - Lower))),
    };

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double ShareOf(double value) =>
        Math.Clamp(Lower > 0 ? Math.Log(Math.Max(value, Lower) / Lower) / Math.Log(Upper / Lower) : (value - Lower) / (Upper - Lower), 0, 1);

    /// <summary>The derivative of <see cref="At"/> where it gives <paramref name="value"/>.</summary>
    public double SlopeAt(double value) => Lower > 0 ? value * Math.Log(Upper / Lower) : Upper - Lower;

    /// <summary>The size against which a change in <paramref name="value"/> is small or large.</summary>
    public double Scale(double value) => Lower > 0 ? Math.Abs(value) : Math.Max(Math.Abs(value), 0.01 * (Upper - Lower));
}
