namespace Ham.Models.Language;

/// <summary>One entry of a state space's matrices, and the node that gives it.</summary>
internal sealed record MatrixEntry(Func<StateSpaceRow, double[]> Vector, int Place, Node Value);

/// <summary>
/// A linear Gaussian model as matrices of nodes. The state holds what the next period will lag, and any other random value
/// that an error or an output reads. The caller holds the graph's lock; once built, any number of threads may use it.
/// </summary>
internal sealed class StateSpacePlan
{
    private readonly LinearGaussian model;
    private readonly Graph graph;
    private readonly List<Node> carried;
    private readonly Affine inState;

    private StateSpacePlan(LinearGaussian model)
    {
        (this.model, graph, carried) = (model, model.Equations.Graph, [.. model.Carried]);
        inState = new Affine(IsElement);
        var outputs = ShownOutputs();
        var (measurements, observed) = (model.Measurements, model.Equations.Observed);
        Node[] expected = model.Equations.IsSystem ? [.. measurements.Select(one => one.Equation.Expected)] : [observed.FittedReturn];
        expected = Array.ConvertAll(expected, node => TryCarry(node) is null ? node : graph.Constant(double.NaN));
        Node[] shown = [.. measurements.Select(one => one.Error), .. outputs.Values, .. expected];
        Elements = [.. carried.Select(LinearGaussian.Next).Concat(shown.SelectMany(ElementsOf)).Distinct()];
        Shocks = [.. Elements.SelectMany(element => model.Affine.Split(element)!.Slopes.Keys).Where(Dependencies.IsShock).Distinct()];
        OutputNames = [.. outputs.Keys];
        AddTransition();
        AddInitialLaw();
        AddMeasurements();
        Outputs = [.. outputs.Values.Select(AddOutput)];
        Expected = Array.ConvertAll(expected, FunctionOf);
        Actual = [.. measurements.Select(one => FunctionOf(KnownLeft(one.Equation)))];
        LogSlope = model.Affine.Split(observed.LogSlope)!.Constant;
        var leaves = Outputs.Concat(Expected).Concat(Actual).SelectMany(function => function?.Given ?? []);
        Series = [.. Entries.Select(entry => entry.Value).Concat(leaves).Append(LogSlope).Where(node => node.Op != Op.Constant).Distinct()];
    }

    public IReadOnlyList<Measurement> Measurements => model.Measurements;

    public List<Node> Elements { get; }

    /// <summary>The lags that the first elements will be in the next period.</summary>
    public IReadOnlyList<Node> Carried => carried;

    public List<Node> Shocks { get; }

    public string[] OutputNames { get; }

    /// <summary>The outputs that have no path, each with the reason.</summary>
    public OrderedDictionary<string, string> LeftOut { get; } = [];

    /// <summary>Each output as a function of the state; null for a linear one.</summary>
    public StateFunction?[] Outputs { get; }

    public StateFunction[] Actual { get; }

    public StateFunction[] Expected { get; }

    public Node LogSlope { get; }

    public List<MatrixEntry> Entries { get; } = [];

    /// <summary>The coefficients of the initial values.</summary>
    public List<Node> InitialLaw { get; } = [];

    /// <summary>The entries of a row that must be numbers: all but the data and the outputs.</summary>
    public List<Node> Coefficients { get; } = [];

    /// <summary>All that is worked out down the rows.</summary>
    public List<Node> Series { get; }

    public static StateSpacePlan Of(CompiledModel model) => model.Plan("state space", () => new StateSpacePlan(LinearGaussian.Of(model)));

    private bool IsElement(Node node) => model.IsUnknown(node) || (node.Op == Op.Keep && model.Affine.Split(node) is { IsConstant: false });

    private IReadOnlyList<Node> InputsOf(Node node) => IsElement(node) || inState.Split(node) is { IsConstant: true } ? [] : node.Inputs;

    private IEnumerable<Node> ElementsOf(Node root) => Walk.InputsFirst([root], InputsOf).Where(IsElement);

    /// <summary>Carries what a node needs, unless that is not linear and Gaussian; then it says why.</summary>
    private string? TryCarry(Node node)
    {
        List<Node> wider = [.. carried];
        var reason = model.Carry(ElementsOf(node), wider);
        carried.AddRange(reason is null ? wider.Skip(carried.Count) : []);
        return reason;
    }

