using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Ham.Tests;

internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Expect(0).Output)!;

    public Outcome Expect(int status)
    {
        Assert.True(Status == status, $"Expected exit status {status}, got {Status}.\n{Error}\n{Output}");
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}

/// <summary>A real child process, which is killed when disposed.</summary>
internal sealed class Command : IDisposable
{
    private readonly StringBuilder output = new(), error = new();
    private readonly Process process;

    public Command(string program, IEnumerable<string> args, string? folder = null, Dictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder ?? "" };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        Collect(process.StandardOutput, output);
        Collect(process.StandardError, error);
    }

    public static string HamPath => Path.Combine(AppContext.BaseDirectory, "ham.dll");

    public bool HasExited => process.HasExited;

    public string ErrorSoFar => Snapshot(error);

    public string OutputSoFar => Snapshot(output);

    private List<Thread> Readers { get; } = [];

    public static Command StartHam(params string[] args) => new("dotnet", [HamPath, .. args]);

    public static Outcome Ham(params string[] args) => Run("dotnet", [HamPath, .. args]);

    public static Outcome Run(string program, string[] args, string? folder = null, Dictionary<string, string>? environment = null)
    {
        using var command = new Command(program, args, folder, environment);
        return command.Wait();
    }

    public static void WaitUntil(Func<bool> condition, string what, int seconds = 120)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"Gave up waiting for {what}.");
        }
    }

    public Outcome Wait()
    {
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(5)), $"The process did not end.\n{ErrorSoFar}");
        Readers.ForEach(reader => reader.Join(TimeSpan.FromSeconds(5)));
        return new Outcome(process.ExitCode, Snapshot(output), Snapshot(error));
    }

    public void Signal(string name) => Run(Files.Program("sh"), ["-c", $"kill -s {name} {process.Id}"]).Expect(0);

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Readers.ForEach(reader => reader.Join(TimeSpan.FromSeconds(5)));
        process.Dispose();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private void Collect(StreamReader stream, StringBuilder text)
    {
        var reader = new Thread(() =>
        {
            while (stream.ReadLine() is { } line)
            {
                lock (text)
                {
                    text.Append(line).Append('\n');
                }
            }
        })
        { IsBackground = true };
        Readers.Add(reader);
        reader.Start();
    }
}
