using System.CommandLine;

namespace Ham.Host;

internal sealed class RunCommand : HamCommand
{
    private readonly Argument<string> study = new("STUDY") { Description = "The study, a YAML file" };
    private readonly Option<string> data = FlagNodes.Text("--data", "FILE", "A data file in place of the one that the study names");
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "The folder for the results (default ham-out/ and the study's name)");
    private readonly Option<bool> fresh = new("--fresh") { Description = "Compute everything again, even tasks that an earlier run of the same study finished" };

    public RunCommand()
        : base("run", "Run a study: samples × models × estimators, with diagnostics and a report.") => Declare(study, data, output, fresh);

    protected override int Execute(ParseResult args, Session session)
    {
        var path = args.GetRequiredValue(study);
        var plan = StudyExecution.Plan(StudyFile.Load(path, session.Catalog, args.GetValue(data)), session);
        return StudyExecution.Complete(plan, args.GetValue(output) ?? Path.Combine("ham-out", Path.GetFileNameWithoutExtension(path)), session, args.GetValue(fresh));
    }
}
