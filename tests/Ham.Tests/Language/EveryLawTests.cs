using System.Globalization;
using Ham.Models.Language;
using MathNet.Numerics.Integration;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

/// <summary>The parts of each law must describe one distribution. Its density is the measure of the rest.</summary>
public sealed class EveryLawTests
{
    private const int Draws = 2000;

    /// <summary>Arguments at which a continuous law has weight from 0.5 to 0.9, and any centre below that.</summary>
    private static readonly Dictionary<string, double[]> Examples = new()
    {
        ["normal"] = [0.2, 2],
        ["student_t"] = [4, 0.2, 2],
        ["cauchy"] = [0.2, 2],
        ["laplace"] = [0.2, 2],
        ["exponential"] = [2],
        ["lognormal"] = [-0.3, 0.6],
        ["gamma"] = [0.7, 2],
        ["inverse_gamma"] = [6, 3],
        ["uniform"] = [-0.7, 2],
        ["beta"] = [0.7, 2],
        ["bernoulli"] = [0.4],
        ["binomial"] = [12, 0.4],
        ["poisson"] = [2],
    };

    public static TheoryData<string> All => [.. Laws.All.Keys];

    public static TheoryData<string> Continuous => [.. Laws.All.Values.Where(law => law.Prior is not null).Select(law => law.Name)];

    /// <summary>The law at its example, with the last argument multiplied by an expression.</summary>
    internal static string Call(string name, string lastTimes) =>
        $"{name}({string.Join(", ", ExampleOf(name).Select(value => value.ToString(CultureInfo.InvariantCulture)))} * {lastTimes})";

    [Theory]
    [MemberData(nameof(All))]
    public void Draws_follow_the_density_and_only_counts_lack_a_prior(string name)
    {
        var (prior, example) = (Laws.All[name].Prior, ExampleOf(name));
        double Below(double x) => prior?.Below(example, x) ?? Enumerable.Range(0, (int)x + 1).Sum(count => Density(name, count));

        double[] draws = [.. Systems.Simulate($"observed y\nparameter a in [0.5, 2]\ny ~ {Call(name, "a")}", Draws, 1)["y"].TakeLast(Draws).Order()];

        Assert.Equal(prior is null, Array.TrueForAll(draws, double.IsInteger));
        Assert.All(draws, draw => Assert.InRange(draw, prior?.Lower ?? 0, prior?.Upper ?? double.MaxValue));

        // Kolmogorov's bound at the 0.1% level.
        var gap = draws.Index().GroupBy(draw => draw.Item).Max(tied => Math.Abs(((tied.Last().Index + 1.0) / Draws) - Below(tied.Key)));
        Assert.InRange(gap, 0, 1.95 / Math.Sqrt(Draws));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void An_impossible_argument_is_refused_and_the_example_is_not(string name)
    {
        var (law, graph) = (Laws.All[name], new Graph());

        Assert.Null(law.UnmetNeed([.. ExampleOf(name).Select(graph.Constant)]));
        Assert.NotNull(law.UnmetNeed([.. ExampleOf(name).SkipLast(1).Append(-9).Select(graph.Constant)]));
    }

    [Theory]
    [MemberData(nameof(Continuous))]
    public void Scores_follow_the_distribution_function(string name)
    {
        var graph = new Graph();
        var scores = Build(name, graph).Scores!();
        foreach (var score in (double[])[-2, 0.3, 1.5])
        {
            var value = scores.ValueAt(graph.Constant(score));

            Close.Relative(Normal.CDF(0, 1, score), Laws.All[name].Prior!.Below(ExampleOf(name), value.Value), 1e-8);
            Close.Relative(score, scores.ScoreOf(value, graph.Zero).Value, 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_mean_and_a_finite_variance_are_the_laws(string name)
    {
        const int MostCount = 100, MostScore = 8;
        var graph = new Graph();
        var law = Build(name, graph);
        double ValueAt(double score) => law.Scores!().ValueAt(graph.Constant(score)).Value;
        double Expected(Func<double, double> of) => Laws.All[name].Prior is null
            ? Enumerable.Range(0, MostCount).Sum(count => of(count) * Density(name, count))
            : GaussLegendreRule.Integrate(z => (of(ValueAt(z)) + of(ValueAt(-z))) * Normal.PDF(0, 1, z), 0, MostScore, 64);

        // Without a variance, the tails are too heavy to integrate.
        if (!double.IsPositiveInfinity(law.Variance.Value))
        {
            Close.Relative(Expected(x => x), law.Mean.Value, 1e-5);
            Close.Relative(Expected(x => Math.Pow(x - law.Mean.Value, 2)), law.Variance.Value, 1e-5);
        }
    }

    /// <summary>The bounds lie above each centre, where a law that is called symmetric is weighed by its mirror image.</summary>
    [Theory]
    [MemberData(nameof(Continuous))]
    public void A_hierarchical_priors_weight_within_bounds_is_the_integral_of_its_density(string name)
    {
        const double Low = 0.5, High = 0.9;
        var text = $"observed y\nparameter b in [{Low}, {High}]\nparameter a in [0.5, 2]\nprior b ~ {Call(name, "a")}\ny ~ normal(b, 1)";
        var prior = ModelParts.Of(Texts.CompileAny(text)).Priors().Single();

        var weight = Math.Exp(prior.LogWeightWithin(Low, High)!([1]));

        Close.Relative(GaussLegendreRule.Integrate(x => Density(name, x), Low, High, 32), weight, 1e-9);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_manual_lists_it(string name) =>
        Assert.Contains($"`{name}(", File.ReadAllText(Path.Combine(Files.Root, "docs", "model-files.md")));

    private static double[] ExampleOf(string name) =>
        Examples.GetValueOrDefault(name) ?? throw new KeyNotFoundException($"Give {name} arguments in {nameof(EveryLawTests)}.{nameof(Examples)}.");

    private static Distribution Build(string name, Graph graph) => Laws.All[name].Build([.. ExampleOf(name).Select(graph.Constant)]);

    private static double Density(string name, double x)
    {
        var graph = new Graph();
        return Math.Exp(Build(name, graph).LogDensity(graph.Constant(x)).Value);
    }
}
