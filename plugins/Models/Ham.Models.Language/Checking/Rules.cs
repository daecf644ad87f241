namespace Ham.Models.Language;

/// <summary>The rules on what may depend on what: no look-ahead, and nothing hidden where data is needed.</summary>
internal sealed class Rules(Declarations file, Translator translator, Mistakes mistakes)
{
    public bool IsUnknown(Node node) => Dependencies.Of([node]).Any(part => part.Variable == translator.Unknown.Variable);

    public void CheckCorrelation(CorrelationStatement line, Node value)
    {
        if (ChainToPrice([value]) is { } chain)
        {
            mistakes.Add(line.Value.Place, SystemMessages.LookAheadInCorrelation(chain));
        }
    }

    /// <summary>A system's right side may read the current data, so its own rules are those of its loops.</summary>
    public void CheckSite(EquationStatement line, Node observed, Node[] arguments)
    {
        if (!file.IsSystem && ChainToPrice(arguments) is { } chain)
        {
            var culprit = Mentions.Of(line).FirstOrDefault(mention => !mention.IsLagged && chain.Contains(mention.Name));
            mistakes.Add(culprit?.Place ?? line.Value.Place, Messages.LookAhead(chain));
        }

        if (HiddenIn([observed]) is { } hidden)
        {
            mistakes.Add(line.Place, Messages.DependsOnHidden($"the observed variable {line.Name}", hidden));
        }
        else if (!file.IsSystem && ChainToPrice([observed]) is null && !IsUnknown(observed))
        {
            mistakes.Add(line.Place, Messages.NotObserved(line.Name));
        }
    }

    public void CheckMoments(List<MomentLine> moments, Node[] market)
    {
        // One walk for all settles the usual case, where a walk for each line of a large file would be slow.
        var instruments = moments.FindAll(moment => moment.Statement.IsInstrument);
        if (instruments.Count > 0 && HiddenIn(market) is { } inMarket)
        {
            mistakes.Add(instruments[0].Statement.Place, Messages.InstrumentWithoutMean(inMarket));
        }

        if (Walk.PathTo(moments.SelectMany(moment => moment.Parts), Dependencies.InputsOf, Dependencies.IsShock) is { } toShock)
        {
            var place = moments.First(moment => moment.Parts.Contains(toShock[0])).Statement.Place;
            mistakes.Add(place, Messages.DependsOnHidden("a moment", toShock[^1].Variable!.Name));
        }

        if (!file.IsSystem && PathToPrice(instruments.SelectMany(instrument => instrument.Parts)) is { } toPrice)
        {
            var place = instruments.First(instrument => instrument.Parts.Contains(toPrice[0])).Statement.Place;
            mistakes.Add(place, Messages.LookAheadInInstrument(NamesOn(toPrice)));
        }
    }

    /// <summary>A hidden variable's past needs a start, and a mean needs rows that are known.</summary>
    public void CheckHistory(IEnumerable<Node> roots, States states)
    {
        var ofStates = states.All.SelectMany(state => new[] { state.Now, state.Initial }).OfType<Node>();
        var random = new HashSet<Node>();
        foreach (var loop in Walk.Loops([.. roots.Select(states.Resolved), .. ofStates], Dependencies.InputsOf))
        {
            var isRandom = loop.Exists(node => Dependencies.IsShock(node) || Dependencies.InputsOf(node).Any(random.Contains));
            random.UnionWith(isRandom ? loop : []);
            foreach (var node in loop)
            {
                if (node.IsState && node.Variable!.Initial is null)
                {
                    mistakes.Add(node.Place, Messages.HiddenNeedsInitial(file.WithIndex(node.Variable.Name)));
                }
                else if (node.IsAggregate && isRandom)
                {
                    mistakes.Add(node.Place, () => Messages.DependsOnHidden("a mean, sd or var over the rows", HiddenIn([node])!));
                }
                else if (node.IsAggregate && loop.Count > 1)
                {
                    mistakes.Add(node.Place, Messages.AggregateOfItself);
                }
            }
        }
    }

    public void CheckInitials(Node[] market, States states)
    {
        var inMarket = Walk.Reach(market.Select(states.Resolved), node => node.IsAggregate ? [] : Dependencies.InputsOf(node)).Keys;
        var lagged = inMarket.Where(node => node.IsState).Select(node => node.Variable!).Where(state => state.Initial is not null).Distinct().ToList();
        if (PathToPrice(lagged.Select(state => state.Initial!)) is { } path)
        {
            var name = lagged.First(state => state.Initial == path[0]).Name;
            mistakes.Add(file.Initials[name].Value.Place, file.IsSystem ? SystemMessages.LookAheadInInitial(name) : Messages.LookAheadInInitial(name));
        }
    }

    /// <summary>Without a filter there is no path of a hidden variable to show.</summary>
    public void CheckOutputs(Node[] market, Dictionary<string, Node> outputs)
    {
        if (HiddenIn(market) is null && Walk.PathTo(outputs.Values, Dependencies.InputsOf, Dependencies.IsShock) is { } path)
        {
            var name = outputs.First(output => output.Value == path[0]).Key;
            mistakes.Add(file.Outputs[name].Place, Messages.DependsOnHidden("an output of a market with nothing hidden", path[^1].Variable!.Name));
        }
    }

    private static string? HiddenIn(IEnumerable<Node> roots) => Dependencies.Of(roots).FirstOrDefault(Dependencies.IsShock)?.Variable!.Name;

    private List<string>? ChainToPrice(IEnumerable<Node> roots) => PathToPrice(roots) is { } path ? NamesOn(path) : null;

    private List<string> NamesOn(List<Node> path) =>
        [.. path.SelectMany(node => new[] { translator.NameOf.GetValueOrDefault(node), node.CrossesElements ? null : node.Variable?.Name }).OfType<string>().Distinct()];

    /// <summary>Within one period. An aggregate counts as a constant.</summary>
    private static List<Node>? PathToPrice(IEnumerable<Node> roots)
    {
        static IEnumerable<Node> InputsOf(Node node) => node switch
        {
            { IsAggregate: true } => [],
            { IsState: true, Lag: 0 } => [node.Variable!.Now!],
            _ => node.Inputs,
        };
        return Walk.PathTo(roots, InputsOf, Dependencies.IsCurrentData);
    }
}
