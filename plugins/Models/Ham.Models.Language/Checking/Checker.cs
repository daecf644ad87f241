namespace Ham.Models.Language;

/// <summary>Which form of a model to make.</summary>
/// <param name="WithGaps">The observed series that have missing cells.</param>
/// <param name="IsNoiseOff">Whether each law gives its mean.</param>
internal sealed record Variant(IReadOnlyList<string> WithGaps, bool IsNoiseOff = false)
{
    public static Variant Plain { get; } = new([]);

    /// <summary>Whether it is for a process: each law has one normal shock, and missing cells are left for the process to draw.</summary>
    public bool IsProcess { get; init; }
}

/// <summary>Checks a file's declarations, at one setting of its constants, and turns them into equations.</summary>
internal sealed class Checker
{
    /// <summary>No file of data has more rows.</summary>
    private const int LongestBurnIn = 10_000_000;

    private static readonly int[] ShownPercentiles = [5, 25, 50, 75, 95];

    private readonly SourceText source;
    private readonly Declarations file;
    private readonly Mistakes mistakes;
    private readonly Graph graph;
    private readonly MarketVariables data;
    private readonly MissingCells missing;
    private readonly Translator translator;
    private readonly Unroller? unroller;
    private readonly States states;
    private readonly Rules rules;

    private Checker(SourceText source, Declarations file, Mistakes mistakes, Variant variant)
    {
        (this.source, this.file, this.mistakes) = (source, file, mistakes);
        graph = new Graph { IsLimited = true, IsNoiseOff = variant.IsNoiseOff, DrawsByScore = variant.IsProcess };
        data = new MarketVariables(file);
        missing = new MissingCells(graph, data.Observed.Where(series => variant.WithGaps.Contains(series.Name)));
        translator = new Translator(graph, file, mistakes);
        foreach (var index in file.Named<IndexStatement>())
        {
            translator.Elements.Declare(index, index.Length);
        }

        unroller = translator.Elements.Axes.Any(Unroller.IsShort) ? new Unroller(graph) : null;
        states = new States(graph, file, data, translator, mistakes);
        rules = new Rules(file, translator, mistakes);
    }

    /// <exception cref="HamException">The file has mistakes, those already in <paramref name="mistakes"/> included.</exception>
    public static Equations Check(
        SourceText source, Declarations file, Func<ConstantStatement, double> constantValue, Mistakes mistakes, Variant variant)
    {
        var equations = mistakes.Attempt(() => new Checker(source, file, mistakes, variant).Run(constantValue));
        mistakes.ThrowIfAny();
        return equations!;
    }

