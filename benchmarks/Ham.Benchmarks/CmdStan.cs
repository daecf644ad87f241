using System.Diagnostics;
using System.Text.Json;

namespace Ham.Benchmarks;

/// <summary>CmdStan, as a peer. Its programs are compiled once, into a folder that outlives the run.</summary>
internal sealed class CmdStan
{
    public const string Absent = "set CMDSTAN to CmdStan's folder, with its compiler on the PATH";

    private const int Chains = 4;

    private readonly string home, cache;

    private CmdStan(string home)
    {
        this.home = home;
        cache = Environment.GetEnvironmentVariable("HAM_BENCH_STAN_CACHE") ?? Path.Combine(Path.GetTempPath(), "ham-bench-stan");
        Directory.CreateDirectory(cache);
    }

    /// <summary>Null where it is not installed.</summary>
    public static CmdStan? Find() =>
        Environment.GetEnvironmentVariable("CMDSTAN") is { } home && File.Exists(Path.Combine(home, "makefile")) ? new CmdStan(home) : null;

    /// <summary>Runs four chains in turn at its defaults, and gives their files and the processor's time for all.</summary>
    public (string[] Files, double Seconds) Sample(Bench bench, string program, object data, string metric)
    {
        var (executable, input) = (Compile(program), bench.Temporary($"{program}.json"));
        File.WriteAllText(input, JsonSerializer.Serialize(data));
        string[] files = [.. Enumerable.Range(1, Chains).Select(chain => bench.Temporary($"{program}-{metric}-{chain}.csv"))];
        double Run(string file, int chain)
        {
            // The shell's clock counts milliseconds. Its line comes after Stan's complaint of each rejected proposal.
            string[] arguments =
            [
                "-c", "TIMEFORMAT='%3U %3S'; time \"$@\" > /dev/null", "bash", executable, "sample", "algorithm=hmc", $"metric={metric}",
                $"id={chain + 1}", "data", $"file={input}", "random", "seed=1", "output", $"file={file}", "refresh=0",
            ];
            using var process = Process.Start(new ProcessStartInfo("bash", arguments) { RedirectStandardError = true })!;
            var complaints = process.StandardError.ReadToEnd().TrimEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? complaints.Split('\n')[^1].Replace(',', '.').Split(' ').Sum(double.Parse)
                : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {complaints}");
        }

        return (files, files.Select(Run).Sum());
    }

    private string Compile(string program)
    {
        var (executable, source) = (Path.Combine(cache, program), File.ReadAllText(Path.Combine(Bench.Root, "benchmarks", "peers", "stan", $"{program}.stan")));
        if (!File.Exists(executable) || File.ReadAllText($"{executable}.stan") != source)
        {
            File.WriteAllText($"{executable}.stan", source);
            Bench.Shell("make", ["-C", home, executable]);
        }

        return executable;
    }
}
