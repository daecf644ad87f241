using System.CommandLine;

namespace Ham.Host;

internal sealed class DynamicsCommand : HamCommand
{
    private readonly ModelFlags model = new(estimates: false, TypicalPoint.Help);
    private readonly SimulationDataFlags data = new();
    private readonly Option<string> vary = FlagNodes.Text("--vary", "NAME", "The parameter of the bifurcation diagram (default: the one that matters most)");
    private readonly Option<string> range = FlagNodes.Text("--range", "LOW:HIGH", "The values that --vary goes through (default: its bounds)");
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "A folder for the report, its figures and results.json");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON" };

    public DynamicsCommand()
        : base("dynamics", "Show what a model does without noise: steady states, cycles, chaos and bifurcations.") =>
        Declare([.. model.Symbols.Where(symbol => symbol.Name != "--seed"), vary, range, output, json, .. data.Symbols]);

    protected override int Execute(ParseResult args, Session session)
    {
        var diagnostic = session.Catalog.FromPlugins<IDynamicsDiagnostic>().FirstOrDefault()
            ?? throw new HamException("No plugin that studies dynamics is loaded; see 'ham plugins list'.");
        var mistakes = new Mistakes();
        var given = new MapNode("", [.. model.ToEntries(args, session.Models), .. data.Settings(args)]);
        var keys = mistakes.Keys(given, "the command", StudyBinder.StudyKeys);
        var (entry, typical) = TypicalPoint.Bind((MapNode)keys["models"], session, mistakes);
        var settings = StudyBinder.BindSettings(keys, new SampleSettings(Conventions.Stated), session.Catalog, mistakes);
        var source = data.Bind(args, settings, mistakes);
        var varied = entry is null ? null : BindVaried(args, entry.Model, mistakes);
        var (lower, upper) = BindRange(args, mistakes);
        var folder = FlagNodes.Given(args, output).Any() ? args.GetValue(output) : null;
        mistakes.ThrowIfAny();

        session.Messages.Note(session.Models.Notes);
        session.Messages.Note(typical);
        var point = new SkeletonRequest
        {
            Theta = entry!.Model.Expand([.. entry.At!]),
            Options = entry.Model.Options,
            MovingAverage = settings.MovingAverage,
            Conventions = settings.Conventions,
            Data = source?.ReadOneSeries(entry.Model, session),
        };
        var request = new DynamicsRequest(entry.Model, point) { Vary = varied, Lower = lower, Upper = upper };
        if (folder is not null)
        {
            OutputFolder.Try(folder);
        }

        var dynamics = Analyse(diagnostic, request, session);
        PluginOutput.Check(dynamics.Findings);
        Warning[] warnings = [.. dynamics.Findings.Warnings, .. IdleSettings.OfSimulation(entry)];
        dynamics = dynamics with { Findings = dynamics.Findings with { Warnings = warnings } };

        var result = new DynamicsOutput(entry, settings, dynamics);
        Action print = args.GetValue(json) ? () => session.Print(result.ToJson()) : () => result.Print(session.Output);
        if (folder is null)
        {
            print();
            return ExitStatus.Done;
        }

        OutputFolder.WriteAndPrint(folder, result.ToResults(diagnostic, source, session.Catalog), session.Options.Threads, print);
        session.Messages.Note($"Wrote {Path.Combine(folder, ReportFiles.Page)}, with {ResultsFile.Name}, tables and figures beside it.");
        return ExitStatus.Done;
    }

    private static ModelDynamics Analyse(IDynamicsDiagnostic diagnostic, DynamicsRequest request, Session session)
    {
        using var progress = session.Messages.StartProgress(tasks: 1);
        var context = new WorkContext(seed: 1, session.Options.Threads, session.Interruption)
            .Watched(share => progress.Report(diagnostic.Name, "", share));
        return session.Interruptibly(() => diagnostic.Analyse(request, context));
    }

    private string? BindVaried(ParseResult args, ConfiguredModel configured, Mistakes mistakes)
    {
        if (args.GetValue(vary) is not { } typed)
        {
            return null;
        }

        var names = configured.AllParameters.Select(parameter => parameter.Name).ToList();
        var name = Names.Match(typed, names);
        if (name is null)
        {
            mistakes.Add(vary.Name, $"model '{configured.Model.Name}' has no parameter '{Names.Clip(typed)}'. {Names.Suggest(typed, names)}");
        }

        return name;
    }

    private (double? Lower, double? Upper) BindRange(ParseResult args, Mistakes mistakes)
    {
        if (args.GetValue(range) is not { } text)
        {
            return default;
        }

        if (args.GetValue(vary) is null || text.Split(':') is not [var lower, var upper])
        {
            mistakes.Add(range.Name, $"name the parameter and both ends, as in {vary.Name} beta {range.Name} 0:10.");
            return default;
        }

        return (mistakes.Number(new TextNode(range.Name, lower), "the lower end"), mistakes.Number(new TextNode(range.Name, upper), "the upper end"));
    }
}
