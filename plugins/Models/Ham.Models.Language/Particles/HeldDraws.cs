namespace Ham.Models.Language;

/// <summary>
/// A period's randomness as the numbers that a smoother holds while it gives a particle another past. A state that has a normal
/// shock of its own is held at its value, and so forgets that past at once. Any other shock is held as it is.
/// </summary>
internal sealed class HeldDraws
{
    /// <param name="graph">Its lock is held.</param>
    /// <param name="states">The states that particles carry.</param>
    /// <param name="readers">All else that a step computes.</param>
    public HeldDraws(Graph graph, IReadOnlyList<Variable> states, IEnumerable<Node> readers)
    {
        var shocks = ShocksIn([.. states.Select(state => state.Now!), .. readers]);
        Given = shocks.ConvertAll(shock => new Variable(shock.Variable!.Name, VariableKind.Placeholder));
        Values = [.. shocks];
        var replacements = shocks.Zip(Given).ToDictionary(pair => pair.First, pair => graph.Read(pair.Second));
        var (rewriter, logDensity) = (Rewriter.Substituting(graph, replacements), graph.Zero);
        foreach (var (state, shock, form) in OwnShocks(states))
        {
            // Where the slope is zero, as in a cell that is not missing, the state does not tell its shock.
            var (given, slope, rest) = (replacements[shock], rewriter.Rewrite(form.SlopeOf(shock)), rewriter.Rewrite(form.Constant));
            var implied = (given - rest) / slope;
            Values[shocks.IndexOf(shock)] = Functions.If(form.SlopeOf(shock), state.Now!, shock);
            replacements[shock] = Functions.If(slope, implied, given);
            replacements[state.Now!] = Functions.If(slope, given, rest);
            logDensity -= Functions.If(slope, (0.5 * implied * implied) + slope.Apply(Op.Abs).Apply(Op.Log), graph.Zero);
        }

        (LogDensity, Replayed) = (logDensity, rewriter.Rewrite);
    }

    /// <summary>What to keep of a step: one number for each shock.</summary>
    public Node[] Values { get; }

    /// <summary>The variables that stand for those numbers in a replay.</summary>
    public List<Variable> Given { get; }

    /// <summary>Their log density given the past, up to a term that no past changes.</summary>
    public Node LogDensity { get; }

    /// <summary>Makes a node read <see cref="Given"/> in place of the shocks.</summary>
    public Func<Node, Node> Replayed { get; }

    private static List<Node> ShocksIn(IEnumerable<Node> roots) => [.. Dependencies.InPeriod(roots).Where(Dependencies.IsShock)];

    /// <summary>No state reads the shock of a later one, so each shock can be solved for in turn.</summary>
    private static IEnumerable<(Variable State, Node Shock, AffineForm Form)> OwnShocks(IReadOnlyList<Variable> states)
    {
        var seen = new HashSet<Node>();
        foreach (var (state, shocks) in states.Select(state => (state, ShocksIn([state.Now!]))).OrderBy(own => own.Item2.Count))
        {
            var fresh = shocks.Where(shock => shock.Variable!.Kind == VariableKind.NormalShock && !seen.Contains(shock));
            foreach (var shock in fresh.OrderBy(shock => shock.Variable!.Name != state.Name))
            {
                if (new Affine(node => node == shock).Split(state.Now!) is { IsConstant: false } form)
                {
                    seen.UnionWith(shocks);
                    yield return (state, shock, form);
                    break;
                }
            }
        }
    }
}
