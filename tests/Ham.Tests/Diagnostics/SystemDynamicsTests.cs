namespace Ham.Tests;

public sealed class SystemDynamicsTests
{
    private const string Linear = """
        observed x, y
        parameter a in [0, 2.5] typical 0.9
        x ~ normal(900 - 0.3 * y + a * x[t-1] - 0.3 * x[t-2], 1)
        y ~ normal(10 + 0.4 * x + 0.2 * x[t-1] + 0.6 * y[t-1], 1)
        """;

    private const string TwoRoots = """
        observed x, y
        parameter a in [0, 2] typical 0.5 by group
        x ~ normal(0.5 * x[t-1], 1000)
        y ~ normal(a * y[t-1], 1000)
        """;

    private static readonly IFitCheck Stability = Studies.Catalog.All<IFitCheck>().Single(check => check.Name == "stability");

    [Fact]
    public void A_simultaneous_system_has_the_steady_state_and_the_eigenvalues_that_NumPy_gives()
    {
        var dynamics = Analyse(Linear, 0.9);

        var rest = Assert.Single(dynamics.SteadyStates);
        Assert.Equal(("point", "x", true), (dynamics.Attractor, dynamics.Variable, rest.Stable));
        Close.Relative(1050, rest.Value, 1e-9);
        Close.Relative(1600, rest.State["y"], 1e-9);
        Eigenvalue[] expected = [new(0.436801978558, 0.446299022737), new(0.436801978558, -0.446299022737), new(0.412110328599, 0)];
        Assert.Equal(expected.Length, rest.Eigenvalues.Count);
        Assert.All(expected.Zip(rest.Eigenvalues), pair =>
            Close.Absolute(0, double.Hypot(pair.First.Real - pair.Second.Real, pair.First.Imaginary - pair.Second.Imaginary), 1e-7));
        Assert.Equal("Without noise, the model comes to rest, with x at 1050.", dynamics.Findings.Tables[0].Notes[0]);
    }

    [Theory]
    [InlineData(0.5, "point")]
    [InlineData(1.2, "explosive")]
    public void A_series_that_the_first_does_not_move_still_counts(double root, string attractor) =>
        Assert.Equal(attractor, Analyse(TwoRoots, root).Attractor);

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(1, false)]
    [InlineData(1.01, true)]
    [InlineData(1.9, true)]
    public void A_system_is_warned_if_any_series_diverges_in_any_group(double root, bool diverges)
    {
        Sample Rows(int seed) => Systems.Rows(Systems.Noise(60, seed, "x", "y").ToDictionary(pair => pair.Key, pair => Array.ConvertAll(pair.Value, z => 1000 * z)));
        var model = Texts.CompileAny(TwoRoots).Configured();
        var single = model.WithParts(parts => parts with { Paths = new ModelParts().Paths, Definitions = new ModelParts().Definitions });
        var byGroup = new ConfiguredModel(model.Model, model.Options, GroupParameters.Expand(model.AllParameters, ["a", "b"]), model.Fixed);

        Assert.Equal(diverges, IsWarned(model, Rows(1), root));
        Assert.Equal(diverges, IsWarned(byGroup, Samples.Stack([("a", Rows(1)), ("b", Rows(2))]), 0.5, root));
        Assert.Equal(diverges, IsWarned(single, Rows(1), root));
    }

    [Fact]
    public void A_level_whose_growth_rate_is_modelled_may_grow()
    {
        const string Growth = "observed oil\nparameter g in [0, 1]\ngrowth = log(oil) - log(oil[t-1])\ngrowth ~ normal(g, 0.01)";
        var oil = Systems.Noise(60, 1, "oil")["oil"].Select((noise, t) => Math.Exp(0.01 * (t + noise)));

        Assert.False(IsWarned(Texts.CompileAny(Growth).Configured(), Systems.Rows(new Dictionary<string, double[]> { ["oil"] = [.. oil] }, 1), 0.01));
    }

    private static bool IsWarned(ConfiguredModel model, Sample sample, params double[] theta)
    {
        var estimator = Studies.Catalog.All<IEstimator>().Single(known => known.Name == "ml");
        var problem = new EstimationProblem { Model = model, Sample = sample, Options = new OptionValues(estimator.Options) };
        return Stability.Check(new Fit { Label = "test", Estimator = estimator, Problem = problem, Estimate = new Estimate { Values = theta } }).Any();
    }

    private static ModelDynamics Analyse(string text, params double[] theta)
    {
        var model = Texts.CompileAny(text).Configured();
        var request = new DynamicsRequest(model, new SkeletonRequest { Theta = theta, Options = model.Options });
        return Studies.Catalog.All<IDiagnostic>().OfType<IDynamicsDiagnostic>().Single().Analyse(request, Studies.Context);
    }
}
