using Ham.Models.Lux;

namespace Ham.Tests;

public class EquationModelTests
{
    [Theory]
    [InlineData(150, 0.63246)]
    [InlineData(70, -0.63246)]
    public void He_Westerhoff_settles_on_its_steady_states(double firstPrice, double mispricing) =>
        Assert.All(Mispricing("b: 2, c: 1.5, d: 1", $"m: 1, first-price: {firstPrice}")[^3..], x => Close.Absolute(mispricing, x, 5e-6));

    [Fact]
    public void He_Westerhoff_has_a_two_cycle_at_a_stronger_reaction()
    {
        var x = Mispricing("b: 2.7, c: 1.5, d: 1", "m: 1, first-price: 150");

        Close.Absolute(x[^3], x[^1], 1e-9);
        Assert.True(Math.Abs(x[^2] - x[^1]) > 0.05);
    }

    [Fact]
    public void A_floor_and_a_cap_hold_the_price()
    {
        var price = Studies.Simulate("{name: he-westerhoff, price-floor: 95, price-cap: 108, at: {b: 0.3, c: 0.4, d: 100}}", 500).Price;

        Close.Relative(95, price.Min(), 1e-12);
        Close.Relative(108, price.Max(), 1e-12);
    }

    [Theory]
    [InlineData(0.6, 0.9, 0)]
    [InlineData(0.95, -0.9, 0)]
    [InlineData(1.5, 0.1, 0.8586)]
    [InlineData(1.5, -1, -0.8586)]
    public void Luxs_opinion_settles_on_its_steady_states(double a2, double start, double steady) =>
        Close.Absolute(steady, Enumerable.Range(0, 2000).Aggregate(start, (x, _) => LuxModel.Opinion(x, a2 * x, 0.5)), 5e-5);

    [Fact]
    public void Luxs_step_solves_the_differential_equation()
    {
        var (x, u, v) = (-0.4, 0.9, 0.7);

        var euler = Enumerable.Range(0, 1_000_000).Aggregate(x, (now, _) => now + (2e-6 * v * (Math.Tanh(u) - now) * Math.Cosh(u)));

        Close.Absolute(euler, LuxModel.Opinion(x, u, v), 1e-6);
        Assert.InRange(LuxModel.Opinion(-1, 1e6, v), -1, 1);
    }

    [Theory]
    [InlineData("lux", new[] { 8, 0.7, 0.02, 0.1 })]
    [InlineData("he-westerhoff", new[] { 0.2, 0.5, 80 })]
    public void The_criterions_gradient_equals_its_finite_differences(string model, double[] theta)
    {
        var task = Studies.Task(model, "{detrend: none}");
        var moments = task.Model.Model.CreateMoments(task.Sample.Sample, MomentSet.All);

        Gradients.AssertMatchesDifferences(new CueCriterion(moments, LagWindows.Default(moments.Length, Convention.Stated)), theta);
    }

    private static double[] Mispricing(string at, string options) =>
        [.. Studies.Simulate($"{{name: he-westerhoff, noise-sd: 0, {options}, at: {{{at}}}}}", 500).Price.Select(price => Math.Log(price / 100))];
}
