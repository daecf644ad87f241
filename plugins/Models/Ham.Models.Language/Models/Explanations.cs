namespace Ham.Models.Language;

/// <summary>What a model file says about itself.</summary>
internal static class Explanations
{
    /// <summary>The line, the date and the parameters at which the model first gives no number; null if it gives one in every row.</summary>
    public static string? Undefined(CompiledModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var equations = model.Equations;
        if (equations.Hidden.Count > 0 || equations.HasArrays || sample.CountedLengths(equations.BurnIn).Min() <= 0)
        {
            return null;
        }

        Node[] fitted = equations.IsSystem ? [] : [equations.Observed.FittedReturn];
        Node[] roots = [.. equations.Observed.Roots, .. equations.Moments.Select(moment => moment.Value), .. fitted];
        return sample.IsPanel ? UndefinedInPanel(model, sample, theta, roots) : Undefined(model, sample.EachGroup[0], theta, roots, []);
    }

    /// <summary>Compiled code finds the groups at fault and the panel's means. A mean that is no number is traced within each group.</summary>
    private static string? UndefinedInPanel(CompiledModel model, Sample panel, IReadOnlyList<double> theta, Node[] roots)
    {
        Node[] aggregates = [.. Dependencies.Of(roots).Where(node => node.Op is Op.Mean or Op.Count)];
        var rows = model.Rows("explanation", () => [.. roots, .. aggregates], panel);
        double[] point = [.. theta];
        rows.Evaluate(point);
        var means = aggregates.Select((node, i) => (Node: node, Value: rows[roots.Length + i][0]));
        var pooled = means.Where(mean => double.IsFinite(mean.Value)).ToDictionary();
        bool IsAtFault(SampleGroup group) => Enumerable.Range(0, roots.Length)
            .Any(i => !rows[i].Slice(group.Start, group.Rows.Length)[model.Equations.BurnIn..].ToArray().All(double.IsFinite));

        var layout = new GroupParameters(model.Parameters, panel.Groups.Count);
        return panel.Groups.Index()
            .Where(group => IsAtFault(group.Item))
            .Select(group => Undefined(model, group.Item, layout.Select(point, group.Index), roots, pooled))
            .FirstOrDefault(cause => cause is not null);
    }

    private static string? Undefined(CompiledModel model, SampleGroup group, IReadOnlyList<double> theta, Node[] roots, Dictionary<Node, double> pooled)
    {
        var (equations, sample) = (model.Equations, group.Rows);
        var data = new DataColumns(sample, equations.Lags(sample.MovingAverage));
        var interpreter = new Interpreter(index => theta[index], data.At, sample.Length, equations.BurnIn) { Pooled = pooled };
        for (var row = equations.BurnIn; row < sample.Length; row++)
        {
            if (Array.Find(roots, root => !double.IsFinite(interpreter.Value(root, row))) is { } undefined)
            {
                var (origin, originRow) = interpreter.Origin(undefined, row);
                var point = string.Join(", ", model.Parameters.Select((parameter, j) => $"{parameter.Name} = {theta[j]:G6}"));
                var cause = OfSystem(equations, origin)
                    ?? $"{Cause(origin, [.. origin.Inputs.Select(input => interpreter.Value(input, originRow))])}. Guard it with if(...) or max(...), or narrow the bounds.";
                var when = sample.DayAt(originRow) + (group.Name == "" ? "" : $" of group '{group.Name}'");
                return $"{equations.Source.Name}, line {origin.Place.Line}, gives no number on {when}{(point == "" ? "" : $", at {point}")}: {cause}";
            }
        }

        return null;
    }

