using System.CommandLine;

namespace Ham.Host;

internal sealed class ReportCommand : HamCommand
{
    private readonly Argument<string> results = new("RESULTS") { Description = "A results.json" };
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "The folder for the report (default: the one that holds RESULTS)");

    public ReportCommand()
        : base("report", "Redraw the report, tables and figures from saved results, without estimating.") => Declare(results, output);

    protected override int Execute(ParseResult args, Session session)
    {
        var path = args.GetRequiredValue(results);
        var folder = args.GetValue(output) ?? Path.GetDirectoryName(Path.GetFullPath(path))!;
        ReportFolder.Write(folder, ReportFiles.Render(ResultsFile.Read(path), session.Options.Threads));
        session.Messages.Note($"Wrote {Path.Combine(folder, ReportFiles.Page)}");
        return ExitStatus.Done;
    }
}
