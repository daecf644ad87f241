using System.CommandLine;

namespace Ham.Host;

internal sealed class FitCommand : HamCommand
{
    private readonly DataFlags data = new();
    private readonly ModelFlags model = new(estimates: true, "Evaluate at this point instead of searching");
    private readonly Option<string> from = FlagNodes.Text("--from", "DATE", "The sample's first date, such as 1991-01, or its first period");
    private readonly Option<string> to = FlagNodes.Text("--to", "DATE", "The sample's last date");
    private readonly Option<string[]> diagnose = new("--diagnose") { HelpName = "NAME", Description = "A diagnostic to run on the fit, with options from --set NAME.OPTION=VALUE; may be repeated" };
    private readonly Option<bool> json = new("--json") { Description = "Print the fit as JSON" };
    private readonly Option<bool> details = new("--details") { Description = "Print JSON with the fitted series, the findings and the summary too" };
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "Also write the fit's report, tables and figures to this folder");

    private Task<MarketData>? reading;

    public FitCommand()
        : base("fit", "Estimate one model on one sample.") => Declare([.. model.Symbols, from, to, .. data.Symbols, diagnose, json, details, output]);

    /// <summary>The file is read while the plugins load. A failure to read it waits for the study's own mistakes to be reported.</summary>
    protected override void Begin(ParseResult args) =>
        reading = Task.Run(() => DataReader.Read(DataBinder.Peek(new MapNode("", [MapEntry.Of("data", data.ToNode(args))]))));

    protected override int Execute(ParseResult args, Session session)
    {
        var asked = args.GetValue(diagnose) is [_, ..] names ? new DiagnosticFlags(diagnose.Name, names, session.Catalog, choosesFits: false) : null;
        var study = new StudyBinder(session.Models).Bind(new MapNode("", [
            MapEntry.Of("data", data.ToNode(args)),
            MapEntry.Of("samples", new MapNode("", [.. FlagNodes.Given(args, from, to)])),
            .. model.ToEntries(args, session.Models, asked?.Owners),
            .. asked is null ? [] : new[] { MapEntry.Of("diagnostics", asked.ToNode()) },
        ]));

        var asJson = args.GetValue(json) || args.GetValue(details);
        if (!asJson && asked is null && args.GetValue(output) is null)
        {
            study = study with { Samples = [study.Samples.Single() with { OmitsPaths = true }] };
        }

        // That reading knew nothing of the columns that the model reads.
        var needed = study.DataToRead();
        var market = ReferenceEquals(needed, study.Data) ? reading!.GetAwaiter().GetResult() : DataReader.Read(needed);
        var plan = StudyExecution.Plan(study, market, session);
        void Print(IReadOnlyDictionary<string, TaskOutput> finished)
        {
            var printer = new FitPrinter(Alone(plan, finished, asJson ? FitOrigin.Of(study, market, session.Catalog) : null), market);
            if (asJson)
            {
                session.Print(printer.Json(args.GetValue(details)));
            }
            else
            {
                printer.Text(session.Output);
            }
        }

        if (args.GetValue(output) is { } folder)
        {
            return StudyExecution.Complete(plan, folder, session, print: (_, finished) => Print(finished));
        }

        var outputs = StudyExecution.Run(plan, session);
        Print(outputs);
        if (outputs.Count < plan.Tasks.Count)
        {
            throw new OperationCanceledException();
        }

        return outputs.Values.All(task => task.Failure is null) ? ExitStatus.Done : ExitStatus.SomeFailed;
    }

    /// <summary>The fit with its diagnostics, and without the benchmarks that they asked for.</summary>
    private static SampleResults Alone(StudyPlan plan, IReadOnlyDictionary<string, TaskOutput> finished, FitOrigin? origin)
    {
        var id = plan.Tasks[0].Id;
        var fit = finished.GetValueOrDefault(id)?.Fit ?? throw new OperationCanceledException();
        var rankings = plan.Tasks.Select(task => finished.GetValueOrDefault(task.Id)?.Ranking).OfType<RankingResult>();
        var whole = fit.With(origin, StudyExecution.Diagnostics(plan, finished), [.. rankings]);
        return plan.BySample(new Dictionary<string, TaskOutput> { [id] = new() { Fit = whole } })[0];
    }
}
