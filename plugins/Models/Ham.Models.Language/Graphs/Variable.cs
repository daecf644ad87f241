namespace Ham.Models.Language;

internal enum VariableKind
{
    // The data.
    Price,
    Return,
    Trend,
    Fundamental,
    Dividend,
    Series,

    /// <summary>A series that a system explains. A missing cell holds the nearest known value.</summary>
    Observed,

    /// <summary>1 where the observed series of the same name has its cell, and otherwise 0.</summary>
    Presence,

    /// <summary>The line that detrending took out of the log price.</summary>
    RemovedTrend,

    /// <summary>A name whose past is kept: one with an initial value, or a hidden one.</summary>
    State,

    NormalShock,
    UniformShock,

    /// <summary>A stand-in: a function's argument, an unknown, a mask or a weight.</summary>
    Placeholder,
}

/// <summary>Something that has a value in each period. Two variables of one name are still two.</summary>
internal sealed class Variable(string name, VariableKind kind)
{
    public string Name => name;

    public VariableKind Kind => kind;

    /// <summary>The index for each of whose elements it has a value; null if it has one value a period.</summary>
    public Axis? Axis { get; init; }

    /// <summary>For a series that is no column of the data, the moving sum of columns that it is.</summary>
    public MovingSum? Sum { get; init; }

    /// <summary>For a state, whether its derivatives come to rest when it does, so that a <see cref="SettlingPass"/> may run it.</summary>
    public bool Settles { get; init; }

    public bool IsData => kind <= VariableKind.RemovedTrend;

    public bool IsShock => kind is VariableKind.NormalShock or VariableKind.UniformShock;

    /// <summary>This period's value: a state's always, and that of data with a law in a simulation.</summary>
    public Node? Now { get; set; }

    /// <summary>The value before the first row, worked out at the first row. For data, it holds in simulations only.</summary>
    public Node? Initial { get; set; }

    public override string ToString() => name;
}
