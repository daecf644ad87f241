namespace Ham.Benchmarks;

/// <summary>Whole fits of a panel with a level by group, and of Klein's Model I, beside statsmodels and SciPy.</summary>
internal static class PanelBenchmark
{
    private const string Model = """
        observed y
        series x
        parameter level in [-50, 50] by group
        parameter b in [-5, 5]
        parameter s in [0.01, 100]
        y ~ normal(level + b * x, s)
        """;

    /// <summary>Log likelihoods that are this close belong to the same maximum.</summary>
    private const double SameLikelihood = 1e-3;

    public static void Run(Bench bench)
    {
        var model = bench.Temporary("levels.ham");
        File.WriteAllText(model, Model);
        foreach (var (groups, rows) in new[] { (250, 250), (1000, 62), (1000, 250) })
        {
            string[] fit = [WritePanel(bench, groups, rows), "--group", "firm", "--model", model, "--set", "std-errors=cluster"];
            var (ml, nls) = (Measure(bench, [.. fit, "--estimator", "ml"]), Measure(bench, [.. fit, "--estimator", "nls"]));
            Bench.Row($"`ham fit` on {groups:N0} groups of {rows} rows, by `ml` and by `nls`", $"{ml}, and {nls}");
        }

        Beside(bench, "The last panel, demeaned by pandas and regressed by statsmodels", "panel.py", bench.Temporary("panel.csv"), model, "--group", "firm");

        var (data, klein) = (Bench.Shared("data/peers/klein.csv"), Path.Combine(Bench.Root, "examples", "models", "klein.ham"));
        Bench.Row("`ham fit` on `klein`", Measure(bench, [data, "--model", klein, "--estimator", "ml"]));
        Beside(bench, "By SciPy's BFGS from least squares, with no standard errors", "klein.py", data, klein);
    }

    private static string Measure(Bench bench, string[] arguments) =>
        Show(bench.Measure("dotnet", [Bench.Command, "fit", .. arguments, "--threads", "1", "--quiet"], runs: 1));

    private static string Show((double Seconds, double Megabytes) run) => $"{run.Seconds:F1} s, {run.Megabytes:F0} MB";

    private static void Beside(Bench bench, string what, string script, string data, string model, params string[] flags)
    {
        var peer = new PeerScript(script);
        var json = Bench.Shell("dotnet", [Bench.Command, "fit", data, "--model", model, .. flags, "--estimator", "ml", "--json", "--quiet"]);
        var ours = System.Text.Json.JsonDocument.Parse(json).RootElement.GetProperty("likelihood").GetProperty("value").GetDouble();
        var theirs = peer.Run(data).Single();
        var agreement = Math.Abs(ours - theirs) < SameLikelihood ? "the same log likelihood" : $"log likelihood {theirs:F4} (NOT Ham's {ours:F4})";
        Bench.Row(what, $"{Show(bench.Measure(peer.Program, [peer.Script, data], runs: 1))}, {agreement}");
    }

    /// <summary>The regressor moves with its group's level, so pooling would be biased.</summary>
    private static string WritePanel(Bench bench, int groups, int rows)
    {
        var (path, random) = (bench.Temporary("panel.csv"), new SeededRandom(1));
        using var file = File.CreateText(path);
        file.WriteLine("firm,period,x,y");
        for (var group = 0; group < groups; group++)
        {
            var level = random.NextNormal();
            for (var period = 1; period <= rows; period++)
            {
                var x = level + random.NextNormal();
                file.WriteLine(FormattableString.Invariant($"f{group},{period},{x:F6},{level + (0.5 * x) + random.NextNormal():F6}"));
            }
        }

        return path;
    }
}
