using System.CommandLine;

namespace Ham.Host;

internal sealed class SimulateCommand : HamCommand
{
    private readonly ModelFlags model = new(estimates: false, TypicalPoint.Help);
    private readonly SimulationDataFlags data = new();
    private readonly Option<int> periods = new("--periods") { HelpName = "N", Description = "The number of rows", Required = true };
    private readonly Option<string> groups = FlagNodes.Text("--groups", "N", "Write a panel of N groups, each with that many rows");
    private readonly Option<string> output = new("--out") { HelpName = "FILE.csv", Description = "The file to write", Required = true };

    public SimulateCommand()
        : base("simulate", "Simulate a market, a system or a panel from a model, as a file that 'ham fit' reads.") => Declare([.. model.Symbols, periods, groups, output, .. data.Symbols]);

    protected override int Execute(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var given = new MapNode("", [.. model.ToEntries(args, session.Models), .. data.Settings(args)]);
        var keys = mistakes.Keys(given, "the command", StudyBinder.StudyKeys);
        var (entry, typical) = TypicalPoint.Bind((MapNode)keys["models"], session, mistakes);
        var settings = StudyBinder.BindSettings(keys, new SampleSettings(Conventions.Stated), session.Catalog, mistakes);
        var seed = mistakes.Whole(keys.GetValueOrDefault("seed"), "seed", 0, long.MaxValue) ?? 1;
        var rows = mistakes.Whole(new TextNode("--periods", $"{args.GetValue(periods)}"), "periods", 1, Simulations.MaximumPeriods);
        var count = (int?)mistakes.Whole(FlagNodes.Given(args, groups).FirstOrDefault()?.Value, "groups", 1, Simulations.MaximumGroups);
        Simulations.CheckSize(rows ?? 0, count, groups.Name, mistakes);
        var source = data.Bind(args, settings, mistakes);
        if (source is null && entry is not null && Simulations.RefuseWithoutData(entry.Model) is { } need)
        {
            mistakes.Add("", need.Contains("--data", StringComparison.Ordinal) ? need : $"{need}\nGive the data with --data FILE.");
        }

        mistakes.ThrowIfAny();
        session.Messages.Note(session.Models.Notes);
        session.Messages.Note(typical);
        foreach (var warning in IdleSettings.OfSimulation(entry!))
        {
            session.Messages.Warn($"{warning.Code}: {warning.Message}");
        }

        var sample = source?.Read(entry!.Model, session);
        var random = new SeededRandom(seed).Derive("simulate");
        var names = GroupsOf(sample, count);
        Simulations.CheckSize(rows!.Value, names.Count, "--periods", mistakes);
        mistakes.ThrowIfAny();
        entry = GroupBinder.Expand(entry!, names, names);
        var paths = names.Count == 0
            ? [Simulations.RunPath(entry.Model, entry.At!, settings, (int)rows, random, sample, session.Interruption)]
            : Simulations.RunGroups(entry, settings, (int)rows, random, names, sample, session.Interruption);
        var simulated = names.Count == 0 ? Simulations.ToData(paths[0]) : Simulations.ToPanel(names, paths);
        AtomicFile.Write(args.GetRequiredValue(output), Simulations.ToCsv(simulated));
        var asPanel = names.Count == 0 ? "" : $" It is a panel of {names.Count}: fit it with --group group.";
        session.Messages.Note($"Wrote {rows} simulated periods of {entry.Label} to {args.GetValue(output)}.{asPanel}{TrendAdvice(paths[0])}");
        return ExitStatus.Done;
    }

    private static string TrendAdvice(SimulatedMarket path) => path switch
    {
        { Price.Count: 0 } => "",
        _ when path.RemovedTrend.Any(value => value != 0) => " It has the data's trend, which a fit removes by default.",
        _ => " It has no trend to remove: fit it with --detrend none.",
    };

    /// <summary>A panel of data gives the simulation its groups.</summary>
    private IReadOnlyList<string> GroupsOf(Sample? sample, int? count)
    {
        if (sample is not { IsPanel: true })
        {
            return Simulations.NamesOfGroups(count);
        }

        return count is null || count == sample.Groups.Count
            ? [.. sample.Groups.Select(group => group.Name)]
            : throw new HamException($"{groups.Name}: the data are a panel of {sample.Groups.Count} groups, and each is simulated once. Leave the flag out.");
    }
}
