using System.Text.Json.Serialization;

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

/// <summary>What a column of a table holds.</summary>
public enum ColumnKind
{
    /// <summary>Numbers or text.</summary>
    Plain,

    /// <summary>P-values, of which the smallest are printed as "&lt;0.001".</summary>
    PValue,

    /// <summary>Numbers quoted from a publication, which gain no digit.</summary>
    Quoted,

    /// <summary>Verdicts, of which any but "yes" is stressed.</summary>
    Verdict,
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

    /// <summary>By heading, the columns that reports set in a way of their own. Without it, headings that end in "p-value" hold p-values.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, ColumnKind>? Kinds { get; init; }

    /// <summary>The table with the columns under these headings marked as of one kind.</summary>
    public Table With(ColumnKind kind, params IEnumerable<string> headings)
    {
        var kinds = Kinds?.ToDictionary() ?? [];
        foreach (var heading in headings)
        {
            kinds[heading] = kind;
        }

        return this with { Kinds = kinds };
    }

    /// <summary>What the column at this index holds.</summary>
    public ColumnKind KindOf(int column) => Kinds is null && Columns[column].EndsWith("p-value", StringComparison.Ordinal)
        ? ColumnKind.PValue
        : Kinds?.GetValueOrDefault(Columns[column]) ?? ColumnKind.Plain;
}
