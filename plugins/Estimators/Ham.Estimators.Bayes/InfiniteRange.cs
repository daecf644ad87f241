namespace Ham.Estimators.Bayes;

/// <summary>
/// What stands in for the logit where a bound is infinite: on a half line the log of the distance from its end, and on the whole line
/// an inverse sinh so wide that a regression's posterior stays straight in it.
/// </summary>
internal sealed class InfiniteRange(Parameter support)
{
    /// <summary>The last logit toward an infinite bound: over 1e13 units away.</summary>
    public const double Farthest = 30;

    /// <summary>The whole line is nearly linear over this many units.</summary>
    private const double LinearUnits = 100;

    private const double NearZero = 0.05;

    /// <summary>1 above a lower bound, -1 below an upper one, and 0 with neither.</summary>
    private readonly int side = double.IsFinite(support.Lower) ? 1 : double.IsFinite(support.Upper) ? -1 : 0;

    private readonly double unit = support.Unit;

    private double End => side > 0 ? support.Lower : support.Upper;

    /// <summary>The value at a logit, its derivative, and the derivative of the log of that.</summary>
    public (double Value, double Slope, double Bend) At(double logit)
    {
        if (side != 0)
        {
            var distance = unit * Math.Exp(side * logit);
            return (End + (side * distance), distance, side);
        }

        // The library's is slow, and most posteriors lie where four terms of the series give every digit.
        var square = logit * logit;
        var sinh = Math.Abs(logit) < NearZero ? logit + (logit * square * ((1.0 / 6) + (square * ((1.0 / 120) + (square * (1.0 / 5040))))))
            : Math.Sinh(logit);
        var cosh = Math.Sqrt(1 + (sinh * sinh));
        return (LinearUnits * unit * sinh, LinearUnits * unit * cosh, sinh / cosh);
    }

    /// <summary>It is infinite on the finite bound, and beyond it.</summary>
    public double LogitOf(double value) =>
        side == 0 ? Math.Asinh(value / (LinearUnits * unit)) : side * Math.Log(Math.Max(0, side * (value - End)) / unit);
}
