namespace Ham.Models.Language;

/// <summary>
/// The variables whose past is kept, and the data's laws. While lines are translated a state is only a name, which lets it
/// depend on its own past; <see cref="Resolve"/> then puts its definition in place of its current value.
/// </summary>
internal sealed class States
{
    private readonly Graph graph;
    private readonly Declarations file;
    private readonly Translator translator;
    private readonly Mistakes mistakes;
    private readonly OrderedDictionary<string, Variable> variables = [];
    private readonly Rewriter resolver;

    public States(Graph graph, Declarations file, MarketVariables data, Translator translator, Mistakes mistakes)
    {
        (this.graph, this.file, this.translator, this.mistakes) = (graph, file, translator, mistakes);
        foreach (var name in file.Names.Keys.Where(file.IsState))
        {
            var state = variables[name] = new Variable(name, VariableKind.State) { Axis = translator.Elements.AxisOf(name) };
            translator.Readers[name] = () => graph.Read(state);
        }

        foreach (var variable in data.Named.Where(variable => data.Explained.Contains(variable) || file.DataLaws.ContainsKey(variable.Name)))
        {
            variables[variable.Name] = variable;
        }

        resolver = new Rewriter(graph, _ => null, redirect: node => node.IsState && node.Lag == 0 ? node.Variable!.Now : null);
    }

    public IEnumerable<Variable> All => variables.Values;

    public void Translate(Correlations correlations)
    {
        foreach (var (name, variable) in variables)
        {
            if ((file.DataLaws.GetValueOrDefault(name) ?? file.Names.GetValueOrDefault(name)) is EquationStatement equation)
            {
                var value = correlations.Has(name) && translator.Law(equation.Value).Arguments is [var mean, var sd]
                    ? correlations.Draw(name, mean, sd)
                    : translator.Value(equation);
                variable.Now = graph.Keep(variable, value);
            }

            if (file.Initials.TryGetValue(name, out var initial))
            {
                variable.Initial = translator.Value(initial);
            }
        }
    }

    public Node Resolved(Node node) => resolver.Rewrite(node);

    /// <exception cref="Mistake">States, or their initial values, depend on each other.</exception>
    public void Resolve()
    {
        var current = Without(file.Circular, () => All.Select(variable => variable.Now is null ? null : Resolved(variable.Now)).ToList());
        foreach (var state in All.Where(variable => variable.Kind == VariableKind.State))
        {
            // The resolver must know each state before later passes change it.
            Resolved(graph.Read(state));
        }

        var atStart = new Rewriter(graph, node => node.IsAggregate ? Resolved(node) : null, redirect: InitialOf);
        var initial = Without(Messages.CircularInitial, () => All.Select(variable => variable.Initial is null ? null : atStart.Rewrite(variable.Initial)).ToList());
        foreach (var (index, variable) in All.Index())
        {
            (variable.Now, variable.Initial) = (current[index], initial[index]);
        }
    }

    /// <summary>Puts a state for each element in place of one with a short axis.</summary>
    public void Unroll(Unroller unroller)
    {
        foreach (var variable in All.ToList())
        {
            var (now, initial) = (variable.Now, variable.Initial);
            variables.Remove(variable.Name);
            foreach (var (k, element) in unroller.ElementsOf(variable).Index())
            {
                element.Now = now is null ? null : unroller.Element(now, k);
                element.Initial = initial is null ? null : unroller.Element(initial, k);
                variables[element.Name] = element;
            }
        }
    }

    /// <summary>Changes the resolved states, as their readers are changed.</summary>
    public void Rewrite(Func<Node, Node> now, Func<Node, Node> initial)
    {
        foreach (var variable in All)
        {
            variable.Now = variable.Now is null ? null : now(variable.Now);
            variable.Initial = variable.Initial is null ? null : initial(variable.Initial);
        }
    }

    /// <summary>In an initial value, a state at any lag stands for its own initial value.</summary>
    private Node? InitialOf(Node node)
    {
        if (!node.IsState)
        {
            return null;
        }

        if (node.Variable!.Initial is null && !file.Excused.Contains(node.Variable.Name))
        {
            mistakes.Add(file.Names[node.Variable.Name].Place, Messages.HiddenNeedsInitial(node.Variable.Name));
        }

        return node.Variable.Initial ?? translator.Unknown;
    }

    private T Without<T>(Func<IEnumerable<string>, string> describeCycle, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CycleException<Node> cycle)
        {
            var names = cycle.Path.Where(node => !node.CrossesElements).Select(node => node.Variable?.Name ?? translator.NameOf.GetValueOrDefault(node)).OfType<string>().Distinct().ToList();
            throw new Mistake(file.Names[cycle.Path.First(node => node.IsState).Variable!.Name].Place, describeCycle(names));
        }
    }
}
