using System.CommandLine;

namespace Ham.Host;

/// <summary>The flags for the data from which a simulation takes what its model cannot simulate.</summary>
internal sealed class SimulationDataFlags
{
    private readonly DataFlags reading = new();
    private readonly Option<string> file = FlagNodes.Text("--data", "FILE", "Data for what the model cannot simulate, such as a mean or a further series");
    private readonly Option<string> from = FlagNodes.Text("--from", "DATE", "The first date of the data to use");
    private readonly Option<string> to = FlagNodes.Text("--to", "DATE", "The last date of the data to use");
    private readonly Option<string> detrend = FlagNodes.Text("--detrend", "linear|none", "Whether to remove linear trends from the data's logs (default linear)");

    public SimulationDataFlags()
    {
        // Here the file is a flag, so the argument that names it elsewhere takes no word of its own.
        var argument = reading.Symbols.OfType<Argument<string>>().Single();
        argument.Arity = ArgumentArity.Zero;
        argument.Hidden = true;
        argument.DefaultValueFactory = parsed => parsed.GetValue(file) ?? "";
    }

    public IEnumerable<Symbol> Symbols => [file, from, to, detrend, .. reading.Symbols];

    /// <summary>The study's keys that these flags stand for.</summary>
    public IEnumerable<MapEntry> Settings(ParseResult args) => FlagNodes.Given(args, detrend);

    /// <summary>The data that was asked for; null if none was.</summary>
    public SimulationData? Bind(ParseResult args, SampleSettings settings, Mistakes mistakes)
    {
        if (args.GetValue(file) is null)
        {
            foreach (var idle in Symbols.OfType<Option>().Where(option => args.GetResult(option) is { Implicit: false }))
            {
                mistakes.Add(idle.Name, $"this has no effect without {file.Name} FILE.");
            }

            return null;
        }

        DateBound? Date(Option<string> option) => mistakes.Date(FlagNodes.Given(args, option).FirstOrDefault()?.Value, option.Name[2..]);
        var spec = DataBinder.Bind(reading.ToNode(args), file.Name, required: true, mistakes);
        return new SimulationData(spec, new SampleEntry("", SampleEntry.WholeName, Date(from), Date(to), settings));
    }
}
