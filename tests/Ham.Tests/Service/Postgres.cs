using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Ham.Tests;

/// <summary>A throwaway PostgreSQL server on loopback. The benchmarks use it too, so it knows nothing of xunit.</summary>
internal sealed class Postgres : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";
    private readonly string folder = Directory.CreateTempSubdirectory("ham-postgres-").FullName;
    private readonly int port = FreePort();

    public Postgres()
    {
        if (Environment.IsPrivilegedProcess)
        {
            Execute("chown", ["postgres", folder]);
        }

        Run("initdb", "-D", "data", "-U", "ham", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        Start();
    }

    /// <summary>The folder of PostgreSQL's programs; null if it is not installed.</summary>
    public static string? Programs { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder).Select(version => Path.Combine(version, "bin")) : [])
        .FirstOrDefault(candidate => File.Exists(Path.Combine(candidate, "initdb")));

    public string Connection => $"Host=127.0.0.1;Port={port};Username=ham;Password=hidden-word;Database=postgres";

    public string Url => $"postgresql://ham:hidden-word@127.0.0.1:{port}/postgres?sslmode=disable";

    public void Start() => Run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", $"-p {port} -h 127.0.0.1 -k {folder}");

    /// <summary>Stops it as a crash would.</summary>
    public void Crash() => Run("pg_ctl", "stop", "-w", "-m", "immediate", "-D", "data");

    public void Dispose()
    {
        if (File.Exists(Path.Combine(folder, "data", "postmaster.pid")))
        {
            Crash();
        }

        Directory.Delete(folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void Run(string program, params string[] args)
    {
        string[] command = [.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(), Path.Combine(Programs!, program), .. args];
        Execute(command[0], command[1..]);
    }

    private void Execute(string program, string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {output}");
        }
    }
}
