namespace Ham.Numerics;

/// <summary>A map between parameters' values and points without bounds.</summary>
public interface ICoordinates
{
    /// <summary>The parameters' values at a point.</summary>
    double[] ToValues(IReadOnlyList<double> point);

    /// <summary>The point of some values.</summary>
    double[] ToPoint(IReadOnlyList<double> values);
}
