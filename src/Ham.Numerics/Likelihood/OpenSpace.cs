using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Coordinates without bounds, in which a likelihood is nearer to a quadratic: the logit of each parameter's place within its bounds.</summary>
/// <param name="parameters">The parameters.</param>
public sealed class OpenSpace(IReadOnlyList<Parameter> parameters) : ICoordinates
{
    /// <summary>A point on a bound is taken this far in, as a share of the range.</summary>
    private const double Inset = 1e-4;

    /// <summary>The parameters' values at a point.</summary>
    public double[] ToValues(IReadOnlyList<double> point) => [.. parameters.Select((parameter, j) => parameter.At(Logistic(point[j])))];

    /// <summary>The point of some values.</summary>
    public double[] ToPoint(IReadOnlyList<double> values) =>
        [.. parameters.Select((parameter, j) => InnerShare(parameter, values[j])).Select(share => Math.Log(share / (1 - share)))];

    /// <summary>The derivative of a parameter's value by its coordinate.</summary>
    public double Slope(int parameter, double coordinate) =>
        parameters[parameter].SlopeAt(parameters[parameter].At(Logistic(coordinate))) * Logistic(coordinate) * Logistic(-coordinate);

    /// <summary>In an infinite range a share next to 0 or 1 is an ordinary value, of another size than the typical one.</summary>
    private static double InnerShare(Parameter parameter, double value)
    {
        var share = parameter.ShareOf(value);
        return !parameter.IsBounded && share is > 0 and < 1 ? share : Math.Clamp(share, Inset, 1 - Inset);
    }

    private static double Logistic(double x) => 1 / (1 + Math.Exp(-x));
}
