using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Coordinates in which a unit step means much the same for every parameter:
/// the log of a positive parameter, and sixths of the range of any other.
/// </summary>
internal sealed class SearchSpace
{
    private const double LinearExtent = 6;
    private readonly Parameter[] parameters;

    public SearchSpace(IReadOnlyList<Parameter> parameters)
    {
        this.parameters = [.. parameters];
        Extent = Array.ConvertAll(this.parameters, p => p.Lower > 0 ? Math.Log(p.Upper / p.Lower) : LinearExtent);
    }

    /// <summary>Coordinate j runs from 0 to this.</summary>
    public double[] Extent { get; }

    public double ToCoordinate(int j, double value)
    {
        var p = parameters[j];
        value = Math.Clamp(value, p.Lower, p.Upper);
        return p.Lower > 0 ? Math.Log(value / p.Lower) : LinearExtent * (value - p.Lower) / (p.Upper - p.Lower);
    }

    public double ToValue(int j, double coordinate)
    {
        var p = parameters[j];
        return coordinate <= 0 ? p.Lower
            : coordinate >= Extent[j] ? p.Upper
            : Math.Min(p.Upper, p.Lower > 0 ? p.Lower * Math.Exp(coordinate) : p.Lower + (coordinate / LinearExtent * (p.Upper - p.Lower)));
    }

    /// <summary>The derivative of the value with respect to the coordinate.</summary>
    public double Slope(int j, double value) => parameters[j].Lower > 0 ? value : (parameters[j].Upper - parameters[j].Lower) / LinearExtent;

    public double Distance(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double largest = 0;
        for (var j = 0; j < parameters.Length; j++)
        {
            largest = Math.Max(largest, Math.Abs(ToCoordinate(j, first[j]) - ToCoordinate(j, second[j])));
        }

        return largest;
    }
}
