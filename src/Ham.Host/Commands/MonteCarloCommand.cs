using System.CommandLine;
using System.Text.Json;

namespace Ham.Host;

internal sealed class MonteCarloCommand : HamCommand
{
    private readonly ModelFlags model = new(estimates: true, "The true parameters");
    private readonly Option<string> periods = FlagNodes.Text("--periods", "N", "The observations in each market (default 600)");
    private readonly Option<string> groups = FlagNodes.Text("--groups", "N", "Simulate panels of N groups, each with that many periods");
    private readonly Option<string> replications = FlagNodes.Text("--replications", "N", "The number of markets (default 200)");
    private readonly Option<string[]> intervals = new("--intervals") { HelpName = "NAME", Description = "A diagnostic whose confidence sets to judge beside the Wald intervals" };
    private readonly Option<string> lengths = FlagNodes.Text("--lengths", "N", "Measure the intervals' lengths in the first N markets (default 0)");
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "Also write results and a report here, and resume from there if stopped");
    private readonly Option<bool> json = new("--json") { Description = "Print the summary as JSON" };

    public MonteCarloCommand()
        : base("montecarlo", "Measure an estimator's bias, RMSE, coverage and test size on a model's own simulated markets. Nothing is detrended unless you ask.") =>
        Declare([.. model.Symbols, periods, groups, replications, intervals, lengths, output, json]);

    protected override int Execute(ParseResult args, Session session)
    {
        var study = new StudyBinder(session.Models).Bind(new MapNode("", [
            MapEntry.Of("montecarlo", new MapNode("", [.. FlagNodes.Given(args, periods, groups, replications, lengths)])),
            MapEntry.Of("diagnostics", new ListNode("", [.. (args.GetValue(intervals) ?? []).Select(name => new TextNode(intervals.Name, name))])),
            .. model.ToEntries(args, session.Models),
        ]));
        void Print(StudyResults results)
        {
            if (args.GetValue(json) && results.MonteCarlo is [var summary])
            {
                session.Print(JsonSerializer.Serialize(summary, ResultJson.Format.MonteCarloResult));
            }
            else
            {
                TerminalReport.Study(session.Output, results);
            }
        }

        var plan = StudyExecution.Plan(study, session);
        return StudyExecution.Complete(plan, args.GetValue(output), session, print: (results, _) => Print(results));
    }
}
