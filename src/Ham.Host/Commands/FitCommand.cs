using System.CommandLine;
using System.Text.Json;

namespace Ham.Host;

internal sealed class FitCommand : HamCommand
{
    private readonly DataFlags data = new();
    private readonly ModelFlags model = new(estimates: true, "Evaluate at this point instead of searching");
    private readonly Option<string> from = FlagNodes.Text("--from", "DATE", "The sample's first date, such as 1991-01");
    private readonly Option<string> to = FlagNodes.Text("--to", "DATE", "The sample's last date");
    private readonly Option<bool> json = new("--json") { Description = "Print the fit as JSON" };
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "Also write the fit's report, tables and figures to this folder");

    public FitCommand()
        : base("fit", "Estimate one model on one sample.") => Declare([.. model.Symbols, from, to, .. data.Symbols, json, output]);

    protected override int Execute(ParseResult args, Session session)
    {
        var dataKey = MapEntry.Of("data", data.ToNode(args));
        var read = HeadStart.Read(new MapNode("", [dataKey]), args.GetValue(json));
        var study = new StudyBinder(session.Models).Bind(new MapNode("", [
            dataKey,
            MapEntry.Of("samples", new MapNode("", [.. FlagNodes.Given(args, from, to)])),
            .. model.ToEntries(args, session.Models),
        ]));

        // The head start knew nothing of the columns that the model reads.
        var needed = study.DataToRead();
        var plan = StudyExecution.Plan(study, ReferenceEquals(needed, study.Data) ? read() : DataReader.Read(needed), session);
        void Print(FitResult fit, Func<IReadOnlyList<FitMeasures>> measures)
        {
            if (args.GetValue(json))
            {
                Console.Out.WriteLine(JsonSerializer.Serialize(fit with { Series = null }, ResultJson.Format.FitResult));
            }
            else
            {
                TerminalReport.Fit(session.Output, fit, study.Samples[0].Models[0].Model.AllParameters, measures());
            }
        }

        if (args.GetValue(output) is { } folder)
        {
            return StudyExecution.Complete(plan, folder, session, print: results => Print(Only(results.Fits), () => results.Comparison));
        }

        var finished = StudyExecution.Run(plan, session);
        var outcome = Only(finished.Values);
        Print(outcome.Fit!, () => [.. plan.BySample(finished)[0].Measures()]);
        return outcome.Failure is null ? ExitStatus.Done : ExitStatus.SomeFailed;
    }

    /// <summary>There is none if the fit was interrupted.</summary>
    private static T Only<T>(IEnumerable<T> finished) => finished.SingleOrDefault() ?? throw new OperationCanceledException();
}
