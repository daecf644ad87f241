namespace Ham.Tests;

/// <summary>
/// A file system of a few megabytes that can be filled. It is mounted in a namespace of its own, which needs no privilege
/// and goes with its process. The test is skipped where the system allows none.
/// </summary>
internal sealed class SmallDisk : IDisposable
{
    private readonly Command holder;
    private readonly string processId;

    public SmallDisk(string folder)
    {
        Folder = Directory.CreateDirectory(folder).FullName;
        const string Script = "mount -t tmpfs -o size=8m tmpfs \"$0\" && echo $$ && exec sleep 3600";
        holder = new Command(Files.Program("unshare"), ["--map-root-user", "--mount", "sh", "-c", Script, Folder]);
        Command.WaitUntil(() => holder.OutputSoFar != "" || holder.HasExited, "the small disk");
        Assert.SkipWhen(holder.HasExited, "needs the right to mount a tmpfs in a user namespace");
        processId = holder.OutputSoFar.Trim();
    }

    /// <summary>Where the processes that <see cref="Start"/> starts see the disk.</summary>
    public string Folder { get; }

    /// <summary>Where the test sees it.</summary>
    public string FromOutside => $"/proc/{processId}/root{Folder}";

    private string Filler => Path.Combine(FromOutside, "filler");

    public Command Start(params string[] command) =>
        new(Files.Program("nsenter"), ["--target", processId, "--user", "--mount", "--preserve-credentials", .. command]);

    public Outcome Ham(params string[] args) => Run(["dotnet", Command.HamPath, .. args]);

    public void Fill(int bytesLeft = 0) => File.WriteAllBytes(Filler, new byte[new DriveInfo(FromOutside).AvailableFreeSpace - bytesLeft]);

    public void Free() => File.Delete(Filler);

    public void MakeReadOnly() => Run("mount", "-o", "remount,bind,ro", Folder).Expect(0);

    public void Dispose() => holder.Dispose();

    private Outcome Run(params string[] command)
    {
        using var process = Start(command);
        return process.Wait();
    }
}
