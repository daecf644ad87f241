namespace Ham.Models.Language;

/// <summary>One operation of a <see cref="Language.Graph"/>. It never changes, and equal operations are one node.</summary>
/// <param name="index">A variable's lag, or the number of a parameter, slot or register.</param>
internal sealed class Node(Graph graph, Op op, Node[] inputs, double value, Variable? variable, int index, Place place)
{
    public Graph Graph => graph;

    public Op Op => op;

    public Node[] Inputs { get; } = inputs;

    public double Value => value;

    public Variable? Variable => variable;

    public int Index => index;

    public int Lag => index;

    /// <summary>Where the file first asked for it.</summary>
    public Place Place => place;

    /// <summary>Whether it can differ between periods.</summary>
    public bool IsSeries { get; } = op switch
    {
        Op.Variable or Op.Slot or Op.Keep => true,
        Op.Mean or Op.First => false,
        _ => Array.Exists(inputs, input => input.IsSeries),
    };

    /// <summary>The index for each of whose elements it has a value; null if it is one number a period.</summary>
    public Axis? Axis { get; } = op switch
    {
        Op.Variable or Op.Keep or Op.Element or Op.Pack or Op.Scatter => variable!.Axis,
        Op.Gather => inputs[1].Axis,
        _ => variable is null ? Array.Find(inputs, input => input.Axis is not null)?.Axis : null,
    };

    /// <summary>The axis that computing it runs over: its own, or the one that it sums.</summary>
    public Axis? WorksOver => IsReduction ? variable!.Axis : Axis;

    public bool IsReduction => op is >= Op.Total and <= Op.Quantile;

    /// <summary>Whether it needs other elements than its own.</summary>
    public bool CrossesElements => op is >= Op.Pack and <= Op.Quantile;

    /// <summary>Whether it is one number that is taken from the rows.</summary>
    public bool IsAggregate => op is Op.Mean or Op.First;

    public bool IsChoice => op is Op.IfLess or Op.IfLessOrEqual or Op.IfEqual;

    /// <summary>Whether it reads a state, at any lag.</summary>
    public bool IsState => op == Op.Variable && variable!.Kind == VariableKind.State;

    public bool Is(double constant) => op == Op.Constant && value == constant;

    public Node Apply(Op function) => graph.Make(function, this);

    public static Node operator +(Node a, Node b) => a.Graph.Make(Op.Add, a, b);

    public static Node operator -(Node a, Node b) => a.Graph.Make(Op.Subtract, a, b);

    public static Node operator *(Node a, Node b) => a.Graph.Make(Op.Multiply, a, b);

    public static Node operator /(Node a, Node b) => a.Graph.Make(Op.Divide, a, b);

    public static Node operator -(Node a) => a.Apply(Op.Negate);

    public static Node operator +(Node a, double b) => a + a.Graph.Constant(b);

    public static Node operator -(Node a, double b) => a - a.Graph.Constant(b);

    public static Node operator /(Node a, double b) => a / a.Graph.Constant(b);

    public static Node operator +(double a, Node b) => b.Graph.Constant(a) + b;

    public static Node operator -(double a, Node b) => b.Graph.Constant(a) - b;

    public static Node operator *(double a, Node b) => b.Graph.Constant(a) * b;

    public static Node operator /(double a, Node b) => b.Graph.Constant(a) / b;
}
