using System.CommandLine;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>What the <c>ham jobs</c> commands share.</summary>
internal abstract class JobsCommand(string name, string description) : HamCommand(name, description, computes: false)
{
    private readonly Option<string> server = new("--server") { HelpName = "URL", Description = "The server", DefaultValueFactory = _ => ServeCommand.DefaultUrl };
    private readonly TokenFlag token = new();

    protected Argument<string> Id { get; } = new("ID") { Description = "The job's id" };

    protected Option<bool> Json { get; } = new("--json") { Description = "Print the server's JSON" };

    protected Option<bool> Wait { get; } = new("--wait") { Description = "Wait for the job to end, and exit 1 unless it succeeded" };

    protected IEnumerable<Symbol> Connection => [server, token.Option];

    protected abstract int Execute(ParseResult args, Session session, JobsClient client);

    protected sealed override int Execute(ParseResult args, Session session)
    {
        using var client = new JobsClient(args.GetRequiredValue(server), token.Read(args), session.Interruption);
        return Execute(args, session, client);
    }

    protected static JsonNode AwaitEnd(string id, JobsClient client, Session session)
    {
        var job = client.Json(HttpMethod.Get, JobsClient.PathOf(id));
        using var progress = session.Messages.StartProgress((int)job["tasks"]!["total"]!);
        for (var shown = 0; (string?)job["state"] is "queued" or "running"; job = client.GetPatiently(JobsClient.PathOf(id)))
        {
            for (; shown < (int)job["tasks"]!["done"]!; shown++)
            {
                progress.Advance("");
            }

            progress.ShowOnly(Running(job));
            Task.Delay(250, session.Interruption).GetAwaiter().GetResult();
        }

        return job;
    }

    protected static int StatusOf(JsonNode job) => (string?)job["state"] == "succeeded" ? ExitStatus.Done : ExitStatus.SomeFailed;

    protected static string Describe(JsonNode job)
    {
        var tasks = job["tasks"]!;
        var running = string.Concat(Running(job).Select(task => $"{task.Title}: {100 * task.Share:F0}%. "));
        return $"{job["id"]} {job["state"]}: {tasks["done"]} of {tasks["total"]} tasks done, {tasks["failed"]} failed. {running}{job["reason"]}".TrimEnd();
    }

    /// <summary>An older server names none.</summary>
    private static IEnumerable<(string Title, double Share)> Running(JsonNode job) =>
        (job["running"]?.AsArray() ?? []).Select(task => ((string)task!["title"]!, (double)task["share"]!));
}

internal sealed class JobsSubmitCommand : JobsCommand
{
    private readonly Argument<string> study = new("STUDY") { Description = "The study, a YAML file" };
    private readonly Option<string> data = FlagNodes.Text("--data", "FILE", "A data file in place of the one that the study names");

    public JobsSubmitCommand()
        : base("submit", "Upload a study with the files that it names, and print the job's id.") => Declare([study, data, Wait, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        using var form = StudyParcel.Pack(args.GetRequiredValue(study), args.GetValue(data), session.Catalog).ToForm();
        var id = (string)client.Json(HttpMethod.Post, "jobs", form)["id"]!;
        session.Output.Line(id);
        if (!args.GetValue(Wait))
        {
            return ExitStatus.Done;
        }

        var job = AwaitEnd(id, client, session);
        session.Messages.Note(Describe(job));
        return StatusOf(job);
    }
}

internal sealed class JobsListCommand : JobsCommand
{
    public JobsListCommand()
        : base("list", "List the newest jobs.") => Declare([Json, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        var jobs = client.Json(HttpMethod.Get, "jobs").AsArray();
        if (args.GetValue(Json))
        {
            session.Print(jobs.ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            session.Output.Table(["id", "state", "tasks", "submitted", "study"], jobs.Select(job => new[]
            {
                $"{job!["id"]}", $"{job["state"]}", $"{job["tasks"]!["done"]}/{job["tasks"]!["total"]}", $"{((DateTimeOffset)job["created"]!).ToLocalTime():yyyy-MM-dd HH:mm}", $"{job["title"]}",
            }), 2);
        }

        return ExitStatus.Done;
    }
}

internal sealed class JobsStatusCommand : JobsCommand
{
    public JobsStatusCommand()
        : base("status", "Show a job's state.") => Declare([Id, Wait, Json, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        var job = args.GetValue(Wait) ? AwaitEnd(args.GetRequiredValue(Id), client, session) : client.Json(HttpMethod.Get, JobsClient.PathOf(args.GetRequiredValue(Id)));
        session.Print(args.GetValue(Json) ? job.ToJsonString(ResultJson.Format.Options) : Names.Printable(Describe(job)));
        return args.GetValue(Wait) ? StatusOf(job) : ExitStatus.Done;
    }
}

internal sealed class JobsFetchCommand : JobsCommand
{
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "The folder to unpack into (default ham-out/ and the id)");

    public JobsFetchCommand()
        : base("fetch", "Download a finished job's results, report, tables and figures.") => Declare([Id, output, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        var id = args.GetRequiredValue(Id);
        var folder = args.GetValue(output) ?? Path.Combine("ham-out", Service.UploadNames.Bare(id));
        ReportFolder.Write(folder, JobArchive.Read(client.Send(HttpMethod.Get, JobsClient.PathOf(id, "/archive"))));
        session.Output.Line(Path.Combine(folder, ReportFiles.Page));
        return ExitStatus.Done;
    }
}

internal sealed class JobsCancelCommand : JobsCommand
{
    public JobsCancelCommand()
        : base("cancel", "Stop a job.") => Declare([Id, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        session.Output.Line(Describe(client.Json(HttpMethod.Delete, JobsClient.PathOf(args.GetRequiredValue(Id)))));
        return ExitStatus.Done;
    }
}

internal sealed class JobsDeleteCommand : JobsCommand
{
    public JobsDeleteCommand()
        : base("delete", "Remove a finished job from the server, with its data and results.") => Declare([Id, .. Connection]);

    protected override int Execute(ParseResult args, Session session, JobsClient client)
    {
        var id = args.GetRequiredValue(Id);
        client.Send(HttpMethod.Delete, JobsClient.PathOf(id, "/record"));
        session.Output.Line($"{id} deleted");
        return ExitStatus.Done;
    }
}
