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
        ["poisson(a)"] = (x => Poisson.PMFLn(2.5, (int)x), x => x < 0 ? 0 : Poisson.CDF(2.5, Math.Floor(x))),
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
    [InlineData("cauchy(1, a)")]
    [InlineData("exponential(a)")]
    [InlineData("laplace(1, a)")]
    [InlineData("poisson(a)")]
    public void A_hidden_law_is_integrated_out(string law)
    {
        const double Step = 1.0 / 128;
        double[] y = [0.3, 2.2, 1.0, 1.7];
        var cells = Enumerable.Range(0, 2560).Select(i => -8 + (i * Step)).Select(x => (At: x, Mass: Library[law].Below(x) - Library[law].Below(x - Step)));
        var expected = y.Sum(value => Math.Log(cells.Sum(cell => cell.Mass * MathNet.Numerics.Distributions.Normal.PDF(cell.At, 1, value))));
        var sample = Systems.Rows(new Dictionary<string, double[]> { ["y"] = y });
        var model = Texts.CompileAny($"observed y\nparameter a in [0.1, 9]\nj ~ {law}\ny ~ normal(j, 1)").On(sample);

        var (rows, _) = ModelLikelihood.Of(model, sample).ByRow([2.5], Studies.Context, particleCount: 32_768);

        Close.Absolute(expected, rows.Sum(), 0.06);
    }

    [Theory]
    [InlineData("cauchy(0, -1)", "a scale of 0 or more")]
    [InlineData("exponential(0)", "a rate above 0")]
    [InlineData("poisson(-1)", "a mean of 0 or more")]
    public void An_impossible_argument_is_refused(string law, string need) => Assert.Contains(need, Texts.Refusal($"observed y\ny ~ {law}"));
}
