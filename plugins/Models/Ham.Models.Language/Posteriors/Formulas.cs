namespace Ham.Models.Language;

/// <summary>Compiled numbers of a few parameters. Any number of threads may use it.</summary>
internal sealed unsafe class Formula(CompiledKernel kernel, int inputs, int outputs)
{
    public void Evaluate(ReadOnlySpan<double> values, Span<double> results)
    {
        var registers = stackalloc double[inputs + outputs];
        for (var i = 0; i < inputs; i++)
        {
            registers[i] = values[i];
        }

        kernel(0, (nint)registers, 1);
        for (var i = 0; i < outputs; i++)
        {
            results[i] = registers[inputs + i];
        }
    }
}

/// <summary>Compiles formulas, and those that differ only in their parameters' names once. Any number of threads may use it.</summary>
internal sealed class Formulas
{
    private readonly Graph graph = new();
    private readonly Dictionary<(Node Last, int Inputs, bool WithSlopes), List<(Node[] Values, Formula Formula)>> known = [];

    /// <param name="parameters">The numbers of the parameters that are its inputs, in order.</param>
    /// <param name="withSlopes">Whether each value is followed by its derivative by each input.</param>
    public Formula Of(Node[] values, int[] parameters, bool withSlopes)
    {
        lock (graph)
        {
            Node[] inputs = [.. parameters.Select((_, place) => graph.Numbered(Op.Parameter, place))];
            var import = new Rewriter(graph, node => node.Op == Op.Parameter ? inputs[Array.IndexOf(parameters, node.Index)] : null);
            var own = Array.ConvertAll(values, import.Rewrite);
            var key = (own[^1], inputs.Length, withSlopes);
            var alike = known.GetValueOrDefault(key) ?? (known[key] = []);
            if (alike.Find(entry => entry.Values.SequenceEqual(own)).Formula is not { } formula)
            {
                IEnumerable<Node> WithSlopes(Node value) => [value, .. inputs.Select(input => Derivative.Of(value, input))];
                formula = Compile(withSlopes ? [.. own.SelectMany(WithSlopes)] : own, inputs.Length);
                alike.Add((own, formula));
            }

            return formula;
        }
    }

    private static Formula Compile(Node[] outputs, int inputs)
    {
        var kernel = new Kernel(node => node.Op == Op.Parameter ? Location.Register(node.Index) : null);
        foreach (var (place, output) in outputs.Index())
        {
            kernel.Add(EffectKind.Sum, inputs + place, output);
        }

        return new Formula(kernel.Compiled(width: 1), inputs, outputs.Length);
    }
}
