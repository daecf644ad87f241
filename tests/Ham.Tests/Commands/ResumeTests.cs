using System.Text.RegularExpressions;

namespace Ham.Tests;

public sealed class ResumeTests : IDisposable
{
    private const string Small = "{data: market.csv, models: [chartist], estimators: [nls], diagnostics: [dickey-fuller]}";
    private readonly Scratch scratch = new();

    public ResumeTests() => File.Copy(Files.SimulatedMarket, scratch["market.csv"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Slow]
    public void A_study_killed_at_several_points_ends_as_one_that_ran_through()
    {
        var study = scratch.Write("study.yaml", """
            data: market.csv
            samples: [{name: whole}, {name: moving, windows: {length: 300, step: 30}}]
            models: [{name: full, noise: true}, he-westerhoff]
            estimators: [{name: xmm, starts: 300}]
            diagnostics: [fraction-band, markov-switching, out-of-sample]
            """);
        Command.Ham("run", study, "--out", scratch["through"]).Expect(0);
        foreach (var tasks in (int[])[1, 6, 9])
        {
            using var run = Command.StartHam("run", study, "--out", scratch["killed"], "--verbose", "--threads", "1");
            Command.WaitUntil(() => Finished(run.ErrorSoFar) >= tasks, "tasks to finish");
            run.Kill();
        }

        var last = Command.Ham("run", study, "--out", scratch["killed"], "--verbose").Expect(0).Error;

        var counts = Regex.Match(last, @"Resuming: (\d+) of (\d+)").Groups.Values.Skip(1).Select(group => int.Parse(group.Value)).ToList();
        Assert.InRange(counts[0], 16, counts[1]);
        Assert.Equal(counts[1] - counts[0], Finished(last));
        Assert.Equal(File.ReadAllText(scratch["through/results.json"]), File.ReadAllText(scratch["killed/results.json"]));
    }

    [Fact]
    [Slow]
    public void Only_the_same_study_on_the_same_data_with_the_same_plugins_is_reused()
    {
        int Computed(string study, params string[] flags) => Finished(Command.Ham(["run", scratch.Write("study.yaml", study), "--out", scratch["out"], "--verbose", .. flags]).Expect(0).Error);
        void Plugin(int answer) => PluginSource.Compile(scratch["plugins/Mine.dll"], $$"""
            public class Mine : ISampleDiagnostic
            {
                public string Name => "mine";
                public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context) => new() { NotApplicable = "{{answer}}" };
            }
            """);

        Assert.Equal([2, 0, 2], [Computed(Small), Computed(Small), Computed(Small, "--fresh")]);
        File.WriteAllText(Directory.GetFiles(scratch["out/.ham/tasks"], "*.json", SearchOption.AllDirectories).First(file => File.ReadAllText(file).Contains("unit-root")), "{\"formatV");
        Assert.Equal(1, Computed(Small));
        Assert.Equal(2, Computed(Small.Replace("{data", "{seed: 2, data")));
        Assert.Equal(2, Computed(Small));
        File.AppendAllText(scratch["market.csv"], "1951-01,40,40\n");
        Assert.Equal(2, Computed(Small));
        Plugin(1);
        Assert.Equal(2, Computed(Small.Replace("dickey-fuller", "mine"), "--plugins", scratch["plugins"]));
        Plugin(2);
        Assert.Equal(2, Computed(Small.Replace("dickey-fuller", "mine"), "--plugins", scratch["plugins"]));
    }

    private static int Finished(string log) => Regex.Count(log, " Finished ");
}
