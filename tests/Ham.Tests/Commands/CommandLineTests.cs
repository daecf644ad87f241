using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Fit_prints_the_papers_first_table()
    {
        var output = Command.Ham("fit", Files.Shiller, "--from", "1991-01", "--to", "2013-12", "--conventions", "published").Expect(0).Output;

        Assert.Matches(@"(?s)sigma_mu +0\.0141.*eta +0\.1022.*tau +0\.6121.*alpha +1\.712.*J = 2\.221", output);
    }

    [Theory]
    [InlineData("--model ful", "Did you mean 'full'?")]
    [InlineData("--estimator xnm", "Did you mean 'xmm'?")]
    [InlineData("--price close", "no column 'close'")]
    [InlineData("--from 2050-01", "runs from 1900-01 to 1950-12")]
    [InlineData("--from 1930-01 --to 1920-01", "swap them")]
    [InlineData("--from 1930-01 --to 1930-09", "need at least 24; widen the dates")]
    [InlineData("--from yesterday", "must be a date such as")]
    [InlineData("--set treshold=published", "Did you mean 'thresholds'?")]
    [InlineData("--at eta", "NAME=VALUE")]
    [InlineData("--modle full", "Did you mean '--model'?")]
    [InlineData("--threads 0", "from 1 to")]
    [InlineData("--plugins nowhere", "no plugin folder")]
    public void Bad_input_exits_2_and_says_what_to_change(string flags, string advice)
    {
        var outcome = InProcess.Ham(["fit", Files.SimulatedMarket, .. flags.Split(' ')]).Expect(2);

        Assert.Contains(advice, outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Theory]
    [InlineData("fit --modle full prices.csv", "no flag '--modle'.\nDid you mean '--model'?")]
    [InlineData("run --frehs study.yaml", "no flag '--frehs'")]
    [InlineData("fit", "DATA is missing")]
    [InlineData("plugins new model", "NAME is missing")]
    public void A_usage_error_names_the_word_at_fault(string line, string advice) =>
        Assert.Contains(advice, InProcess.Ham(line.Split(' ')).Expect(2).Error.ReplaceLineEndings("\n"));

    [Fact]
    public void A_wrong_study_key_exits_2_before_anything_is_written()
    {
        var study = scratch.Write("study.yaml", "data: prices.csv\nmodles: [full]\nestimators: [xmm]");

        Assert.Matches("line 2.*Did you mean 'models'", InProcess.Ham("run", study, "--out", scratch["out"]).Expect(2).Error);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    [Slow]
    public void Narrower_vectors_give_the_same_statistic(string switchedOff)
    {
        string[] args = [Command.HamPath, "fit", Files.SimulatedMarket, "--json", "--conventions", "published", "--set", "noise=true", "--at", "sigma_mu=0.03,eta=0.3,tau=0.15,alpha=1.5,sigma_e=0.01"];
        double J(Dictionary<string, string>? environment) => (double)Command.Run("dotnet", args, environment: environment).Json["test"]!["statistic"]!;

        Close.Relative(J(null), J(new() { [switchedOff] = "0" }), 1e-10);
    }

    [Fact]
    public void The_quickstarts_market_is_what_simulate_writes()
    {
        var command = File.ReadLines(Path.Combine(Files.Root, "examples", "quickstart.yaml")).Single(line => line.Contains("ham simulate"));

        InProcess.Ham([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2..^1], scratch["market.csv"]]).Expect(0);

        var (committed, fresh) = (DataReader.Read(new(Files.SimulatedMarket)), DataReader.Read(new(scratch["market.csv"])));
        Assert.Equal(committed.Dates, fresh.Dates);
        Assert.All(committed.Price.Zip(fresh.Price), pair => Close.Relative(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    [Slow]
    public void The_quickstart_runs_and_records_its_provenance()
    {
        var outcome = Command.Ham("run", Path.Combine(Files.Root, "examples", "quickstart.yaml"), "--out", scratch.Root).Expect(0);

        var results = JsonNode.Parse(File.ReadAllText(scratch["results.json"]))!;
        Assert.Contains("Simulated", outcome.Output);
        Assert.Contains("Ranking in sample", outcome.Output);
        var ranked = results["rankings"]![0]!["models"]!.AsArray().Select(model => (string)model!["label"]!).ToList();
        Assert.Equal("full", ranked[0]);
        Assert.Equal(["full", "fundamentalist", "garch", "random-walk", "switching"], ranked.Order());
        Assert.Equal(1, (int)results["formatVersion"]!);
        Assert.Equal(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(Files.SimulatedMarket))), (string)results["provenance"]!["data"]!["sha256"]!);
        Assert.Contains(results["provenance"]!["plugins"]!.AsArray(), plugin => (string)plugin!["name"]! == "Ham.Models.ShiZheng");
    }

    [Theory]
    [InlineData("sp500.yaml", "data/shiller-1872-2014.csv", 37)]
    [InlineData("commodity.yaml", "data/as-found/wti_monthly.csv", 10)]
    [Slow]
    public void An_example_study_ends_each_pair_in_a_result_and_compares_them_on_common_rows(string study, string data, int pairs)
    {
        InProcess.Ham("run", Path.Combine(Files.Root, "examples", study), "--data", Files.Shared(data), "--out", scratch.Root).Expect(0);

        var results = ResultsFile.Read(scratch["results.json"]);
        Assert.Equal(pairs, results.Fits.Count);
        Assert.All(results.Fits, fit => Assert.True(fit.Status == FitStatus.Ok || fit.Reason is not null));
        Assert.Equal(results.Fits.Count(fit => fit.Status == FitStatus.Ok), results.Comparison.Count);
        Assert.Single(results.Comparison.DistinctBy(measures => measures.Rows));
    }

    [Fact]
    public void A_model_that_needs_a_fundamental_says_so() =>
        Assert.Contains("needs a moving fundamental", InProcess.Ham("fit", Files.SimulatedMarket, "--fundamental", "none").Expect(2).Error);

    [Fact]
    [Slow]
    public void A_pipe_gets_UTF_8_under_a_locale_that_is_not()
    {
        var data = scratch.Write("Łódź.csv", File.ReadAllText(Files.SimulatedMarket));
        var latin = new Dictionary<string, string> { ["LC_ALL"] = "de_DE.ISO-8859-1" };

        var printed = Command.Run("dotnet", [Command.HamPath, "fit", data, "--starts", "2"], environment: latin).Expect(0);

        Assert.Contains("───", printed.Output);
        Assert.Contains("Łódź.csv", printed.Error);
    }

    [Fact]
    public void An_empty_word_is_a_usage_error() => Assert.Contains("The value after '--out' is empty", InProcess.Ham("run", "study.yaml", "--out", "").Expect(2).Error);

    [Fact]
    [Slow]
    public void One_failed_fit_does_not_lose_the_others()
    {
        var study = StudyWithEstimator("throw new InvalidOperationException(\"out of luck\");");

        var outcome = Command.Ham("run", study, "--out", scratch["out"], "--plugins", scratch["plugins"]).Expect(1);

        Assert.Contains("out of luck", outcome.Error);
        Assert.Equal(["ok", "failed"], Fits().Select(fit => (string)fit!["status"]!));
    }

    [Fact]
    [Slow]
    public void An_interrupt_keeps_the_finished_fits_even_if_a_plugin_never_stops()
    {
        var study = StudyWithEstimator("while (true) System.Threading.Thread.Sleep(100);");
        using var run = Command.StartHam("run", study, "--out", scratch["out"], "--plugins", scratch["plugins"], "--verbose");
        Command.WaitUntil(() => run.ErrorSoFar.Contains("Finished"), "the first fit");

        // A shell that runs the tests in the background ignores SIGINT for them; both signals take one path.
        run.Signal("TERM");

        run.Wait().Expect(130);
        Assert.Equal("xmm", (string)Fits().Single()!["estimator"]!);
    }

    private JsonArray Fits() => JsonNode.Parse(File.ReadAllText(scratch["out/results.json"]))!["fits"]!.AsArray();

    private string StudyWithEstimator(string body)
    {
        PluginSource.Compile(scratch["plugins/Odd.dll"], $$"""
            public class Odd : IEstimator
            {
                public string Name => "odd";
                public Estimate Estimate(EstimationProblem problem, WorkContext context) { {{body}} }
            }
            """);
        return scratch.Write("study.yaml", $"{{data: '{Files.SimulatedMarket}', models: [chartist], estimators: [xmm, odd]}}");
    }
}
