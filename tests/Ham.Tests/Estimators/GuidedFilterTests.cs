using System.Text.Json.Nodes;
using Gauss = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

public sealed class GuidedFilterTests
{
    private const string Level = "observed y\nlevel ~ normal(level[t-1], 1)\ninitial level ~ normal(0, 1)\ny ~ normal(level, 0.05)";

    private static readonly Sample Noise = Systems.Rows(Systems.Noise(40, 1, "y"));

    [Fact]
    [Slow]
    public void A_wealth_model_has_the_references_likelihood()
    {
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/systems.json")))!["wealth"]!;
        var data = Files.Shared("data/peers/wealth-market.csv");

        var fit = Studies.Fit($"{{name: fw-dca-w, at: {reference["at"]!.ToJsonString()}}}", "{name: ml, particles: 4000}", "{detrend: none}", data);

        Assert.Equal(Filters.Guided, fit.Succeeded().Choices[Filters.Name]);
        Assert.Equal((int)reference["observations"]!, fit.Likelihood!.Rows);
        Close.Absolute((double)reference["logLikelihoodAt"]!, fit.Likelihood.Value, (double)reference["sdAt4000Particles"]!);
        Assert.Equal("fixed lag", fit.Choices["smoother"]);
    }

    [Theory]
    [InlineData("fw-dca-w")]
    [InlineData("fw-dca-whp")]
    [InlineData("fw-tpa-wp")]
    public void A_wealth_model_gains_a_likelihood_and_keeps_its_default_and_its_face(string name)
    {
        var model = Studies.Model(name).Model.Model;

        Assert.Null(SystemFits.Estimator("ml").RefuseModel(model) ?? SystemFits.Estimator("bayes").RefuseModel(model));
        Assert.Equal("smm", model.PreferredEstimators[0]);
        Assert.IsNotAssignableFrom<ILikelihoodModel>(model);
    }

    [Fact]
    public void A_return_made_of_this_periods_shocks_has_its_normal_density_with_no_noise()
    {
        const string Sum = "a ~ normal(0.01, 0.03)\nb ~ normal(a, 0.04)\nr = a + b\noutput a";
        var sample = Texts.Market(30);

        var estimate = ParticleFits.At(Sum, sample, Filters.Guided, 4096);

        var variance = (0.06 * 0.06) + (0.04 * 0.04);
        Close.Absolute(sample.Return.Sum(r => Gauss.PDFLn(0.02, Math.Sqrt(variance), r)), estimate.Likelihood!.OfPrice, 1e-9);
        Close.Absolute(0.02, estimate.Series!.Return[7], 1e-12);
        Close.Absolute(0.01 + (0.03 * 0.06 / variance * (sample.Return[7] - 0.02)), estimate.Paths["a"].Filtered.Mean[7], 1e-3);
    }

    [Fact]
    public void A_volatility_that_scales_the_shock_of_a_return_with_no_law_is_drawn_blindly()
    {
        const string Volatility = """
            h ~ normal(0.9 * h[t-1], 0.4)
            initial h ~ normal(0, 0.4 / sqrt(1 - 0.81))
            z ~ normal(0, 1)
            r = 0.008 * exp(h / 2) * z
            """;
        var returns = PercentReturns.Normal(80, mean: 0, sd: 1);

        var fit = PercentReturns.Fit(returns, PercentReturns.ModelFile(Volatility), "{name: ml, particles: 4096}").Succeeded();

        Close.Absolute(VolatilityQuadrature.LogLikelihood(returns, 0, 0.8, 0.9, 0.4) + (80 * Math.Log(100)), fit.Likelihood!.Value, 0.1);
    }

    [Fact]
    public void Guidance_cuts_the_noise_where_the_data_are_precise()
    {
        var exact = ParticleFits.At(Level, Noise, Filters.Kalman).Likelihood!.Value;

        var (guided, blind) = (ParticleFits.At(Level, Noise, Filters.Guided, 512), ParticleFits.At(Level, Noise, Filters.Bootstrap, 512));

        Close.Absolute(exact, guided.Likelihood!.Value, 0.05);
        Assert.True(10 * guided.Likelihood.Error < blind.Likelihood!.Error);
    }

    [Fact]
    public void A_burn_in_is_not_guided_by_its_data()
    {
        const string Late = Level + "\nburn-in 3";
        var exact = ParticleFits.At(Late, Noise, Filters.Kalman);

        var guided = ParticleFits.At(Late, Noise, Filters.Guided, 4096);

        Close.Absolute(exact.Likelihood!.Value, guided.Likelihood!.Value, 0.05);
        Close.Relative(exact.Paths["level"].Filtered.Sd[2], guided.Paths["level"].Filtered.Sd[2], 0.05);
        Close.Relative(exact.Paths["level"].Smoothed!.Sd[1], guided.Paths["level"].Smoothed!.Sd[1], 0.1);
    }

    [Theory]
    [InlineData(4, Filters.Guided)]
    [InlineData(30, Filters.Bootstrap)]
    public void An_indexed_model_with_draws_keeps_a_particle_filter(int size, string filter)
    {
        var (text, sample) = ($"index h = 1..{size}\ne[h] ~ normal(0, 0.1)\nr ~ normal(mean(h, e[h]), 0.03)", Texts.Market(10));

        var estimate = ParticleFits.Try(text, sample, Filters.Auto, 1024);

        Assert.Equal(filter, estimate.Choices[Filters.Name]);
        Close.Absolute(sample.Return.Sum(r => Gauss.PDFLn(0, Math.Sqrt((0.03 * 0.03) + (0.01 / size)), r)), estimate.Likelihood!.OfPrice, 0.1);
    }

    [Theory]
    [InlineData("h ~ normal(0, 1)\nr ~ normal(0, exp(h))", "the sd on line 2 depends on this period's h")]
    [InlineData("h ~ normal(0, 1)\nx = tanh(h)\nr ~ normal(x, 1)", "line 2 is not affine in this period's h")]
    [InlineData("h ~ normal(0, 1)\nr ~ student_t(5, h, 1)", "line 2 reads this period's h in a law that is not normal")]
    [InlineData("h ~ uniform(0, 1)\nr ~ normal(h, 1)", "the law of h on line 1 is not normal")]
    [InlineData("h ~ normal(0, 1)\nr = h^3", "line 2 is not affine in this period's h")]
    [InlineData("h ~ normal(0, 1)\ninitial h = 0\nr = tanh(h[t-1])", "line 3 has neither a law nor a normal shock of its own in this period")]
    [InlineData("observed y, z\nx ~ normal(0, 1)\ny = x\nz = 2 * x", "line 4 has neither a law nor a normal shock of its own in this period")]
    public void A_model_says_which_line_rules_guidance_out(string text, string reason) =>
        Assert.Equal(reason, Filters.WhyNot(Filters.Guided, Texts.CompileAny(text).Configured().Parts));
}
