using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Ham.Tests;

/// <summary>A throwaway PostgreSQL server on loopback. The benchmarks use it too, so it knows nothing of xunit.</summary>
internal sealed class Postgres : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";
    private readonly string folder = Directory.CreateTempSubdirectory("ham-postgres-").FullName;

    /// <summary>Speaks TLS if given a certificate and its key, as PEM.</summary>
    public Postgres(string? certificate = null, string encoding = "UTF8")
    {
        if (Environment.IsPrivilegedProcess)
        {
            Execute("chown", ["postgres", folder]);
        }

        Run("initdb", "-D", "data", "-U", "ham", "-A", "trust", "-E", encoding, "--no-locale", "--no-sync");
        if (certificate is not null)
        {
            // This file is already the server's own and private, as a key must be.
            File.WriteAllText(Path.Combine(folder, "data", "pg_ident.conf"), certificate);
            File.AppendAllText(
                Path.Combine(folder, "data", "postgresql.conf"),
                "ssl = on\nssl_cert_file = 'pg_ident.conf'\nssl_key_file = 'pg_ident.conf'\nident_file = '/dev/null'\n");
        }

        Start();
    }

    /// <summary>The folder of PostgreSQL's programs; null if it is not installed.</summary>
    public static string? Programs { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder).Select(version => Path.Combine(version, "bin")) : [])
        .FirstOrDefault(candidate => File.Exists(Path.Combine(candidate, "initdb")));

    public int Port { get; } = FreePort();

    public string Connection => $"Host=127.0.0.1;Port={Port};Username=ham;Password=hidden-word;Database=postgres";

    public string Url => $"postgresql://ham:hidden-word@127.0.0.1:{Port}/postgres?sslmode=disable";

    public void Start() => Run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", $"-p {Port} -h 127.0.0.1 -k {folder}");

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
