namespace Ham.Abstractions;

/// <summary>One entry of a table: a number, a text, or nothing.</summary>
public readonly record struct Cell
{
    /// <summary>A cell with nothing in it.</summary>
    public static Cell Empty => default;

    /// <summary>The number, if it holds one.</summary>
    public double? Number { get; private init; }

    /// <summary>The text, if it holds one.</summary>
    public string? Text { get; private init; }

    /// <summary>A number; NaN and the infinities make an empty cell.</summary>
    public static implicit operator Cell(double? number) => number is { } value && double.IsFinite(value) ? new() { Number = value } : default;

    /// <summary>A text, which every report shows literally.</summary>
    public static implicit operator Cell(string? text) => new() { Text = text };
}

/// <summary>A table. Reports stack the tables of one name that one plugin gave for different samples or fits.</summary>
/// <param name="Name">A short name for files and links.</param>
/// <param name="Title">The caption.</param>
/// <param name="Columns">The column headings.</param>
/// <param name="Rows">The rows, each with a cell for each column.</param>
public sealed record Table(string Name, string Title, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    /// <summary>What a reader needs in order to read it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
