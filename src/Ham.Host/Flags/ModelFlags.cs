using System.CommandLine;

namespace Ham.Host;

/// <summary>The flags that choose a model, an estimator and their settings.</summary>
internal sealed class ModelFlags(bool estimates, string atDescription)
{
    private readonly Option<string> model = FlagNodes.Text("--model", "NAME|FILE", $"The model, or a model file (default {Default("--model")}); see 'ham models list'");
    private readonly Option<string> estimator = FlagNodes.Text("--estimator", "NAME", $"The estimator (default: the model's own choice, else {Default("--estimator")}); see 'ham plugins list'");
    private readonly Option<string> conventions = FlagNodes.Text("--conventions", "stated|published", "The paper's printed equations (default), or the computation behind its tables");
    private readonly Option<string> detrend = FlagNodes.Text("--detrend", "linear|none", "Whether to remove linear trends from the logs (default linear, but none in a Monte Carlo study)");
    private readonly Option<string> starts = FlagNodes.Text("--starts", "N", "Local searches (default: as many as needed, up to 100)");
    private readonly Option<string> seed = FlagNodes.Text("--seed", "N", "The seed of all randomness (default 1)");
    private readonly Option<string[]> set = new("--set") { HelpName = "OPTION=VALUE", Description = $"An option of the model{(estimates ? " or the estimator" : "")}, one convention, or moving-average; may be repeated" };
    private readonly Option<string[]> at = new("--at") { HelpName = "NAME=VALUE,...", Description = atDescription };
    private readonly Option<string[]> start = new("--start") { HelpName = "NAME=VALUE,...", Description = "The point of the first search" };
    private readonly Option<string[]> fix = new("--fix") { HelpName = "NAME=VALUE,...", Description = "Parameters to hold fixed; level[IBM] is one group's, and level every group's" };
    private readonly Option<string[]> bounds = new("--bounds") { HelpName = "NAME=LOW:HIGH,...", Description = "Bounds in place of the model's own" };
    private readonly Option<string[]> derived = new("--derived") { HelpName = "NAME=EXPR", Description = "A quantity to report with its error, as in 'half_life=log(0.5)/log(phi)'; may be repeated" };

    public IEnumerable<Symbol> Symbols => estimates
        ? [model, estimator, conventions, detrend, set, starts, seed, at, start, fix, bounds, derived]
        : [model, at, conventions, set, seed, bounds];

    /// <summary>The study's keys that these flags stand for.</summary>
    public List<MapEntry> ToEntries(ParseResult args, ModelFinder models, Owner[]? diagnostics = null)
    {
        // Whatever is wrong with the model is reported when the entries are bound.
        var modelName = Name(args, model, Default(model.Name));
        var chosen = models.Find(modelName, new Mistakes())?.Model;
        var estimatorName = estimates ? Name(args, estimator, DefaultEstimator(chosen, models.Catalog)) : null;
        List<MapEntry> modelKeys = [MapEntry.Of("name", modelName), .. Parameters(args), .. estimates ? FlagNodes.Repeated(args, derived) : []];
        List<MapEntry> estimatorKeys = estimatorName is null ? [] : [MapEntry.Of("name", estimatorName), .. FlagNodes.Given(args, starts)];
        List<MapEntry> conventionKeys = [.. FlagNodes.Given(args, conventions).Select(entry => MapEntry.Of("base", entry.Value))];
        List<MapEntry> studyKeys = [.. FlagNodes.Given(args, estimates ? [detrend, seed] : [seed])];
        var modelOptions = OptionsOf(chosen);
        var estimatorOptions = estimatorName is null ? [] : OptionsOf(FindEstimator(models.Catalog, estimatorName.Text));

        // An unknown model or estimator is reported by itself; its options cannot be judged.
        foreach (var pair in modelOptions is null || estimatorOptions is null ? [] : FlagNodes.Pairs(args, set))
        {
            Assign(pair, args.CommandResult.Command, [new("model", modelOptions!, modelKeys), new("estimator", estimatorOptions!, estimatorKeys), new("conventions", ConventionKeys.All, conventionKeys), new("sample", ["moving-average"], studyKeys), .. diagnostics ?? []]);
        }

        studyKeys.Add(MapEntry.Of("conventions", new MapNode("--conventions", conventionKeys)));
        studyKeys.Add(MapEntry.Of("models", new MapNode("", modelKeys)));
        studyKeys.AddRange(estimates ? [MapEntry.Of("estimators", new MapNode("", estimatorKeys))] : []);
        return studyKeys;
    }

