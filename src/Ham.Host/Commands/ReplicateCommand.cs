using System.CommandLine;

namespace Ham.Host;

internal sealed class ReplicateCommand : HamCommand
{
    private const string Paper = "shi-zheng-2018";
    private readonly Option<string> data = FlagNodes.Text("--data", "FILE", "The authors' raw_data.csv (default: download it, check it and cache it)");
    private readonly Option<string> url = FlagNodes.Text("--url", "URL", "A mirror to download it from");
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", $"The folder for the results (default ham-out/{Paper})");

    public ReplicateCommand()
        : base("replicate", "Compute every table and figure of Shi and Zheng (2018), beside the printed ones.") => Declare(data, url, output);

    protected override int Execute(ParseResult args, Session session)
    {
        var source = DataSources.Find(Paper, args.GetValue(url));
        var file = args.GetValue(data) ?? DataSources.Cached(source, session);
        var plan = StudyExecution.Plan(StudyFile.Load(Path.Combine(DataSources.StudiesFolder, Paper, "study.yaml"), session.Catalog, file), session);
        if (plan.Provenance.Data?.Sha256 != source.Sha256)
        {
            session.Messages.Note($"note: this is not the authors' {source.File} byte for byte. The printed figures need its vintage of the data.");
        }

        return StudyExecution.Complete(plan, args.GetValue(output) ?? Path.Combine("ham-out", Paper), session);
    }
}
