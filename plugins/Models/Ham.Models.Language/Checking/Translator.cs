namespace Ham.Models.Language;

/// <summary>Turns expressions into nodes. It reports a mistake and goes on, with <see cref="Unknown"/> for what is wrong.</summary>
internal sealed class Translator
{
    private readonly Graph graph;
    private readonly Declarations file;
    private readonly Mistakes mistakes;
    private readonly Dictionary<string, Node> values = [];
    private readonly Dictionary<string, Template> templates = [];
    private readonly Exponentials exponentials = new();
    private Dictionary<string, Node> arguments = [];

    /// <summary>The operations as the file writes them, with each call counted at its function's size.</summary>
    private long operations;

    public Translator(Graph graph, Declarations file, Mistakes mistakes)
    {
        (this.graph, this.file, this.mistakes) = (graph, file, mistakes);
        Unknown = graph.Read(new Variable("?", VariableKind.Placeholder));
        Elements = new Elements(graph, file, this, mistakes);
    }

    public Node Unknown { get; }

    public Elements Elements { get; }

    /// <summary>The first name that each node was given.</summary>
    public Dictionary<Node, string> NameOf { get; } = [];

    /// <summary>The file's states and the data are read anew at each use, so that their nodes know the place of the first.</summary>
    public Dictionary<string, Func<Node>> Readers { get; } = [];

    /// <summary>The calls that give back their one argument, such as max(x).</summary>
    public HashSet<CallExpression> IdleCalls { get; } = new(ReferenceEqualityComparer.Instance);

    public void Define(string name, Node value)
    {
        values[name] = value;
        NameOf.TryAdd(value, name);
    }

    /// <summary>Translates a function once, with stand-ins for its arguments.</summary>
    public void Define(FunctionStatement function)
    {
        var standIns = function.Arguments.Select(argument => new Variable(argument.Name, VariableKind.Placeholder)).ToList();
        foreach (var (argument, standIn) in function.Arguments.Zip(standIns))
        {
            if (file.IsReserved(argument.Name) || !arguments.TryAdd(argument.Name, graph.Read(standIn)))
            {
                var isReserved = file.IsReserved(argument.Name);
                mistakes.Add(argument.Place, isReserved ? Messages.Reserved(argument.Name) : Messages.Repeated($"'{argument.Name}'", argument.Place.Line));
            }
        }

        var before = operations;
        operations = 0;
        templates[function.Name] = new Template(standIns, Translate(function.Value), operations);
        (operations, arguments) = (before, []);
    }