    /// <summary>Gives a <c>--set</c> pair to its owner. A prefix such as <c>model.</c> settles a name that two of them have.</summary>
    public static void Assign(MapEntry pair, Command command, Owner[] owners)
    {
        var prefix = Array.Find(owners, owner => pair.Key.Text.StartsWith(owner.Name + ".", StringComparison.OrdinalIgnoreCase));
        var name = prefix is null ? pair.Key.Text : pair.Key.Text[(prefix.Name.Length + 1)..];
        var candidates = prefix is null ? owners : [prefix];
        var exact = Array.FindAll(candidates, owner => owner.Options.Contains(name));
        var claimants = exact.Length > 0 ? exact : Array.FindAll(candidates, owner => Names.Match(name, owner.Options) is not null);
        var owner = claimants switch
        {
            [var only] => only,
            [] => throw new HamException($"--set: there is no option '{Names.Clip(name)}'. {Hint(name, pair.Value, command, candidates)}"),
            var several => throw new HamException($"--set: '{name}' is ambiguous; write {string.Join(" or ", several.Select(owner => $"{owner.Name}.{name}"))}."),
        };
        owner.Keys.Add(MapEntry.Of(name, pair.Value));
    }

    /// <summary>The flag of that name, if the command has one, or else the nearest option.</summary>
    private static string Hint(string name, Node value, Command command, Owner[] owners)
    {
        var flags = command.Options.Where(flag => flag.ValueType != typeof(bool)).Select(flag => flag.Name.TrimStart('-'));
        return Names.Match(name, flags) is { } known
            ? $"It is a flag of its own: write --{known} {Names.Clip(((TextNode)value).Text)}."
            : Names.Suggest(name, owners.SelectMany(owner => owner.Options));
    }

    private IEnumerable<MapEntry> Parameters(ParseResult args)
    {
        static MapEntry Range(MapEntry pair) =>
            pair with { Value = new ListNode(pair.Value.Place, [.. ((TextNode)pair.Value).Text.Split(':').Select(end => new TextNode(pair.Value.Place, end))]) };
        Option<string[]>[] flags = estimates ? [at, start, fix, bounds] : [at, bounds];
        return flags.Where(flag => args.GetValue(flag) is [_, ..]).Select(flag => MapEntry.Of(
            flag.Name[2..], new MapNode(flag.Name, [.. FlagNodes.Pairs(args, flag).Select(pair => flag == bounds ? Range(pair) : pair)])));
    }

    private static string[]? OptionsOf(IComponent? component) => component?.Options.Select(option => option.Name).ToArray();

    private static IEstimator? FindEstimator(PluginCatalog catalog, string name) =>
        catalog.All<IEstimator>().FirstOrDefault(known => Names.Fold(known.Name) == Names.Fold(name));

    private static TextNode Name(ParseResult args, Option<string> option, string fallback) =>
        FlagNodes.Given(args, option).FirstOrDefault()?.Value as TextNode ?? new TextNode(option.Name, fallback);

    /// <summary>The estimator for a model where the user names none.</summary>
    public static string DefaultEstimator(IModel? model, PluginCatalog catalog) => ShippedDefaults.EstimatorFor(model, catalog);

    public static string Default(string flag) => ShippedDefaults.Of(flag);

    public sealed record Owner(string Name, string[] Options, List<MapEntry> Keys);
}
