namespace Ham.Abstractions;

/// <summary>The series that a model makes from the data alone, by name, so that the data and a simulation can be measured alike.</summary>
public interface IDefinedSeries
{
    /// <summary>For each observed series, its equation's left side, or its own name where that side holds a parameter.</summary>
    IReadOnlyList<string> LeftSides { get; }

    /// <summary>The model's own statistics, each with the series that it is the mean of.</summary>
    IReadOnlyList<(string Name, string Series)> Statistics { get; }

    /// <summary>A series in each row of one group; NaN where it lacks a cell or a lag.</summary>
    /// <exception cref="HamException">The model has no such series, or it is not made from the data alone.</exception>
    double[] Read(string name, Sample rows);

    /// <summary>As <see cref="ModelParts.Paths"/>, with these series in place of the observed ones. A market's return is <c>r</c>.</summary>
    IPathSimulator CreatePaths(IReadOnlyList<string> names, Sample rows);
}
