using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Coordinates in which a unit step means much the same for every parameter: the log of a positive parameter, and sixths of a finite range.
/// One with no bound stays linear, which keeps a regression's valley straight, and its <see cref="Stride"/> grows with its size instead.
/// </summary>
internal sealed class SearchSpace
{
    private const double LinearExtent = 6;

    /// <summary>A half line is in logs down to this share of its unit, and linear below, so that its bound can be reached.</summary>
    private const double Knee = 1e-3;

    private readonly Parameter[] parameters;
    private readonly Shape[] shapes;

    /// <summary>For an infinite range, the change in value for a unit of the coordinate at zero. It is negative from an upper bound.</summary>
    private readonly double[] units;

    public SearchSpace(IReadOnlyList<Parameter> parameters)
    {
        this.parameters = [.. parameters];
        shapes = Array.ConvertAll(this.parameters, ShapeOf);
        units = [.. parameters.Select((p, j) => shapes[j] == Shape.HalfLine ? (double.IsFinite(p.Lower) ? Knee : -Knee) * p.Unit : p.Unit)];
        Floor = Array.ConvertAll(shapes, shape => shape == Shape.Line ? double.NegativeInfinity : 0);
        Extent = Array.ConvertAll(this.parameters, p => !p.IsBounded ? double.PositiveInfinity : p.Lower > 0 ? Math.Log(p.Upper / p.Lower) : LinearExtent);
        IsBounded = Array.TrueForAll(this.parameters, p => p.IsBounded);
    }

    private enum Shape
    {
        Log,
        Range,
        HalfLine,
        Line,
    }

    /// <summary>Coordinate j runs from this to its <see cref="Extent"/>.</summary>
    public double[] Floor { get; }

    public double[] Extent { get; }

    public bool IsBounded { get; }

    public double ToCoordinate(int j, double value)
    {
        var p = parameters[j];
        value = Math.Clamp(value, p.Lower, p.Upper);
        return shapes[j] switch
        {
            Shape.Log => Math.Log(value / p.Lower),
            Shape.Range => LinearExtent * (value - p.Lower) / (p.Upper - p.Lower),
            Shape.HalfLine => Math.Asinh((value - End(j)) / units[j]),
            _ => value / units[j],
        };
    }

    public double ToValue(int j, double coordinate)
    {
        var p = parameters[j];
        return shapes[j] switch
        {
            Shape.Line => coordinate * units[j],
            Shape.HalfLine => End(j) + (units[j] * Math.Sinh(Math.Max(0, coordinate))),
            _ when coordinate <= 0 => p.Lower,
            _ when coordinate >= Extent[j] => p.Upper,
            Shape.Log => Math.Min(p.Upper, p.Lower * Math.Exp(coordinate)),
            _ => Math.Min(p.Upper, p.Lower + (coordinate / LinearExtent * (p.Upper - p.Lower))),
        };
    }

    /// <summary>The derivative of the value with respect to the coordinate.</summary>
    public double Slope(int j, double value) => shapes[j] switch
    {
        Shape.Log => value,
        Shape.Range => (parameters[j].Upper - parameters[j].Lower) / LinearExtent,
        Shape.HalfLine => Math.CopySign(double.Hypot(units[j], value - End(j)), units[j]),
        _ => units[j],
    };

    /// <summary>The move from a coordinate that counts as a unit step.</summary>
    public double Stride(int j, double coordinate) => shapes[j] == Shape.Line ? Math.Max(1, Math.Abs(coordinate)) : 1;

    public double Distance(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double largest = 0;
        for (var j = 0; j < parameters.Length; j++)
        {
            var (from, to) = (ToCoordinate(j, first[j]), ToCoordinate(j, second[j]));
            largest = Math.Max(largest, Math.Abs(from - to) / Math.Max(Stride(j, from), Stride(j, to)));
        }

        return largest;
    }

    private static Shape ShapeOf(Parameter p) =>
        p.Lower > 0 ? Shape.Log
        : p.IsBounded ? Shape.Range
        : double.IsFinite(p.Lower) || double.IsFinite(p.Upper) ? Shape.HalfLine
        : Shape.Line;

    private double End(int j) => units[j] > 0 ? parameters[j].Lower : parameters[j].Upper;
}
