using System.Text.Json;

namespace Ham.Tests;

public class DynamicsTests
{
    private const string Logistic = "parameter a in [2.5, 4]\np = a * p[t-1] * (1 - p[t-1])";

    /// <summary>m is the mean of all past prices.</summary>
    private const string Learning = "parameter a in [0, 0.9]\nk = k[t-1] + 1\ninitial k = 1\nm = m[t-1] + (p[t-1] - m[t-1]) / k\ninitial m = 1";

    public static TheoryData<string> ShippedFiles =>
    [
        .. new[] { "models", "examples/models" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Files.Root, folder), "*.ham").Select(file => $"{folder}/{Path.GetFileName(file)}")),
    ];

    [Theory]
    [InlineData(Logistic)]
    [InlineData("parameter a in [2.5, 4]\nx = a * x[t-1] * (1 - x[t-1])\ninitial x = 0.3\nr ~ normal(0.01 * x, 0.1)")]
    [InlineData("parameter a in [2.5, 4]\nx = a * x[t-1] * (1 - x[t-1])\ninitial x = 0.75\nr ~ student_t(5, x - x[t-1], 0.1)")]
    [Slow]
    public void The_logistic_map_at_4_has_the_exponent_log_2_however_it_is_typed(string text)
    {
        var dynamics = Analyse(Typed(text, "a: 4"));
        Assert.Equal("chaos", dynamics.Attractor);
        Assert.Equal(Math.Log(2), dynamics.Lyapunov!.Value, 0.01);
        Assert.Equal([-2, 4], dynamics.SteadyStates.Select(rest => Math.Round(rest.Eigenvalues[0].Real, 5)).Order());
        Assert.Equal(3, Assert.Single(dynamics.StabilityChanges).At, 1e-6);
    }

    [Theory]
    [InlineData(2.999, "point", 1)]
    [InlineData(3.001, "cycle", 2)]
    [InlineData(3.449, "cycle", 2)]
    [InlineData(3.5, "cycle", 4)]
    [InlineData(3.83, "cycle", 3)]
    [Slow]
    public void The_logistic_map_has_its_known_periods_close_to_its_bifurcations_too(double a, string attractor, int period)
    {
        var dynamics = Analyse(Typed(Logistic, $"a: {a}"));
        Assert.Equal((attractor, period), (dynamics.Attractor, dynamics.Period));
        Assert.True(dynamics.Lyapunov < 0);
    }

    [Theory]
    [InlineData("p ~ normal(a * m, 0.01)", 0.5, "point", 0)]
    [InlineData("p ~ normal(0.3 + a * m, 0.01)", 0.9, "point", 3)]
    [InlineData("p ~ normal(a * p[t-1] + 0.1 + 0 * m + 1 / k[t-2]^4, 0.01)", 0.5, "point", 0.2)]
    [InlineData("p ~ normal(if(p[t-1] > 0, -a, a) + 0.1 * m / k^4, 0.01)", 0.5, "cycle", 0.5)]
    [Slow]
    public void A_counter_is_no_divergence(string market, double a, string attractor, double highest)
    {
        var dynamics = Analyse(Typed($"{Learning}\n{market}", $"a: {a}"));

        Assert.Equal(attractor, dynamics.Attractor);
        Assert.Empty(Codes(dynamics));
        Assert.Equal(highest, dynamics.Findings.Tables[0].Rows[0][^1].Number!.Value, 0.001);
    }

    [Fact]
    [Slow]
    public void A_price_that_creeps_outward_beside_a_counter_is_still_told()
    {
        var dynamics = Analyse(Typed($"{Learning}\np ~ normal(1.2 * a * m, 0.01)", "a: 0.9"));

        Assert.Contains("still moving outward", Assert.Single(dynamics.Findings.Warnings).Message);
    }

    [Fact]
    public void A_cycle_at_its_bifurcation_is_undecided()
    {
        var dynamics = Analyse(Typed(Logistic, $"a: {1 + Math.Sqrt(6):R}"));
        Assert.Null(dynamics.Attractor);
        Assert.Contains("undecided", Codes(dynamics));
    }

    [Fact]
    public void The_Henon_map_has_its_known_exponent_and_flip()
    {
        var text = "parameter a in [0, 1.4]\nparameter b in [0, 0.4]\np = 1 - a * p[t-1]^2 + b * p[t-2]";
        var dynamics = Analyse(Typed(text, "a: 1.4, b: 0.3"), "a");
        Assert.Equal("chaos", dynamics.Attractor);
        Assert.Equal(0.419, dynamics.Lyapunov!.Value, 0.01);
        Assert.Equal(0.75 * 0.7 * 0.7, Assert.Single(dynamics.StabilityChanges).At, 1e-6);
        Assert.InRange(dynamics.Findings.Figures[0].Layers.Single(layer => layer.Kind == LayerKind.Points).X.Count, 3000, 30_000);
    }

    [Fact]
    public void The_delayed_logistic_map_turns_quasi_periodic_at_2()
    {
        var dynamics = Analyse(Typed("parameter a in [1.5, 2.2]\np = a * p[t-1] * (1 - p[t-2])\ninitial p = 0.3", "a: 2.1"));
        Assert.Equal("quasi-periodic", dynamics.Attractor);
        var change = Assert.Single(dynamics.StabilityChanges);
        Assert.Equal("neimark-sacker", change.Kind);
        Assert.Equal(2, change.At, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Slow]
    public void He_Westerhoff_has_its_steady_states_and_its_cycle_of_2(bool isFile)
    {
        var text = File.ReadAllText(Path.Combine(Files.Root, "examples", "models", "he-westerhoff.ham"));
        string Entry(double b) => isFile
            ? Typed(text, $"b: {b}, c: 1.5, d: 1, sigma: 0.03", "m: 1, ")
            : $"{{name: he-westerhoff, m: 1, at: {{b: {b}, c: 1.5, d: 1}}}}";

        var calm = Analyse(Entry(2), "b");
        Assert.Equal("point", calm.Attractor);
        Assert.Equal([-0.63246, 0, 0.63246], calm.SteadyStates.Select(rest => Math.Round(rest.Value, 5)));
        Assert.Equal([true, false, true], calm.SteadyStates.Select(rest => rest.Stable));
        Assert.Contains("depends-on-start", Codes(calm));

        // The slope at the outer steady states is 1 - 2 (b - m)(c + m) / (b + c), which is -1 at b = 8/3.
        Assert.Equal(8.0 / 3, calm.StabilityChanges.First(change => change.Kind == "flip").At, 1e-6);
        var cycling = Analyse(Entry(2.7), "b");
        Assert.Equal(("cycle", 2), (cycling.Attractor, cycling.Period));
    }

    [Theory]
    [InlineData(0.181, "point", 12)]
    [InlineData(0.182, "explosive", 12)]
    [InlineData(0.3, "point", 6)]
    public void Chartists_turn_unstable_where_their_weights_sum_to_1(double tau, string attractor, int window)
    {
        var dynamics = Analyse($"{{name: chartist, at: {{sigma_mu: 0.03, tau: {tau}}}}}", movingAverage: window);
        Assert.Equal((attractor, "return", "tau"), (dynamics.Attractor, dynamics.Variable, dynamics.Varied));
        Assert.Equal(attractor == "point", Assert.Single(dynamics.SteadyStates).Stable);
        Assert.Equal(attractor == "explosive", Codes(dynamics).Contains("explosive"));
        Assert.Equal(2.0 / (window - 1), Assert.Single(dynamics.StabilityChanges).At, 1e-6);
    }

    [Fact]
    [Slow]
    public void An_equation_needs_no_code_for_its_lags_its_trend_or_its_slots()
    {
        var dynamics = Analyse("{name: follower, at: {tau: 0.05}}", catalog: Studies.With(new Follower()));
        Assert.Equal(("point", "return"), (dynamics.Attractor, dynamics.Variable));
        Assert.Equal(2.0 / 11 / 2, Assert.Single(dynamics.StabilityChanges).At, 1e-6);
    }

    [Fact]
    public void Lux_has_two_stable_opinions_under_strong_herding()
    {
        var dynamics = Analyse("{name: lux, at: {a1: 0, a2: 1.5, tn: 0.03, tf: 0.05}}", "tf");
        var stable = dynamics.SteadyStates.Where(rest => rest.Stable == true);
        Assert.Equal([-0.8586, 0.8586], stable.Select(rest => Math.Round(rest.State["State[0]"], 4)));
        Assert.Equal(Math.Log(0.95), dynamics.Lyapunov!.Value, 1e-6);
    }

    [Fact]
    public void An_anchor_and_a_drifting_fundamental_do_not_hide_the_exponent()
    {
        var text = "parameter k in [0, 1]\nanchor = anchor[t-1]\ninitial anchor = 0.2\nfundamental ~ normal(fundamental[t-1] + 0.01, 0.1)\n"
            + "r ~ normal(k * (anchor + fundamental - p[t-1]), 0.1)";
        var dynamics = Analyse(Typed(text, "k: 0.25"));
        Assert.Equal(Math.Log(0.75), dynamics.Lyapunov!.Value, 1e-6);
        Assert.Equal(0.2, Assert.Single(dynamics.SteadyStates).Value, 1e-9);
    }

    [Fact]
    public void A_path_that_rounding_holds_on_an_unstable_steady_state_is_undecided_and_not_drawn()
    {
        // The tent map loses a binary digit each period, and so ends on zero.
        var dynamics = Analyse(Typed("parameter k in [1, 2]\np = k * min(p[t-1], 1 - p[t-1])", "k: 2"));
        Assert.Equal((null, null), (dynamics.Attractor, dynamics.Lyapunov));
        Assert.Contains("undecided", Codes(dynamics));
        Assert.DoesNotContain(2, dynamics.Findings.Figures[0].Layers.Single(layer => layer.Kind == LayerKind.Points).X);
    }

    [Fact]
    public void A_steady_state_on_a_kink_is_undecided()
    {
        var dynamics = Analyse(Typed("parameter k in [0, 1]\np = if(p[t-1] > 0, k, 0.2) * p[t-1]", "k: 0.6"));
        Assert.Equal("point", dynamics.Attractor);
        Assert.Null(Assert.Single(dynamics.SteadyStates).Stable);
        Assert.Contains("kink", Assert.Single(dynamics.Findings.Warnings).Message);
    }

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    [Slow]
    public void A_shipped_file_settles_at_its_typical_values_or_says_what_it_needs(string file)
    {
        var text = File.ReadAllText(Path.Combine(Files.Root, file));
        var model = Studies.Model($"{{name: mine, source: {JsonSerializer.Serialize(text)}}}").Model;
        var request = new SkeletonRequest { Theta = [.. model.Parameters.Select(parameter => parameter.Typical)], Options = model.Options };
        if (model.Parts.Skeleton.WhyNot() is { } reason)
        {
            Assert.Contains("too many elements", reason);
            return;
        }

        // A series that only scales the noise is not needed with the noise off.
        if (Record.Exception(() => new Diagnostics.Dynamics.Family(model, request).AtPoint()) is { } refusal)
        {
            Assert.NotNull(model.Parts.NeedOfData());
            Assert.Contains("--data", Assert.IsType<HamException>(refusal).Message);
            return;
        }

        var family = new Diagnostics.Dynamics.Family(model, request);
        var fate = Diagnostics.Dynamics.Settling.Follow(family.AtPoint(), 0.01, 1 << 17, CancellationToken.None);
        Assert.NotNull(fate.Name);
        Assert.NotEqual("explosive", fate.Name);
    }

    [Fact]
    public void A_fit_that_is_stable_only_nearby_is_called_explosive()
    {
        var model = "{name: full, at: {sigma_mu: 0.0067, eta: 0.1, tau: 0.325, alpha: 4.6}}";
        var results = Studies.Run($"{{models: [{model}], estimators: [xmm], diagnostics: [{{name: dynamics, vary: tau}}]}}");
        var result = Assert.Single(results.Diagnostics);
        Assert.Contains(result.Warnings, warning => warning.Code == "explosive");
        Assert.Equal("stable", result.Tables[1].Cell("mispricing", "stability").Text);
        Assert.Equal([0.325, 0.325], result.Figures[0].Layers[^1].X);
    }

    [Fact]
    public void The_command_prints_json_and_writes_results_that_can_be_redrawn()
    {
        using var scratch = new Scratch();
        var outcome = InProcess.Ham("dynamics", "--model", "chartist", "--at", "tau=0.1", "--json", "--out", scratch["out"]);
        Assert.Equal("point", (string?)outcome.Json["attractor"]);
        Assert.True((bool)outcome.Json["steadyStates"]![0]!["stable"]!);
        Assert.Contains("sigma_mu = 0.03", outcome.Error);

        var redrawn = ReportFiles.Render(ResultsFile.Read(Path.Combine(scratch["out"], ResultsFile.Name)));
        var figure = redrawn.Single(file => file.Path.EndsWith("bifurcation.svg", StringComparison.Ordinal));
        Assert.Equal(File.ReadAllBytes(Path.Combine(scratch["out"], figure.Path)), figure.Content);
    }

    [Fact]
    public void The_command_names_every_mistake()
    {
        var error = InProcess.Ham("dynamics", "--model", "chartist", "--at", "tau=9,eta=1", "--vary", "tua", "--range", "1").Expect(2).Error;
        Assert.All(["outside its bounds", "'eta'", "'tua'", "--range"], part => Assert.Contains(part, error));
    }

    [Fact]
    public void A_model_with_no_skeleton_is_refused_with_the_reason()
    {
        var varying = "{name: dispersed, varying-tau: true, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.1, alpha: 1, dispersion: 1}}";
        Assert.Contains("varying-tau", Assert.Throws<HamException>(() => Analyse(varying)).Message);
        var undefined = Typed("parameter k in [0, 1]\nr = k * sqrt(p[t-1] - 1)", "k: 0.5");
        Assert.Contains("no number", Assert.Throws<HamException>(() => Analyse(undefined)).Message);
    }

    private static string Typed(string text, string at, string more = "") => $"{{name: mine, source: {JsonSerializer.Serialize(text)}, {more}at: {{{at}}}}}";

    private static string[] Codes(ModelDynamics dynamics) => [.. dynamics.Findings.Warnings.Select(warning => warning.Code)];

    private static ModelDynamics Analyse(string model, string? vary = null, int movingAverage = 12, PluginCatalog? catalog = null)
    {
        var entry = Studies.Model(model, catalog);
        var point = new SkeletonRequest { Theta = entry.At!, Options = entry.Model.Options, MovingAverage = movingAverage };
        var diagnostic = Studies.Catalog.FromPlugins<IDynamicsDiagnostic>().Single();
        return diagnostic.Analyse(new DynamicsRequest(entry.Model, point) { Vary = vary }, Studies.Context);
    }

    /// <summary>Reads the trend twice, once through the prices, and keeps a count that nothing uses.</summary>
    private sealed class Follower : EquationModel
    {
        public override string Name => "follower";

        protected override IReadOnlyList<Parameter> Parameters => [new("tau", 0, 1)];

        protected override Step Next(Period now, ReadOnlySpan<double> theta)
        {
            now.State[3]++;
            var average = Enumerable.Range(1, 12).Average(now.Price);
            return theta[0] * (now.Trend + now.Price(1) - average);
        }
    }
}
