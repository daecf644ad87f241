namespace Ham.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_mistake_keeps_its_caret_under_its_place()
    {
        scratch.Write("bad.ham", "r = 2 * nowhere\n");

        var lines = Ham("models check bad.ham").Expect(2).Error.Split('\n');

        Assert.StartsWith("error: bad.ham:1:9:", lines[0]);
        Assert.StartsWith(" ", lines[1]);
        Assert.Equal(lines[1].IndexOf("nowhere", StringComparison.Ordinal), lines[2].IndexOf('^'));
    }

    [Fact]
    public void A_prior_in_a_flag_keeps_the_comma_of_its_law()
    {
        scratch.Write("noise.ham", "parameter s in [0.001, 1]\nr ~ normal(0, s)\n");
        string[] fit = ["fit", Files.SimulatedMarket, "--model", scratch["noise.ham"], "--estimator", "bayes", "--json"];

        var result = InProcess.Ham([.. fit, "--set", "priors=s ~ normal(0.5, 0.0001),draws=500"]).Expect(0).Json;

        Assert.Equal(0.5, (double)result["parameters"]![0]!["estimate"]!, tolerance: 0.001);
    }

    [Fact]
    [Slow]
    public void Models_are_listed_and_shown()
    {
        var listed = Ham("models list --json").Json["models"]!.AsArray().Single(model => (string)model!["name"]! == "bhm")!;

        Assert.Contains("nls", listed["estimators"]!.AsArray().Select(name => (string)name!));
        Assert.Equal(File.ReadAllText(Path.Combine(Files.Root, "models", "bhm.ham")), Ham("models show bhm").Expect(0).Output);
        Assert.Contains("written in C#", Ham("models show full").Expect(2).Error);
    }

    [Fact]
    [Slow]
    public void A_market_simulated_with_data_is_read_back_by_a_fit_of_its_model()
    {
        var random = new SeededRandom(1);
        var rows = Enumerable.Range(0, 400).Select(t =>
            $"{1600 + t},{Math.Exp((0.01 * t) + (0.05 * random.NextNormal()))},{0.04 * Math.Exp(0.01 * t)},{0.1 * random.NextUniform()}");
        scratch.Write("data.csv", string.Join('\n', rows.Prepend("year,price,dividend,bill")));
        scratch.Write("my.ham", """
            parameter a in [0, 1]
            parameter b in [-2, 2]
            parameter sigma in [0.001, 1]
            series rate
            r ~ normal(a * log(25 * dividend[t-1] / price[t-1]) + b * (rate - mean(rate)), sigma)
            """);
        const string Simulate = "simulate --model my.ham --at a=0.4,b=-0.8,sigma=0.005 --periods 300 --out market.csv";

        Assert.Contains("--data", Ham(Simulate).Expect(2).Error);
        Assert.Contains("has no data", Ham("montecarlo --model my.ham --at a=0.4,b=-0.8,sigma=0.005").Expect(2).Error);
        Ham($"{Simulate} --data data.csv --series rate=bill --from 1650").Expect(0);
        var fit = Ham("fit market.csv --model my --starts 3 --json").Json;

        Assert.Equal("date,price,fundamental,dividend,rate", File.ReadLines(scratch["market.csv"]).First());
        Assert.NotEqual("xmm", (string)fit["estimator"]!);
        Assert.Equal(0.4, (double)fit["parameters"]![0]!["estimate"]!, tolerance: 0.05);
        Assert.Equal(-0.8, (double)fit["parameters"]![1]!["estimate"]!, tolerance: 0.05);
    }

    [Fact]
    public void A_model_without_parameters_is_simulated_at_its_constants()
    {
        scratch.Write("walk.ham", "constant step = 0\nr = step\n");

        Ham("simulate --model walk.ham --set step=0.001 --periods 2 --out market.csv").Expect(0);

        var prices = File.ReadLines(scratch["market.csv"]).Skip(1).Select(line => double.Parse(line.Split(',')[1])).ToList();
        Assert.Equal(0.001, Math.Log(prices[1] / prices[0]), tolerance: 1e-12);
    }

    private Outcome Ham(string words) => Command.Run("dotnet", [Command.HamPath, .. words.Split(' ')], scratch.Root);
}