    /// <summary>A file that names no output is shown its random states.</summary>
    private OrderedDictionary<string, Node> ShownOutputs()
    {
        var equations = model.Equations;
        var named = equations.Outputs.Concat(equations.Fraction is null ? [] : [new(Words.Fraction, equations.Fraction)]).ToList();
        var states = model.Carried.Where(lagged => lagged.Lag == 1).Select(lagged => KeyValuePair.Create(lagged.Variable!.Name, lagged.Variable.Now!));
        var shown = new OrderedDictionary<string, Node>();
        foreach (var (name, value) in named.Count > 0 ? named : states)
        {
            if (TryCarry(value) is { } reason)
            {
                LeftOut[name] = reason;
            }
            else
            {
                shown[name] = value;
            }
        }

        return shown;
    }

    private void Add(Func<StateSpaceRow, double[]> vector, int place, Node value, bool isCoefficient = true)
    {
        Entries.Add(new(vector, place, value));
        Coefficients.AddRange(isCoefficient ? [value] : []);
    }

    private void AddTransition()
    {
        foreach (var (i, element) in Elements.Index())
        {
            var form = model.Affine.Split(element)!;
            Add(row => row.StateIntercept, i, form.Constant);
            carried.ForEach(lagged => Add(row => row.Transition[i], Elements.IndexOf(LinearGaussian.Next(lagged)), form.SlopeOf(lagged)));
            foreach (var (j, shock) in Shocks.Index())
            {
                Add(row => row.Selection[i], j, form.SlopeOf(shock));
            }
        }
    }

    /// <summary>The carried elements come first in the state. A filter reads these entries at the start, when they hold the first row's values.</summary>
    private void AddInitialLaw()
    {
        var forms = carried.ConvertAll(lagged => model.Affine.Split(lagged.Variable!.Initial!)!);
        InitialLaw.AddRange(forms.SelectMany(form => form.Slopes.Values.Prepend(form.Constant)));
        foreach (var (i, form) in forms.Index())
        {
            Add(row => row.InitialState, i, form.Constant, isCoefficient: false);
            foreach (var (j, other) in forms.Index())
            {
                var covariance = form.Slopes.Aggregate(graph.Zero, (sum, term) => sum + Matrices.Times(term.Value, other.SlopeOf(term.Key)));
                Add(row => row.InitialStateCov[i], j, covariance, isCoefficient: false);
            }
        }
    }

    /// <summary>The part of a left side that the data give is y, and the rest of the error goes to the other side.</summary>
    private void AddMeasurements()
    {
        foreach (var (i, (equation, error, variance)) in Measurements.Index())
        {
            var form = inState.Split(error)!;
            var left = model.Affine.Split(equation.Left)?.Constant ?? graph.Zero;
            Add(row => row.Observed, i, Functions.If(equation.IsPresent, left, graph.Constant(double.NaN)), isCoefficient: false);
            Add(row => row.ObsIntercept, i, left - form.Constant);
            Add(row => row.ObsCov[i], i, Functions.If(equation.IsPresent, model.Affine.Split(variance)!.Constant, graph.Zero));
            foreach (var (element, slope) in form.Slopes)
            {
                Add(row => row.Design[i], Elements.IndexOf(element), -slope);
            }
        }
    }

    private StateFunction? AddOutput(Node output, int place)
    {
        if (inState.Split(output) is not { } form)
        {
            return FunctionOf(output);
        }

        Add(row => row.OutputIntercept, place, form.Constant, isCoefficient: false);
        foreach (var (element, slope) in form.Slopes)
        {
            Add(row => row.OutputDesign[place], Elements.IndexOf(element), slope, isCoefficient: false);
        }

        return null;
    }

    /// <summary>The left side, and NaN in a row in which it reads a missing cell.</summary>
    private Node KnownLeft(Observation equation)
    {
        var unknown = graph.Constant(double.NaN);
        var form = model.Affine.Split(equation.Left) ?? AffineForm.Of(unknown);
        var hiddenPart = form.Slopes.Values.Aggregate(1 - equation.IsPresent, (sum, slope) => sum + slope.Apply(Op.Abs));
        return Functions.If(hiddenPart, unknown, form.Constant);
    }

    private StateFunction FunctionOf(Node root) =>
        new(Walk.InputsFirst([root], InputsOf), Elements, node => inState.Split(node) is { IsConstant: true } form ? form.Constant : null);
}