    public static IReadOnlyList<string> Describe(Equations equations, Declarations file)
    {
        static string Lagged(KeyValuePair<Variable, int> read) => read.Value == 0 ? read.Key.Name : $"{read.Key.Name} to lag {read.Value}";
        static (string, IEnumerable<string>) Fact(string label, string text) => (label, [text]);
        static string Explains(Site site) => $"{site.Name}, with {(site.Law is null ? "no law" : $"a {site.Law.Name} law")} (line {site.Place.Line})";
        var hasLaws = equations.Observed.LogDensity is not null;
        var thinSets = equations.Moments.Count(moment => moment.Kernel is not null);
        (string Label, IEnumerable<string> Items)[] facts =
        [
            .. equations.Observed.Each.Select(equation => Fact("explains", Explains(equation.Site))),
            .. equations.Observed.Loops.Select(loop => Fact("loop", SystemMessages.Loop(loop))),
            ("reads", equations.Reads.Where(read => read.Key.Kind != VariableKind.RemovedTrend).Select(Lagged)),
            ("hidden", equations.Hidden),
            ("burn-in", equations.BurnIn > 0 ? [$"{equations.BurnIn} rows"] : []),
            ("moments", equations.Moments.Count > 0 ? [$"{equations.Moments.Count}, of which {thinSets} on thin sets"] : []),
            ("outputs", equations.Fraction is null ? equations.Outputs.Keys : equations.Outputs.Keys.Prepend(Words.Fraction)),
            ("note", VarianceNote(file)),
            .. file.DataLaws.Values.Where(_ => hasLaws).Select(dataLaw => Fact("note", Messages.LawLeftOut(dataLaw))),
            ("in no likelihood", hasLaws ? OutsideLikelihood(equations, file).Keys : []),
            .. equations.IdleCalls.Select(call => Fact($"warning {WarningCodes.NoEffect}", Messages.IdleCall(call))),
        ];
        return [.. facts.Where(fact => fact.Items.Any()).Select(fact => $"{fact.Label}: {string.Join(", ", fact.Items)}")];
    }

    /// <summary>The parameters on which the market's density does not depend, each with the reason.</summary>
    public static IReadOnlyDictionary<string, string> OutsideLikelihood(Equations equations, Declarations file)
    {
        var inDensity = Dependencies.Parameters(equations.Observed.LogDensity!);
        var laws = DataLaws(equations, file);
        string Reason(int parameter) => laws.Find(law => law.Parameters.Contains(parameter)).Line is { } line
            ? Messages.LawLeftOut(line)
            : file.IsSystem ? "no observed series' law depends on it." : $"the market's law (line {file.Explained[0].Place.Line}) does not depend on it.";
        return file.Parameters.Index()
            .Where(parameter => !inDensity.Contains(parameter.Index))
            .ToDictionary(parameter => parameter.Item.Name, parameter => Reason(parameter.Index));
    }

    /// <summary>Each law for the data, with the numbers of its parameters.</summary>
    public static List<(EquationStatement Line, HashSet<int> Parameters)> DataLaws(Equations equations, Declarations file) =>
    [
        .. equations.Data.Named
            .Where(variable => variable.Now is not null && file.DataLaws.ContainsKey(variable.Name))
            .Select(variable => (file.DataLaws[variable.Name], Dependencies.Parameters(variable.Now!))),
    ];

    /// <summary>The cause and the remedy where the step at fault is one that the user did not write; null for any other.</summary>
    private static string? OfSystem(Equations equations, Node origin) => origin.Op switch
    {
        Op.Sqrt when equations.File.All<CorrelationStatement>().Any(line => line.Place.Line == origin.Place.Line) =>
            "the correlations make no positive definite matrix. Choose other values, or narrow the bounds.",
        Op.Log when origin.Inputs[0].Op == Op.Abs && equations.Observed.Loops.Any() && equations.Observed.Each.Any(one => one.Site.Place == origin.Place) =>
            "the system is singular there, so its equations do not settle the series' values. Choose other values, or narrow the bounds.",
        _ => null,
    };

    /// <summary>Articles print N(mean, sigma^2). Copied as it stands, that is a valid model whose sigma is the root of what was meant.</summary>
    private static string[] VarianceNote(Declarations file)
    {
        static bool IsSquare(Expression sd) => sd is ChainExpression { Operators: ["^"], Operands: [_, NumberExpression { Value: 2 }] };
        var suspect = file.All<ValueStatement>().FirstOrDefault(line =>
            line is { IsLaw: true, Value: CallExpression { Function.Name: "normal" or "lognormal", Arguments: [_, var sd] } } && IsSquare(sd));
        return suspect is null ? [] : [$"line {suspect.Place.Line} gives a square where the law takes the sd, not the variance. If it is the variance, drop the ^2."];
    }

    public static string Cause(Node origin, double[] inputs) => origin.Op switch
    {
        Op.Log or Op.LogGamma => $"it needs the log of {inputs[0]:G4}",
        Op.Sqrt => $"it needs the root of {inputs[0]:G4}",
        Op.Divide when inputs[1] == 0 => "it divides by zero",
        Op.Power => $"it needs {inputs[0]:G4} to the power {inputs[1]:G4}",
        Op.Exp => $"exp({inputs[0]:G4}) overflows",
        Op.Variable => $"'{origin.Variable!.Name}' has no value",
        Op.Constant => "its numbers alone give none",
        _ when origin.IsChoice => "the observed value is one that its law cannot give",
        _ => "a value overflows",
    };
}
