namespace Ham.Tests;

public sealed class HintTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("starts=5", "--starts 5")]
    [InlineData("from=1920", "--from 1920")]
    public void A_flag_given_to_set_is_pointed_out(string pair, string flag) =>
        Assert.Contains($"write {flag}", InProcess.Ham("fit", Files.SimulatedMarket, "--set", pair).Expect(2).Error);

    [Fact]
    public void A_simulation_takes_typical_values_for_what_is_left_out_and_says_so()
    {
        var model = scratch.Write("mine.ham", "parameter a in [-1, 1] typical 0.25\nparameter s in [0.001, 1]\nr ~ normal(a * r[t-1], s)");
        Outcome Simulate(string at, string file) =>
            InProcess.Ham("simulate", "--model", model, "--at", at, "--periods", "20", "--out", scratch[file]).Expect(0);

        Assert.Contains("typical values: a = 0.25.", Simulate("s=0.02", "part.csv").Error);
        Assert.DoesNotContain("typical", Simulate("a=0.25,s=0.02", "whole.csv").Error);
        Assert.Equal(File.ReadAllText(scratch["whole.csv"]), File.ReadAllText(scratch["part.csv"]));
    }

    [Theory]
    [InlineData("random-walk", null)]
    [InlineData("brock-hommes", true)]
    [Slow]
    public void Only_a_model_with_a_fraction_passes_the_rule_on_fractions(string name, bool? passed)
    {
        var checks = new ModelChecks(Studies.Model(name).Model.Model, isFromFile: true, [], Studies.Context);

        Assert.Equal(passed, checks.Run().First(result => result.Rule == "fractions in [0, 1]").Passed);
    }
}