    public Node Translate(Expression expression) => expression switch
    {
        NumberExpression number => graph.Constant(number.Value),
        NameExpression name => Name(name),
        LagExpression lag => Lag(lag),
        ElementExpression element => Elements.Element(element, Whole(element.Array)),
        ListExpression list => Elements.List(list),
        CallExpression call => Call(call),
        UnaryExpression unary => Unary(unary),
        ChainExpression chain => Chain(chain),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    /// <summary>A law's distribution, and the nodes of its arguments.</summary>
    public (Distribution Distribution, Node[] Arguments) Law(Expression expression)
    {
        var call = (CallExpression)expression;
        Node[] given = [.. call.Arguments.Select(Translate)];
        if (!Laws.All.TryGetValue(call.Function.Name, out var law))
        {
            mistakes.Add(call.Function.Place, Messages.UnknownLaw(call.Function.Name));
        }
        else if (given.Length != law.Arguments.Length)
        {
            mistakes.Add(call.Place, Messages.WrongArguments(Messages.Signature(law), given.Length));
        }
        else
        {
            if (law.UnmetNeed(given) is { } need)
            {
                mistakes.Add(call.Place, Messages.LawArgument(law, need));
            }

            Spend(call.Place, 1);
            return (law.Build(given), given);
        }

        return (new Distribution(Unknown, Unknown, _ => Unknown, _ => Unknown), given);
    }

    /// <summary>The right side of a line: its expression, or a draw from its law.</summary>
    public Node Value(ValueStatement statement) => Elements.OnLine(
        statement, () => statement.IsLaw ? Law(statement.Value).Distribution.Simulated(statement.Name) : Translate(statement.Value));

    /// <summary>A lag, a number of periods or a burn-in, which must be known before any data is.</summary>
    public int Count(Expression expression, string what, int least, int most)
    {
        var isConstant = expression is NameExpression name && !arguments.ContainsKey(name.Name) && file.Names.GetValueOrDefault(name.Name) is ConstantStatement;
        var count = isConstant || expression is NumberExpression ? Translate(expression).Value : double.NaN;
        if (double.IsInteger(count) && count >= least && count <= most)
        {
            return (int)count;
        }

        if (expression is not NameExpression excused || isConstant || !file.Excused.Contains(excused.Name))
        {
            mistakes.Add(expression.Place, count > most ? Messages.CountOverLimit(what, most) : Messages.NotACount(what, least));
        }

        return Math.Max(least, 1);
    }

    private Node Name(NameExpression name)
    {
        graph.Place = name.Place;
        return (arguments.ContainsKey(name.Name) ? null : Elements.Bare(name)) ?? Whole(name);
    }

    /// <summary>A name's value, with all its elements if it has an index.</summary>
    public Node Whole(NameExpression name)
    {
        graph.Place = name.Place;
        if ((arguments.GetValueOrDefault(name.Name) ?? values.GetValueOrDefault(name.Name) ?? Readers.GetValueOrDefault(name.Name)?.Invoke()) is { } value)
        {
            return value;
        }

        return file.Names.GetValueOrDefault(name.Name) switch
        {
            FunctionStatement function => Refuse(name.Place, () => Messages.NotAValue(Signature(function))),

            // It is in a cycle, which has been reported.
            not null => Unknown,
            _ when name.Name == "T" => graph.Count,
            _ when name.Name == "pi" => graph.Constant(Math.PI),
            _ when file.Excused.Contains(name.Name) => Unknown,
            _ => Refuse(name.Place, () => Messages.Unknown(name.Name, file.Names.Keys.Concat(file.DataWords).Concat(arguments.Keys))),
        };
    }

    private Node Lag(LagExpression lag)
    {
        var operand = Translate(lag.Operand);
        if (lag.Operand is NameExpression name && !operand.IsSeries && file.Names.GetValueOrDefault(name.Name) is ParameterStatement or ConstantStatement)
        {
            return Refuse(lag.Place, () => Messages.LaggedParameter(name.Name));
        }

        var periods = Count(lag.Periods, "a lag", 0, Limits.Lag);
        graph.Place = lag.Place;
        return graph.Shift(operand, periods);
    }

    private Node Unary(UnaryExpression unary)
    {
        var operand = Translate(unary.Operand);
        Spend(unary.Place, 1);
        return unary.Operator switch { "-" => -operand, "not" => Functions.Not(operand), _ => operand };
    }

    private Node Chain(ChainExpression chain)
    {
        var result = Translate(chain.Operands[0]);
        for (var i = 0; i < chain.Operators.Count; i++)
        {
            var operand = Translate(chain.Operands[i + 1]);
            Spend(chain.Place, 1);
            result = exponentials.Operator(chain.Operators[i], result, operand);
        }

        return result;
    }

    private Node Call(CallExpression call)
    {
        var name = call.Function.Name;
        var declared = file.Names.GetValueOrDefault(name);
        if (arguments.ContainsKey(name) || declared is not (null or FunctionStatement) || file.DataWords.Contains(name))
        {
            return Refuse(call.Place, () => call.Arguments switch
            {
                [UnaryExpression { Operator: "-", Operand: NumberExpression lag }] => Messages.LagInRoundBrackets(name, lag.Value),
                [ChainExpression { Operators: ["-"], Operands: [NameExpression { Name: "t" }, NumberExpression lag] }] =>
                    Messages.LagInRoundBrackets(name, lag.Value),
                [UnaryExpression { Operator: "+", Operand: NumberExpression }] => Messages.Lead(name),
                _ => Messages.NotAFunction(name),
            });
        }

        if (declared is null && name == Functions.Average)
        {
            return Average(call);
        }

        if (declared is null && Elements.Call(call) is { } overElements)
        {
            return overElements;
        }

        Node[] given = [.. call.Arguments.Select(Translate)];
        if (declared is FunctionStatement function)
        {
            return given.Length == function.Arguments.Count
                ? Expand(name, given, call.Place)
                : Refuse(call.Place, () => Messages.WrongArguments(Signature(function), given.Length));
        }

        if (!Functions.All.TryGetValue(name, out var builtIn))
        {
            var known = Functions.All.Keys.Concat(file.Named<FunctionStatement>().Select(own => own.Name)).Append(Functions.Average);
            return file.Excused.Contains(name) ? Unknown : Refuse(call.Function.Place, () => Messages.UnknownFunction(name, known));
        }

        if (given.Length < builtIn.Arguments.Length || (given.Length > builtIn.Arguments.Length && !builtIn.TakesMore))
        {
            var signature = Messages.Signature(name, builtIn.TakesMore ? [.. builtIn.Arguments, "..."] : builtIn.Arguments);
            return Refuse(call.Place, () => Messages.WrongArguments(signature, given.Length));
        }

        Spend(call.Place, given.Length);
        if (builtIn.TakesMore && given.Length == 1)
        {
            IdleCalls.Add(call);
        }

        return name == "log" ? exponentials.Log(given[0]) : builtIn.Build(given);
    }

    private Node Average(CallExpression call)
    {
        if (call.Arguments is not [var operand, var length])
        {
            return Refuse(call.Place, () => Messages.WrongArguments("average(x, n), over n periods, or mean(x), over all rows", call.Arguments.Count));
        }

        var value = Translate(operand);
        var periods = Count(length, "the number of periods", 1, Limits.Lag);
        Spend(call.Place, periods);
        return graph.Average(value, periods);
    }

    private Node Expand(string name, Node[] given, Place place)
    {
        if (!templates.TryGetValue(name, out var template))
        {
            return Unknown;
        }

        Spend(place, 1 + template.Operations);
        var byStandIn = template.StandIns.Zip(given).ToDictionary();
        Node? Substitute(Node node) =>
            node.Op == Op.Variable && byStandIn.TryGetValue(node.Variable!, out var argument) ? graph.Shift(argument, node.Lag) : null;
        return new Rewriter(graph, Substitute) { Remake = exponentials.Remake }.Rewrite(template.Body);
    }

    private void Spend(Place place, long count)
    {
        graph.Place = place;
        operations += count;
        if (operations > Limits.Operations)
        {
            throw new Mistake(place, Messages.TooManyOperations);
        }
    }

    private Node Refuse(Place place, Func<string> message)
    {
        mistakes.Add(place, message);
        return Unknown;
    }

    private static string Signature(FunctionStatement function) => Messages.Signature(function.Name, function.Arguments.Select(argument => argument.Name));

    private sealed record Template(List<Variable> StandIns, Node Body, long Operations);
}
