using System.CommandLine;

namespace Ham.Host;

internal sealed class SimulateCommand : HamCommand
{
    private readonly ModelFlags model = new(estimates: false, TypicalPoint.Help);
    private readonly SimulationDataFlags data = new();
    private readonly Option<int> periods = new("--periods") { HelpName = "N", Description = "The number of rows", Required = true };
    private readonly Option<string> output = new("--out") { HelpName = "FILE.csv", Description = "The file to write", Required = true };

    public SimulateCommand()
        : base("simulate", "Simulate a market from a model, as a file that 'ham fit' reads.") => Declare([.. model.Symbols, periods, output, .. data.Symbols]);

    protected override int Execute(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var given = new MapNode("", [.. model.ToEntries(args, session.Models), .. data.Settings(args)]);
        var keys = mistakes.Keys(given, "the command", StudyBinder.StudyKeys);
        var (entry, typical) = TypicalPoint.Bind((MapNode)keys["models"], session, mistakes);
        var settings = StudyBinder.BindSettings(keys, new SampleSettings(Conventions.Stated), session.Catalog, mistakes);
        var seed = mistakes.Whole(keys.GetValueOrDefault("seed"), "seed", 0, long.MaxValue) ?? 1;
        var rows = mistakes.Whole(new TextNode("--periods", $"{args.GetValue(periods)}"), "periods", 1, Simulations.MaximumPeriods);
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
        var market = Simulations.RunPath(entry!.Model, entry.At!, settings, (int)rows!, random, sample, session.Interruption);
        AtomicFile.Write(args.GetRequiredValue(output), Simulations.ToCsv(Simulations.ToData(market)));
        var advice = market.RemovedTrend.Any(value => value != 0)
            ? "It has the data's trend, which a fit removes by default."
            : "It has no trend to remove: fit it with --detrend none.";
        session.Messages.Note($"Wrote {rows} simulated periods of {entry.Label} to {args.GetValue(output)}. {advice}");
        return ExitStatus.Done;
    }
}
