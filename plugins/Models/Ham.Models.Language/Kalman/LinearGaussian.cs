namespace Ham.Models.Language;

/// <summary>An equation on the data, as an error that is normal about zero.</summary>
/// <param name="Error">The left side less its mean.</param>
/// <param name="Variance">That of the error, given all that is hidden; zero for an equation without a law.</param>
internal sealed record Measurement(Observation Equation, Node Error, Node Variance);

/// <summary>
/// Finds whether a model is linear and Gaussian in what is hidden. The unknowns of a period are its normal shocks and the lags of the
/// random states, and each error and each such state must be affine in them. The caller holds the graph's lock.
/// </summary>
internal sealed class LinearGaussian
{
    /// <summary>A row costs the cube of the state's length, and beyond this particles are cheaper.</summary>
    private const int LongestState = 100;

    private readonly Dictionary<Variable, bool> isRandom = [];

    private LinearGaussian(Equations equations)
    {
        Equations = equations;
        Affine = new Affine(IsUnknown);
        Measurements = [.. equations.Observed.Each.Select(Measure)];
        WhyNot = equations.Hidden.Count == 0 ? "the model has no hidden variable"
            : equations.HasArrays ? "the model has long arrays"
            : RefuseLaws() ?? Carry(Measurements.Select(one => one.Error), Carried);
    }

    public Equations Equations { get; }

    /// <summary>Splits a node in the period's unknowns.</summary>
    public Affine Affine { get; }

    public IReadOnlyList<Measurement> Measurements { get; }

    /// <summary>The lags of states that the likelihood needs.</summary>
    public List<Node> Carried { get; } = [];

    /// <summary>Why the Kalman filter does not apply, as a clause that names the line; null if it does.</summary>
    public string? WhyNot { get; }

    public static LinearGaussian Of(CompiledModel model) => model.Plan("linear form", () => new LinearGaussian(model.Equations));

    /// <summary>What a lag of a state holds in the next period.</summary>
    public static Node Next(Node lagged) => lagged.Lag == 1 ? lagged.Variable!.Now! : lagged.Graph.Read(lagged.Variable!, lagged.Lag - 1);

    public bool IsUnknown(Node node) => Dependencies.IsShock(node) || (node.IsState && IsRandom(node));

    /// <summary>Adds to <paramref name="carried"/> the lags that some nodes need, in any period; or says why they are not linear and Gaussian.</summary>
    public string? Carry(IEnumerable<Node> roots, List<Node> carried)
    {
        var open = new Queue<Node>(roots);
        while (open.TryDequeue(out var node))
        {
            if (Affine.Obstacle(node) is { } obstacle)
            {
                return NotLinear(obstacle);
            }

            foreach (var unknown in Affine.Split(node)!.Slopes.Keys.Where(unknown => !carried.Contains(unknown)))
            {
                var variable = unknown.Variable!;
                if (variable.Kind == VariableKind.UniformShock)
                {
                    return NotNormal(variable.Name, unknown.Place);
                }

                if (unknown.IsState)
                {
                    carried.AddRange([.. Enumerable.Range(1, unknown.Lag).Select(lag => node.Graph.Read(variable, lag)).Except(carried)]);
                    open.Enqueue(variable.Now!);
                    open.Enqueue(variable.Initial!);
                }
            }

            if (carried.Count > LongestState)
            {
                return $"the hidden variables and their lags are over {LongestState} numbers";
            }
        }

        return null;
    }

    private static string NotNormal(string name, Place place) => $"the law of {name} (line {place.Line}) is not normal";

    private static Measurement Measure(Observation equation)
    {
        var (site, graph) = (equation.Conditional, equation.Left.Graph);
        graph.Place = site.Place;
        var sd = site.IsNormal ? site.Arguments[1] : graph.Zero;

        // A negative sd gives no number here, as in any other density.
        return new(equation, site.Left - site.Arguments[0], graph.Make(Op.IfLess, sd, graph.Zero, sd.Apply(Op.Sqrt), sd * sd));
    }

    private bool IsRandom(Node state)
    {
        if (!isRandom.TryGetValue(state.Variable!, out var known))
        {
            known = isRandom[state.Variable!] = Dependencies.AreRandom([state]);
        }

        return known;
    }

    private bool IsGiven(Node node) => Affine.Split(node) is { IsConstant: true };

    private string HiddenIn(Node node) => Dependencies.InPeriod([node]).First(IsUnknown).Variable!.Name;

    private string NotLinear(Node obstacle) => $"line {obstacle.Place.Line} is not linear in the hidden {HiddenIn(obstacle)}";

    private string? RefuseLaws()
    {
        var observed = Equations.Observed;
        foreach (var (equation, error, variance) in Measurements)
        {
            var (site, line) = (equation.Site, $"{equation.Name} (line {equation.Site.Place.Line})");
            if (site.Law is not null && !site.IsNormal)
            {
                return NotNormal(site.Name, site.Place);
            }

            if (!IsGiven(variance))
            {
                return $"the sd of {line} depends on the hidden {HiddenIn(variance)}";
            }

            if (site.Law is null && (IsGiven(error) || observed.Loops.Any(loop => Array.Exists(loop, member => member.Name == site.Name))))
            {
                return $"{line} has no law";
            }
        }

        return IsGiven(observed.LogSlope) ? null : NotLinear(Affine.Obstacle(observed.LogSlope) ?? observed.LogSlope);
    }
}
