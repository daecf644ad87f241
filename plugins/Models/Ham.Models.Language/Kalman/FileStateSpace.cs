namespace Ham.Models.Language;

/// <summary>Fills a state space's matrices from a <see cref="StateSpacePlan"/>, on the rows of one group. It belongs to one thread.</summary>
internal sealed class FileStateSpace : IStateSpace
{
    private readonly CompiledModel model;
    private readonly Sample sample;
    private readonly StateSpacePlan plan;
    private readonly IRows rows;
    private readonly Dictionary<Node, double[]> columns = [];
    private readonly Bound?[] outputs;
    private readonly Bound[] actual, expected;
    private (double[] Vector, int Place, double[] Column)[] varying = [];
    private double[] theta = [], logSlope = [];
    private int lastRow;

    public FileStateSpace(CompiledModel model, Sample sample)
    {
        (this.model, this.sample, plan) = (model, sample, StateSpacePlan.Of(model));
        rows = model.Rows("the matrices", () => plan.Series, sample);
        plan.Series.ForEach(node => columns[node] = new double[node.IsSeries ? sample.Length : 1]);
        Bound Bind(StateFunction function) => new(function, [.. function.Given.Select(ColumnOf)]);
        outputs = Array.ConvertAll(plan.Outputs, function => function is null ? null : Bind(function));
        (actual, expected) = (Array.ConvertAll(plan.Actual, Bind), Array.ConvertAll(plan.Expected, Bind));
        ObservedNames = [.. plan.Measurements.Select(one => one.Equation.Name)];
    }

    public int StateCount => plan.Elements.Count;

    public IReadOnlyList<string> ObservedNames { get; }

    public int ShockCount => plan.Shocks.Count;

    public IReadOnlyList<string> ShockNames => [.. plan.Shocks.Select(shock => shock.Variable!.Name)];

    public IReadOnlyList<string> StateNames => [.. plan.Carried.Select(FileProcess.NameOf)];

    public int BurnIn => model.Equations.BurnIn;

    public IReadOnlyList<string> OutputNames => plan.OutputNames;

    public void Start(ReadOnlySpan<double> theta, StateSpaceRow matrices)
    {
        this.theta = theta.ToArray();
        rows.Evaluate(theta);
        foreach (var (i, node) in plan.Series.Index())
        {
            rows[i][..columns[node].Length].CopyTo(columns[node]);
        }

        plan.Entries.ForEach(entry => entry.Vector(matrices)[entry.Place] = ColumnOf(entry.Value)[0]);
        varying = [.. plan.Entries.Where(entry => entry.Value.IsSeries).Select(entry => (entry.Vector(matrices), entry.Place, columns[entry.Value]))];
        logSlope = ColumnOf(plan.LogSlope);
    }

    public void Read(int row, StateSpaceRow matrices)
    {
        (lastRow, matrices.LogSlope) = (row, InRow(logSlope, row));
        foreach (var (vector, place, column) in varying)
        {
            vector[place] = column[row];
        }
    }

    public bool IsLinear(int output) => outputs[output] is null;

    public double Output(int output, ReadOnlySpan<double> state) => outputs[output]!.At(state, lastRow);

    public (double Actual, double Expected) Fitted(int observed, ReadOnlySpan<double> state, StateSpaceRow matrices) =>
        (actual[observed].At(state, lastRow), expected[observed].At(state, lastRow));

    public string DescribeObserved(int observed) => Describe(ObservedNames[observed], plan.Measurements[observed].Equation.Site.Place);

    public string DescribeState(int state) => plan.Elements[state].Variable is { } variable
        ? Describe(variable.Name, (variable.Now?.Inputs[0] ?? plan.Elements[state]).Place)
        : "the state";

    public string? ExplainUndefined()
    {
        var data = new DataColumns(sample, model.Equations.Lags(sample.MovingAverage));
        var interpreter = new Interpreter(index => theta[index], data.At, sample.Length, BurnIn);
        string? Explain(IEnumerable<Node> coefficients, int row, string when)
        {
            if (coefficients.FirstOrDefault(node => !double.IsFinite(interpreter.Value(node, row))) is not { } undefined)
            {
                return null;
            }

            var (origin, originRow) = interpreter.Origin(undefined, row);
            var cause = Explanations.Cause(origin, [.. origin.Inputs.Select(input => interpreter.Value(input, originRow))]);
            return $"{model.Equations.Source.Name}, line {origin.Place.Line}, gives no number {when}: {cause}. "
                + "Guard it with if(...) or max(...), or narrow the bounds.";
        }

        return Explain(plan.InitialLaw, 0, "before the first row") ?? Explain([.. plan.Coefficients, plan.LogSlope], lastRow, "there");
    }

    private static double InRow(double[] column, int row) => column[Math.Min(row, column.Length - 1)];

    private double[] ColumnOf(Node node) => node.Op == Op.Constant ? [node.Value] : columns[node];

    private string Describe(string name, Place place) => $"{name} ({model.Equations.Source.Name}, line {place.Line})";

    /// <summary>A function with the columns of its given values.</summary>
    private sealed class Bound(StateFunction function, double[][] columns)
    {
        private readonly double[] given = new double[columns.Length], room = new double[function.Length];

        public double At(ReadOnlySpan<double> state, int row)
        {
            for (var i = 0; i < given.Length; i++)
            {
                given[i] = InRow(columns[i], row);
            }

            return function.At(state, given, room);
        }
    }
}