    private Equations Run(Func<ConstantStatement, double> constantValue)
    {
        DefineNames(constantValue);
        var pairs = new CorrelationLines(file, translator, mistakes).Translate();
        var correlations = new Correlations(graph, pairs.ConvertAll(pair => (pair.Line.First.Name, pair.Line.Second.Name, pair.Value)), file.IsHidden);
        states.Translate(correlations);
        pairs.ForEach(pair => rules.CheckCorrelation(pair.Line, pair.Value));
        var sites = TranslateSites();
        file.UnplacedLaws.ForEach(law => translator.Law(law.Value));
        var moments = file.All<MomentStatement>().Select(TranslateMoment).ToList();
        var outputs = file.Outputs.Values.ToDictionary(output => output.Name, output => translator.Whole(output.Subject));
        var fraction = file.Names.GetValueOrDefault(Words.Fraction) is EquationStatement { Index: null } share ? translator.Translate(share.Subject) : null;
        var starts = file.Starts.Values.ToDictionary(start => start.Name, TranslateStart);
        var statistics = new StatisticLines(file, translator, mistakes).Translate();
        var priors = new Priors(file, translator, mistakes).Translate();
        var burnIn = file.BurnIn is null ? 0 : translator.Count(file.BurnIn.Rows, "the burn-in", 0, LongestBurnIn);
        var derivedLines = new DerivedLines(file, translator, mistakes);
        var derived = derivedLines.Translate();
        if (file.Explained.Count >= Math.Max(1, file.Observed.Count))
        {
            Mentions.RequireParametersUsed(file, mistakes);
        }

        graph.IsLimited = false;
        Node[] rightSides = [.. sites.SelectMany(site => site.Arguments), .. correlations.Values];
        rules.CheckMoments(moments, rightSides);
        states.Resolve();
        var others = moments.SelectMany(moment => moment.Parts).Concat(outputs.Values).Concat(starts.Values).Concat(statistics.Values).Concat(derived.Values);
        derivedLines.Check(derived, rules);
        rules.CheckHistory([.. sites.Select(site => site.Left), .. rightSides, .. others], states);
        rules.CheckInitials(rightSides, states);
        rules.CheckOutputs(rightSides, outputs);
        var isFractionKnown = fraction is not null && (Dependencies.AreRandom(rightSides) || !Dependencies.AreRandom([fraction]));
        if (translator.Elements.Axes.Count > 0)
        {
            // A mistake may have left an element where a number belongs.
            mistakes.ThrowIfAny();
            IndexRules.RequireSmall(rightSides.Concat(others).Select(states.Resolved));
        }

        if (unroller is not null)
        {
            states.Unroll(unroller);
        }

        states.Rewrite(missing.OverPresentRows, missing.OverPresentRows);

        sites = sites.ConvertAll(site => site.Rewritten(Resolved));
        var process = graph.DrawsByScore ? new ProcessSites(sites, DataSites(), correlations.Loadings(Resolved), file, missing) : null;
        var gaps = process is null ? missing : new MissingCells(graph, []);
        var (observed, fill) = Observe(process?.Sites ?? sites, correlations, gaps);
        Node Shown(Node series) => gaps.WhereKnown(fill(Resolved(series)));
        var equations = new Equations
        {
            Source = source,
            Graph = graph,
            Data = data,
            Observed = observed,
            Missing = missing,
            Process = process,
            BurnIn = burnIn,
            Moments = process is not null ? [] : new Instruments(observed, missing, Resolved).Build(moments),
            Outputs = outputs.Where(output => output.Key != Words.Fraction || fraction is null)
                .SelectMany(output => SeriesOf(output.Key, output.Value))
                .ToDictionary(output => output.Name, output => Shown(output.Value)),
            File = file,
            HasArrays = !translator.Elements.Axes.All(Unroller.IsShort),
            Fraction = isFractionKnown ? Shown(fraction!) : null,
            Starts = starts.ToDictionary(start => start.Key, start => Resolved(start.Value)),
            Statistics = statistics.ToDictionary(statistic => statistic.Key, statistic => Resolved(statistic.Value)),
            Derived = derived.ToDictionary(quantity => quantity.Key, quantity => Resolved(quantity.Value)),
            Definition = name => Resolved(translator.Translate(new NameExpression(Place.Start, name))),
            Priors = priors,
            IdleCalls = [.. translator.IdleCalls.OrderBy(call => call.Place.Line)],
        };
        var hasOwnStart = file.DataLaws.Count > 0 || data.Explained.Any(variable => variable.Initial is not null);
        if (process is null && !missing.Any && !equations.HasArrays && hasOwnStart)
        {
            PathPlan.RequireOrder(equations);
        }

        return equations;
    }

    private Node Resolved(Node node) => missing.OverPresentRows(unroller?.Rewrite(states.Resolved(node)) ?? states.Resolved(node));

    /// <summary>An output as series: itself, each of a few elements, or the quantiles of many.</summary>
    private IEnumerable<(string Name, Node Value)> SeriesOf(string name, Node value) => translator.Elements.AxisOf(name) switch
    {
        null => [(name, value)],
        var few when Unroller.IsShort(few) =>
            Enumerable.Range(0, few.Length).Select(k => (Unroller.NameOf(name, k), few.Gather(value, graph.Constant(k + 1)))),
        var many => ShownPercentiles.Select(percent => ($"{name}[{percent}%]", graph.Over(many, Op.Quantile, value, graph.Constant(percent / 100.0)))),
    };

