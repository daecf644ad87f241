using System.CommandLine;

namespace Ham.Host;

internal sealed class SimulateCommand : HamCommand
{
    private readonly ModelFlags model = new(estimates: false, "The parameters to simulate at");
    private readonly Option<int> periods = new("--periods") { HelpName = "N", Description = "The number of rows", Required = true };
    private readonly Option<string> output = new("--out") { HelpName = "FILE.csv", Description = "The file to write", Required = true };

    public SimulateCommand()
        : base("simulate", "Simulate a market from a model, as a file that 'ham fit' reads.") => Declare([.. model.Symbols, periods, output]);

    protected override int Execute(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var keys = mistakes.Keys(new MapNode("", model.ToEntries(args, session.Models)), "the command", StudyBinder.StudyKeys);
        var entry = new EntryBinder(session.Models, mistakes).Model(keys["models"]);
        var settings = StudyBinder.BindSettings(keys, new SampleSettings(Conventions.Stated), mistakes);
        var seed = mistakes.Whole(keys.GetValueOrDefault("seed"), "seed", 0, long.MaxValue) ?? 1;
        var rows = mistakes.Whole(new TextNode("--periods", $"{args.GetValue(periods)}"), "periods", 1, Simulations.MaximumPeriods);
        if (entry is { At: null })
        {
            mistakes.Add("--at", $"give a value for each of {string.Join(", ", entry.Model.Parameters.Select(p => p.Name))}.");
        }

        mistakes.ThrowIfAny();
        foreach (var warning in IdleSettings.OfSimulation(entry!))
        {
            Session.Warn($"{warning.Code}: {warning.Message}");
        }

        var market = Simulations.Run(entry!.Model, entry.At!, settings, (int)rows!, new SeededRandom(seed).Derive("simulate"), session.Interruption);
        AtomicFile.Write(args.GetRequiredValue(output), Simulations.ToCsv(market));
        session.Note($"Wrote {rows} simulated periods of {entry.Label} to {args.GetValue(output)}. It has no trend to remove: fit it with --detrend none.");
        return ExitStatus.Done;
    }
}
