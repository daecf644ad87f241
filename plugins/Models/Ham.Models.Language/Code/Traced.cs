namespace Ham.Models.Language;

/// <summary>
/// A vector that records what is done to it as nodes. Running one of <see cref="LaneMath"/>'s functions on it gives that function's graph,
/// so compiled models and hand-written kernels share one exponential and one logarithm.
/// </summary>
/// <param name="node">Null for a constant, which belongs to no graph until it meets a node.</param>
internal readonly struct Traced(Node? node, double constant) : ILanes<Traced>
{
    private readonly Node? node = node;
    private readonly double constant = constant;

    public static int Count => 1;

    public static Node Apply(Func<Traced, Traced> function, Node argument) => function(new Traced(argument, 0)).In(argument.Graph);

    public static implicit operator Traced(double value) => new(null, value);

    public static Traced operator +(Traced left, Traced right) => Make(Op.Add, left, right);

    public static Traced operator -(Traced left, Traced right) => Make(Op.Subtract, left, right);

    public static Traced operator *(Traced left, Traced right) => Make(Op.Multiply, left, right);

    public static Traced operator /(Traced left, Traced right) => Make(Op.Divide, left, right);

    public static Traced MultiplyAdd(Traced left, Traced right, Traced addend) => Make(Op.MultiplyAdd, left, right, addend);

    public static Traced Abs(Traced value) => Make(Op.Abs, value);

    public static Traced Sqrt(Traced value) => Make(Op.Sqrt, value);

    public static Traced IfLess(Traced left, Traced right, Traced then, Traced otherwise) => Make(Op.IfLess, left, right, then, otherwise);

    public static Traced And(Traced left, Traced right) => Make(Op.And, left, right);

    public static Traced Or(Traced left, Traced right) => Make(Op.Or, left, right);

    public static Traced CopySign(Traced value, Traced sign) => Or(Abs(value), And(sign, -0.0));

    public static Traced ShiftToExponent(Traced value) => Make(Op.ShiftToExponent, value);

    public static Traced ShiftFromExponent(Traced value) => Make(Op.ShiftFromExponent, value);

    public static Traced RunningSum(Traced value) => value;

    public static Traced Last(Traced value) => value;

    public static Traced Load(ref double source, nint offset) => throw OnlyArithmetic();

    public static void Store(Traced value, ref double destination, nint offset) => throw OnlyArithmetic();

    public static double Sum(Traced value) => throw OnlyArithmetic();

    private static NotSupportedException OnlyArithmetic() => new("Only a function from vectors to a vector can be traced.");

    private static Traced Make(Op op, params Traced[] inputs)
    {
        var graph = inputs.Select(input => input.node?.Graph).FirstOrDefault(graph => graph is not null);
        return graph is null
            ? Arithmetic.Apply(op, Array.ConvertAll(inputs, input => input.constant))
            : new Traced(graph.Make(op, Array.ConvertAll(inputs, input => input.In(graph))), 0);
    }

    private Node In(Graph graph) => node ?? graph.Constant(constant);
}
