namespace Ham.Estimators.Bayes;

/// <summary>A number bent to stay within bounds, and the derivatives of that map by the number and by the width of the bends.</summary>
/// <param name="LogSlopeBy">The derivatives of the log of <paramref name="Slope"/>.</param>
internal readonly record struct Bent(double Value, double Slope, double ByWidth, (double Number, double Width) LogSlopeBy);

/// <summary>Takes the whole line to between two bounds. It changes nothing but within some widths of a bound, where it bends smoothly.</summary>
internal readonly record struct SoftBounds(double Lower, double Upper)
{
    /// <summary>This many widths from a bound, the bend is lost in rounding.</summary>
    private const double Far = 37;

    /// <summary>An infinite distance stands as this one, whose exponential is still a number.</summary>
    private const double Endless = 700;

    /// <summary>A value on a bound, or beyond it, is taken as this many widths inside.</summary>
    private const double Nearest = 1e-12;

    public bool IsFar(double number, double width) => number - Lower > Far * width && Upper - number > Far * width;

    public Bent Bend(double number, double width)
    {
        // The formula keeps its digits at the lower bound, so the upper half is its mirror image.
        if (Upper - number < number - Lower)
        {
            var mirrored = new SoftBounds(-Upper, -Lower).Bend(-number, width);
            return new(-mirrored.Value, mirrored.Slope, -mirrored.ByWidth, (-mirrored.LogSlopeBy.Number, mirrored.LogSlopeBy.Width));
        }

        var (above, beyond) = ((number - Lower) / width, Math.Max(-Endless, (number - Upper) / width));
        var (a, b) = (Sigmoids.Logistic(above), Sigmoids.Logistic(beyond));
        var rise = Sigmoids.SoftPlus(above) - Sigmoids.SoftPlus(beyond);
        var logSlopeByWidth = ((beyond * b * (1 - b)) - (above * a * (1 - a))) / (width * (a - b));
        return new(Lower + (width * rise), a - b, rise - (above * a) + (beyond * b), ((1 - a - b) / width, logSlopeByWidth));
    }

    /// <summary>The number that <see cref="Bend"/> takes to <paramref name="value"/>.</summary>
    public double Straighten(double value, double width)
    {
        double Push(double distance) => width * Math.Log(1 - Math.Exp(-Math.Max(distance / width, Nearest)));
        return Math.Clamp(value, Lower, Upper) + Push(value - Lower) - Push(Upper - value);
    }
}

internal static class Sigmoids
{
    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    public static double SoftPlus(double x) => Math.Max(x, 0) + MathNet.Numerics.SpecialFunctions.Log1p(Math.Exp(-Math.Abs(x)));
}
