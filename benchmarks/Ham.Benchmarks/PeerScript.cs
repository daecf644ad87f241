namespace Ham.Benchmarks;

/// <summary>A script of benchmarks/peers, which prints one number on each line.</summary>
internal sealed class PeerScript(string name)
{
    /// <summary>Two Monte Carlo answers are the same if they are within this many standard errors of their difference.</summary>
    private const double MostStandardErrors = 4;

    /// <summary>Debian's NumPy belongs to Debian's Python, which need not be the first on the PATH.</summary>
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public string Program => name.EndsWith(".py", StringComparison.Ordinal) ? Python : "Rscript";

    public string Script => Path.Combine(Bench.Root, "benchmarks", "peers", name);

    /// <summary>How far apart two Monte Carlo answers are, given in standard errors, with a mark if that is too far.</summary>
    public static string Apart(double standardErrors) =>
        $"{standardErrors:F1} standard errors apart{(standardErrors <= MostStandardErrors ? "" : " (NOT the same answer)")}";

    public double[] Run(params string[] arguments)
    {
        var output = Bench.Shell(Program, [Script, .. arguments]);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
    }
}
