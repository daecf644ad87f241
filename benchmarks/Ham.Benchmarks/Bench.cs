using System.Diagnostics;
using System.Reflection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Benchmarks;

/// <summary>What the benchmarks share: the unit of time, the data, a scratch folder and a way to time.</summary>
internal sealed class Bench : IDisposable
{
    public const string Period1 = "from: 1991-01, to: 2013-12";

    public Bench()
    {
        Shell("gcc", ["-O3", "-march=native", "-ffast-math", Shared("baseline/cue.c"), "-o", Temporary("cue"), "-lmvec", "-lm"]);
        Unit = Enumerable.Range(0, 40).Min(_ => MeasureUnit());
        Console.WriteLine($"{Environment.ProcessorCount} cores, {Simd.Bits}-bit vectors. One unit, an evaluation of the C baseline at T = 276, is {Unit * 1e6:F2} µs.");
    }

    public static string Root { get; } = typeof(Bench).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "RepositoryRoot").Value!;

    /// <summary>The command as this build has it, not precompiled.</summary>
    public static string Command => Path.Combine(AppContext.BaseDirectory, "ham.dll");

    public static string Shiller => Shared("data/shiller-1872-2014.csv");

    /// <summary>In seconds: the best of many runs, since a slow moment would flatter every figure.</summary>
    public double Unit { get; }

    public PluginCatalog Catalog { get; } = PluginCatalog.Load([PluginCatalog.BuiltInFolder], NullLoggerFactory.Instance);

    /// <summary>The <c>ham</c> command as users get it: packed, and installed as a tool.</summary>
    public string Tool => field ??= Install();

    private string Folder { get; } = Directory.CreateTempSubdirectory("ham-bench-").FullName;

    public static string Shared(string relative) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));

    /// <summary>Prints a row as the tables of docs/evidence.md have it.</summary>
    public static void Row(string what, string value) => Console.WriteLine($"| {what} | {value} |");

    /// <summary>Seconds a call: the best of five rounds, as the C baseline times itself, after a second of warming up.</summary>
    public static double Time(Action action)
    {
        var calls = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1; calls++)
        {
            action();
        }

        calls = Math.Max(1, calls / 8);
        return Enumerable.Range(0, 5).Min(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            for (var call = 0; call < calls; call++)
            {
                action();
            }

            return Stopwatch.GetElapsedTime(start).TotalSeconds / calls;
        });
    }

    public static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static string Shell(string program, string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {output}");
    }

    /// <summary>The median wall time in seconds and the greatest memory in MB of a whole process.</summary>
    public (double Seconds, double Megabytes) Measure(string program, string[] args, int runs)
    {
        var results = Enumerable.Range(0, runs).Select(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            Shell("/usr/bin/time", ["-f", "%M", "-o", Temporary("memory"), program, .. args]);
            return (Seconds: Stopwatch.GetElapsedTime(start).TotalSeconds, Megabytes: double.Parse(File.ReadAllText(Temporary("memory"))) / 1024);
        }).ToList();
        return (results.Select(result => result.Seconds).Order().ElementAt(runs / 2), results.Max(result => result.Megabytes));
    }

    /// <summary>A call's time in units: its best and the baseline's best over seven alternating turns, since a shared machine's speed drifts.</summary>
    public string BesideBaseline(Action action)
    {
        var turns = Enumerable.Range(0, 7).Select(_ => (Seconds: Time(action), Unit: MeasureUnit())).ToList();
        var (seconds, unit) = (turns.Min(turn => turn.Seconds), turns.Min(turn => turn.Unit));
        return $"{seconds / unit:F2} units ({seconds * 1e6:F2} µs)";
    }

    /// <summary>Compiles one of the C baselines that print nanoseconds. Each call of the result runs it, and gives seconds.</summary>
    public Func<double> Baseline(string name)
    {
        Shell("gcc", ["-O3", "-march=native", "-ffast-math", Shared($"baseline/{name}.c"), "-o", Temporary(name), "-lm"]);
        return () => double.Parse(Shell(Temporary(name), [])) * 1e-9;
    }

    public string Temporary(string name) => Path.Combine(Folder, name);

    public string Units(double seconds) => seconds / Unit < 100 ? $"{seconds / Unit:F2} units ({seconds * 1e6:F2} µs)" : $"{seconds / Unit:N0} units ({seconds * 1e3:F1} ms)";

    public FitTask Fit(string model, string estimator, string sample, MarketData? data = null)
    {
        var study = new StudyBinder(Catalog).Bind(YamlNodes.Parse($"{{models: [{model}], estimators: [{estimator}], samples: [{{{sample}}}]}}", "benchmark"), Shiller);
        return new StudyPlan(study, data ?? DataReader.Read(study.Data), Catalog).Tasks.OfType<FitTask>().Single();
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private double MeasureUnit() => double.Parse(Shell(Temporary("cue"), ["276"])) * 1e-6;

    private string Install()
    {
        Shell("dotnet", ["pack", Path.Combine(Root, "src", "Ham.Host"), "-c", "Release", "-o", Temporary("packages"), "--disable-build-servers"]);
        Shell("dotnet", ["tool", "install", "Ham", "--tool-path", Temporary("tool"), "--source", Temporary("packages")]);
        return Path.Combine(Temporary("tool"), "ham");
    }
}
