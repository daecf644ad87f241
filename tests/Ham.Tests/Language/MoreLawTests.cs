using MathNet.Numerics.Distributions;

namespace Ham.Tests;

/// <summary>The laws cauchy, exponential, laplace and poisson, against the library's.</summary>
public sealed class MoreLawTests
{
    private static readonly Dictionary<string, (Func<double, double> LogDensity, Func<double, double> Below)> Library = new()
    {
        ["cauchy(1, a)"] = (x => Cauchy.PDFLn(1, 2.5, x), x => Cauchy.CDF(1, 2.5, x)),
        ["exponential(a)"] = (x => Exponential.PDFLn(2.5, x), x => Exponential.CDF(2.5, x)),
        ["laplace(1, a)"] = (x => Laplace.PDFLn(1, 2.5, x), x => Laplace.CDF(1, 2.5, x)),
        ["poisson(a)"] = (x => Poisson.PMFLn(2.5, (int)x), x => Poisson.CDF(2.5, x)),
        ["poisson(80 * a)"] = (x => Poisson.PMFLn(200, (int)x), x => Poisson.CDF(200, x)),
    };

    public static TheoryData<string> Laws => [.. Library.Keys];

    [Theory]
    [MemberData(nameof(Laws))]
    public void A_law_draws_from_its_distribution_and_has_its_density(string law)
    {
        const int Draws = 4000;
        var text = $"observed y\nparameter a in [0.1, 9]\ny ~ {law}";

        double[] draws = [.. Systems.Simulate(text, Draws, 2.5)["y"].TakeLast(Draws)];

        // Kolmogorov's bound at the 0.1% level.
        var gap = draws.Order().Index().GroupBy(draw => draw.Item).Max(tied => Math.Abs(((tied.Last().Index + 1.0) / Draws) - Library[law].Below(tied.Key)));
        Assert.InRange(gap, 0, 1.95 / Math.Sqrt(Draws));
        var sample = Systems.Rows(new Dictionary<string, double[]> { ["y"] = draws });
        Close.Relative(draws.Sum(Library[law].LogDensity), Systems.LogLikelihood(text, sample, 2.5), 1e-11);
    }

    [Theory]
    [InlineData("cauchy(0, -1)", "a scale of 0 or more")]
    [InlineData("exponential(0)", "a rate above 0")]
    [InlineData("poisson(-1)", "a mean of 0 or more")]
    public void An_impossible_argument_is_refused(string law, string need) => Assert.Contains(need, Texts.Refusal($"observed y\ny ~ {law}"));
}