    /// <summary>What the sites give, and the change that makes any other node read missing cells as they do.</summary>
    private (Observations Observed, Func<Node, Node> Fill) Observe(List<Site> sites, Correlations correlations, MissingCells gaps)
    {
        var isPairable = file.IsSystem && !sites.Exists(site => rules.IsUnknown(site.Left));
        var paired = isPairable ? Pairing.Of(sites, data.Observed, file, mistakes) : null;
        mistakes.ThrowIfAny();
        if (paired is null)
        {
            return (MarketSite.Solve(sites[0], data, correlations, Resolved), node => node);
        }

        var system = new SystemSites(paired, data.Observed, correlations, gaps, Resolved);
        var observed = system.Solve([.. file.Parameters.Select(statement => statement.Parameter)]);
        states.Rewrite(system.Fill, initial => initial);
        if (observed.Latent.Count > 0 && Dependencies.Of(observed.Roots).FirstOrDefault(IsRandomAggregate) is { } aggregate)
        {
            throw new Mistake(aggregate.Place, SystemMessages.AggregateOfMissing(Messages.List(observed.Latent)));
        }

        return (observed, system.Fill);
    }

    private static bool IsRandomAggregate(Node node) => node.IsAggregate && Dependencies.AreRandom([node]);

    private void DefineNames(Func<ConstantStatement, double> constantValue)
    {
        foreach (var variable in data.Named)
        {
            translator.Readers[variable.Name] = () => graph.Read(variable);
        }

        if (!file.IsSystem)
        {
            translator.Readers["price"] = ReadPrice;
        }

        foreach (var (index, parameter) in file.Parameters.Index())
        {
            translator.Define(parameter.Name, graph.Numbered(Op.Parameter, index));
            graph.OwnParameters.UnionWith(parameter.Parameter.ByGroup ? [index] : []);
        }

        foreach (var constant in file.Named<ConstantStatement>())
        {
            translator.Define(constant.Name, graph.Constant(constantValue(constant)));
        }

        foreach (var statement in Mentions.InOrder(file, mistakes))
        {
            if (statement is FunctionStatement function)
            {
                translator.Define(function);
            }
            else
            {
                translator.Define(statement.Name, translator.Value(statement));
            }
        }
    }

    private Node ReadPrice()
    {
        var level = (graph.Read(data.Price) + graph.Read(data.RemovedTrend)).Apply(Op.Exp);
        translator.NameOf.TryAdd(level, "price");
        return level;
    }

    private List<Site> TranslateSites() => file.Explained.Count == 0 && !file.IsSystem
        ? [new Site("r", Place.Start, translator.Unknown, null, [translator.Unknown])]
        : file.Explained.ConvertAll(TranslateSite);

    private Site TranslateSite(EquationStatement line)
    {
        var left = translator.Translate(line.Subject);
        var law = line.IsLaw ? Laws.All.GetValueOrDefault(((CallExpression)line.Value).Function.Name) : null;
        var arguments = line.IsLaw ? translator.Law(line.Value).Arguments : [translator.Translate(line.Value)];
        rules.CheckSite(line, left, arguments);
        return new Site(line.Name, line.Place, left, law, arguments);
    }

    /// <summary>The lines that draw the fundamental, the dividend or a series.</summary>
    private List<Site> DataSites() =>
    [
        .. from line in file.DataLaws.Values
           where line.IsLaw
           let law = Laws.All[((CallExpression)line.Value).Function.Name]
           select new Site(line.Name, line.Place, translator.Readers[line.Name](), law, translator.Law(line.Value).Arguments).Rewritten(Resolved),
    ];

    private MomentLine TranslateMoment(MomentStatement statement)
    {
        var value = translator.Translate(statement.Value);
        var kernel = statement.Near is { } near ? (translator.Translate(near.Distance) / translator.Translate(near.Bandwidth)).Apply(Op.NormalPdf) : null;
        return new MomentLine(statement, value, kernel);
    }

    private Node TranslateStart(StartStatement start)
    {
        var value = translator.Translate(start.Value);
        if (file.Names.GetValueOrDefault(start.Name) is not ParameterStatement && !file.Excused.Contains(start.Name))
        {
            mistakes.Add(start.Place, () => Messages.NotAParameter(start.Name, file.Parameters.Select(parameter => parameter.Name)));
        }
        else if (value.IsSeries && !rules.IsUnknown(value))
        {
            mistakes.Add(start.Value.Place, Messages.StartVaries);
        }

        return value;
    }
}
