using System.Net;
using Ham.Service;

namespace Ham.Tests;

public sealed class FullDiskTests : ServiceTests
{
    private const int Page = 4096;

    [Fact]
    public void A_report_that_cannot_be_written_whole_changes_nothing()
    {
        ReportFolder.Write(Scratch["out"], [new("results.json", [1]), new("tables/old.csv", [1])]);
        Directory.CreateDirectory(Scratch["out/report.html"]);
        var before = Contents(Scratch["out"]);

        List<ReportFile> files = [new("results.json", [2]), new("tables/new.csv", [2]), new("report.html", [2])];
        var refusal = Assert.Throws<HamException>(() => ReportFolder.Write(Scratch["out"], files));

        Assert.Contains("report.html", refusal.Message);
        Assert.Equal(before, Contents(Scratch["out"]));
    }

    [Fact]
    public void A_nearly_full_folder_keeps_its_earlier_results_through_run_report_and_fetch()
    {
        using var disk = new SmallDisk(Scratch["disk"]);
        using var server = new Server(Scratch["store"]);
        var other = Server.SmallStudy.Replace("{data", "{title: other, data");
        var id = server.Submit(other);
        File.Copy(Files.SimulatedMarket, Scratch["prices.csv"]);
        var (folder, seen) = (Path.Combine(disk.Folder, "out"), Path.Combine(disk.FromOutside, "out"));
        disk.Ham("run", Scratch.Write("first.yaml", Server.SmallStudy), "--out", folder).Expect(0);
        server.AwaitEnd(id);
        var results = Scratch.Write("results.json", server.Results(id));
        var before = Contents(seen);
        void Refused(long room, params string[] command)
        {
            disk.Free();
            disk.Fill((int)room + (2 * Page));
            Assert.Contains("the disk is full", disk.Ham([.. command, "--out", folder]).Expect(2).Error);
            Assert.Equal(before, Contents(seen));
        }

        // Each has room for its first file and not for all.
        var resultsBytes = new FileInfo(results).Length;
        var taskBytes = new DirectoryInfo(Path.Combine(seen, ".ham", "tasks")).GetFiles("*", SearchOption.AllDirectories).Single().Length;
        Refused(resultsBytes, "jobs", "fetch", id, "--server", server.Url);
        Refused(new FileInfo(Path.Combine(seen, "report.html")).Length, "report", results);
        Refused(resultsBytes + taskBytes, "run", Scratch.Write("other.yaml", other));

        disk.Free();
        Assert.Contains("Resuming: 1 of 1", disk.Ham("run", Scratch["other.yaml"], "--out", folder).Expect(0).Error);
    }

    [Fact]
    public void A_full_store_is_named_and_logged_and_its_jobs_go_on_once_there_is_room()
    {
        using var disk = new SmallDisk(Scratch["disk"]);
        using var server = new Server(disk.Start(["dotnet", Command.HamPath, .. Server.Arguments(disk.Folder), .. Plugins]));
        var id = server.Submit("{data: prices.csv, models: [chartist], estimators: [held]}");
        AwaitLog(server.Process, "Starting");

        disk.Fill();
        Unruly.Release();

        AssertRefused(server, Server.Form(Server.SmallStudy), HttpStatusCode.InsufficientStorage, "The store is full");
        AwaitLog(server.Process, "The store is full");
        disk.Free();
        server.AwaitEnd(id);
        server.AwaitEnd(server.Submit(Server.SmallStudy));
        Assert.Contains("\"ok\"", server.Send(HttpMethod.Get, "healthz").Body);
    }

    [Fact]
    public void A_full_temporary_folder_is_not_blamed_on_the_upload()
    {
        using var disk = new SmallDisk(Scratch["disk"]);
        using var server = new Server(disk.Start(["env", $"TMPDIR={disk.Folder}", "dotnet", Command.HamPath, .. Server.Arguments(Scratch["store"])]));

        disk.Fill();

        // A small upload meets the folder when it is unpacked, and a large one while it arrives.
        AssertRefused(server, Server.Form(Server.SmallStudy), HttpStatusCode.InsufficientStorage, "temporary folder is full");
        AssertRefused(server, Server.Form(Server.SmallStudy, new byte[100_000]), HttpStatusCode.InsufficientStorage, "temporary folder is full");
        disk.Free();
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    [Fact]
    public void A_server_says_why_it_cannot_start_on_a_full_or_read_only_disk()
    {
        using var disk = new SmallDisk(Scratch["disk"]);

        disk.Fill();
        Assert.Contains("full", disk.Ham(Server.Arguments(disk.Folder)).Expect(2).Error);
        disk.MakeReadOnly();
        Assert.Contains("read-only", disk.Ham(Server.Arguments(disk.Folder)).Expect(2).Error);
    }

    [Fact]
    public async Task A_database_that_turns_read_only_is_named_and_logged()
    {
        using var postgres = StartPostgres();
        using var server = new Server(postgres.Connection, "--no-work");
        using var database = Database.Open(postgres.Connection);

        await database.Once(sql => sql.Execute($"alter system set default_transaction_read_only = on"));
        postgres.Crash();
        postgres.Start();

        Command.WaitUntil(() => server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy)).Body.Contains("read-only"), "fresh connections");
        AssertRefused(server, Server.Form(Server.SmallStudy), HttpStatusCode.ServiceUnavailable, "The store is read-only");
        Assert.Contains("The store is read-only", Command.Ham("worker", "--store", postgres.Connection).Expect(2).Error);
    }

    private static void AssertRefused(Server server, HttpContent form, HttpStatusCode expected, string cause)
    {
        var (status, body) = server.Send(HttpMethod.Post, "jobs", form);
        Assert.Contains(cause, body);
        Assert.Equal(expected, status);
        Command.WaitUntil(() => Logged(server.Process, "Refused").Exists(entry => entry.ToJsonString().Contains(cause)), "the cause in the log");
        Assert.Contains("degraded", server.Send(HttpMethod.Get, "healthz").Body);
    }

    /// <summary>Every file but the outputs of tasks, which a failed run keeps for the next.</summary>
    private static Dictionary<string, string> Contents(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Where(path => !path.Contains(Path.Combine(".ham", "tasks")))
        .ToDictionary(path => path, File.ReadAllText);
}
