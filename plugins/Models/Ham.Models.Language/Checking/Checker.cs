namespace Ham.Models.Language;

/// <summary>Checks a file's declarations, at one setting of its constants, and turns them into equations.</summary>
internal sealed class Checker
{
    /// <summary>No file of data has more rows.</summary>
    private const int LongestBurnIn = 10_000_000;

    private readonly SourceText source;
    private readonly Declarations file;
    private readonly Mistakes mistakes;
    private readonly Graph graph;
    private readonly MarketVariables data;
    private readonly Translator translator;
    private readonly States states;
    private readonly Rules rules;

    private Checker(SourceText source, Declarations file, Mistakes mistakes, bool isNoiseOff)
    {
        (this.source, this.file, this.mistakes) = (source, file, mistakes);
        graph = new Graph { IsLimited = true, IsNoiseOff = isNoiseOff };
        data = new MarketVariables(file.Named<SeriesStatement>().Select(series => series.Name));
        translator = new Translator(graph, file, mistakes);
        states = new States(graph, file, data, translator, mistakes);
        rules = new Rules(translator, mistakes);
    }

    /// <exception cref="HamException">The file has mistakes, those already in <paramref name="mistakes"/> included.</exception>
    public static Equations Check(
        SourceText source, Declarations file, Func<ConstantStatement, double> constantValue, Mistakes mistakes, bool isNoiseOff = false)
    {
        var equations = mistakes.Attempt(() => new Checker(source, file, mistakes, isNoiseOff).Run(constantValue));
        mistakes.ThrowIfAny();
        return equations!;
    }

    private Equations Run(Func<ConstantStatement, double> constantValue)
    {
        DefineNames(constantValue);
        states.Translate();
        var market = TranslateMarket();
        file.UnplacedLaws.ForEach(law => translator.Law(law.Value));
        var moments = file.All<MomentStatement>().Select(TranslateMoment).ToList();
        var outputs = file.Outputs.Values.ToDictionary(output => output.Name, output => translator.Translate(output.Subject));
        var fraction = file.Names.GetValueOrDefault(Words.Fraction) is EquationStatement share ? translator.Translate(share.Subject) : null;
        var starts = file.Starts.Values.ToDictionary(start => start.Name, TranslateStart);
        var priors = new Priors(file, translator, mistakes).Translate();
        var burnIn = file.BurnIn is null ? 0 : translator.Count(file.BurnIn.Rows, "the burn-in", 0, LongestBurnIn);
        if (file.Market is not null)
        {
            Mentions.RequireParametersUsed(file, mistakes);
        }

        graph.IsLimited = false;
        rules.CheckMoments(moments, market.Arguments);
        states.Resolve();
        rules.CheckHistory([.. market.Parts, .. moments.SelectMany(moment => moment.Parts), .. outputs.Values, .. starts.Values], states);
        rules.CheckInitials(market.Arguments, file, states);
        rules.CheckOutputs(file, market.Arguments, outputs);
        mistakes.ThrowIfAny();

        var solved = market.Solve(states.Resolved, data);
        var isFractionKnown = fraction is not null && (Dependencies.AreRandom(market.Arguments) || !Dependencies.AreRandom([fraction]));
        var equations = new Equations
        {
            Source = source,
            Graph = graph,
            Data = data,
            Market = solved,
            BurnIn = burnIn,
            Moments = [.. moments.Select((moment, index) => moment.Build(index, solved.Error, states.Resolved))],
            Outputs = outputs.Where(output => output.Key != Words.Fraction).ToDictionary(output => output.Key, output => states.Resolved(output.Value)),
            Fraction = isFractionKnown ? states.Resolved(fraction!) : null,
            Starts = starts.ToDictionary(start => start.Key, start => states.Resolved(start.Value)),
            Priors = priors,
            IdleCalls = [.. translator.IdleCalls.OrderBy(call => call.Place.Line)],
        };
        if (file.DataLaws.Count > 0 || file.Initials.ContainsKey("p"))
        {
            PathPlan.RequireOrder(equations);
        }

        return equations;
    }

    private void DefineNames(Func<ConstantStatement, double> constantValue)
    {
        foreach (var variable in data.Named)
        {
            translator.Readers[variable.Name] = () => graph.Read(variable);
        }

        translator.Readers["price"] = () =>
        {
            var level = (graph.Read(data.Price) + graph.Read(data.RemovedTrend)).Apply(Op.Exp);
            translator.NameOf.TryAdd(level, "price");
            return level;
        };
        foreach (var (index, parameter) in file.Parameters.Index())
        {
            translator.Define(parameter.Name, graph.Numbered(Op.Parameter, index));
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
                translator.Define(statement.Name, translator.Translate(statement.Value));
            }
        }
    }

    private MarketLine TranslateMarket()
    {
        if (file.Market is not { } line)
        {
            return new MarketLine("r", Place.Start, translator.Unknown, null, [translator.Unknown]);
        }

        var observed = translator.Translate(line.Subject);
        var law = line.IsLaw ? Laws.All.GetValueOrDefault(((CallExpression)line.Value).Function.Name) : null;
        var arguments = line.IsLaw ? translator.Law(line.Value).Arguments : [translator.Translate(line.Value)];
        rules.CheckMarket(line, observed, arguments);
        return new MarketLine(line.Name, line.Place, observed, law, arguments);
    }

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
