namespace Ham.Reporting;

/// <summary>A figure, with how it is to be drawn.</summary>
internal sealed record Chart(Figure Figure)
{
    /// <summary>Small multiples, each under its title, which are drawn in the figure's place and share its legend.</summary>
    public IReadOnlyList<Figure> Panels { get; init; } = [];

    /// <summary>Whether what its axis calls dates are the numbers of periods.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>Whether its bands are shares that lie on one another, and no intervals.</summary>
    public bool IsStacked { get; init; }

    public static implicit operator Chart(Figure figure) => new(figure);
}

/// <summary>The room for a figure, in pixels. Its lettering has one size in all of them.</summary>
/// <param name="Height">That of a single plot.</param>
/// <param name="MostColumns">How many small multiples stand side by side.</param>
internal sealed record FigureFrame(int Width, int Height, int MostColumns)
{
    public static FigureFrame Screen { get; } = new(640, 310, 4);

    /// <summary>The text of LaTeX's article class.</summary>
    public static FigureFrame Article { get; } = new(458, 270, 3);

    /// <summary>A phone, or half of a printed page.</summary>
    public static FigureFrame Narrow { get; } = new(340, 260, 2);

    public bool IsNarrow => this == Narrow;
}
