using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class FilterFaultTests
{
    private const string Volatility = "{name: sv, fix: {mu: 0, phi: 0.9, sigma: 0.2}}";

    private static readonly double[] Calm = PercentReturns.Normal(60, mean: 0, sd: 1);

    [Fact]
    public void A_jump_that_no_particle_draws_is_warned_of()
    {
        var (data, model) = (Files.Shared("data/faults/rare-jump.csv"), Files.Shared("data/faults/jump.ham"));

        var outcome = InProcess.Ham("fit", data, "--model", model, "--detrend", "none", "--fix", "q=0.0002,j=0.1").Expect(0);

        Assert.Matches(@"filter-degenerate: The \d+ particles miss rare shocks", outcome.Output);
    }

    [Theory]
    [InlineData("z ~ bernoulli(0.000001)\njump = z")]
    [InlineData("z ~ bernoulli(0.999999)\njump = 1 - z")]
    [InlineData("z ~ binomial(3, 0.000001)\njump = z")]
    [InlineData("z ~ normal(0, 1)\njump = if(z < -4.8, 1, 0)")]
    public void Any_rare_shock_is_warned_of_only_where_the_data_need_it(string shock)
    {
        var model = PercentReturns.ModelFile($"{shock}\ny = 100 * r\ny ~ normal(0, 1 + 10 * jump)");
        double[] crashed = [.. Calm[..40], -12, .. Calm[40..]];

        var warning = PercentReturns.Fit(crashed, model, "ml").Warnings.Single(warning => warning.Code == FilterReport.Degenerate);

        Assert.Contains($"above all on {PercentReturns.DateOf(40):O}", warning.Message);
        Assert.DoesNotContain(FilterReport.Degenerate, PercentReturns.Fit(Calm, model, "ml").Codes());
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("guided")]
    [InlineData("bootstrap")]
    public void A_failure_in_a_numbered_panel_names_its_period_and_group(string filter)
    {
        using var scratch = new Scratch();
        var data = scratch.Write("lab.csv", "lab,period,y\n" + string.Join('\n', Enumerable.Range(0, 40).Select(i => $"{"AB"[i / 20]},{1 + (i % 20)},{Calm[i]:R}")));
        var model = scratch.Write("exact.ham", "observed y\nparameter s in [0, 1]\ninitial x = 0\nx ~ normal(x[t-1], s)\ny ~ normal(x, s)\n");

        var outcome = InProcess.Ham("fit", data, "--group", "lab", "--model", model, "--at", "s=0", "--set", $"filter={filter}", "--json");

        var reason = (string)JsonNode.Parse(outcome.Output)!["reason"]!;
        Assert.Contains("failed on period 1 in group 'A'", reason);
        Assert.DoesNotContain("1970", reason);
    }

    [Fact]
    public void A_Kalman_filters_gradient_is_checked() =>
        Assert.Contains("pass  derivatives right", InProcess.Ham("models", "check", "chiarella").Expect(0).Output);

    [Fact]
    [Slow]
    public void A_search_looks_past_a_flat_peak_to_a_higher_one()
    {
        var outcome = InProcess.Ham(
            "fit", Files.Shared("data/shiller-1872-2014.csv"), "--from", "1872-02", "--to", "2013-12", "--detrend", "none", "--model", "chiarella",
            "--fix", "sigma_v=0.02", "--set", "filter=bootstrap", "--start", "kappa=0.002,beta=0.0155,g=0.0038,sigma_n=0.0405", "--starts", "1", "--json").Json;

        // The Kalman filter's peaks are near 0.002 and 0.019, and the second is 0.48 higher.
        Assert.InRange((double)outcome["parameters"]![0]!["estimate"]!, 0.01, 0.03);
        Assert.Equal(1, (int)outcome["search"]!["starts"]!);
        Assert.Contains(outcome["warnings"]!.AsArray(), warning => (string)warning!["code"]! == WarningCodes.MultipleMinima);
    }

    [Fact]
    public void Shocks_from_the_tails_keep_their_law_under_their_weights()
    {
        const int Count = 1 << 18;
        var (logWeights, normal, uniform) = (new SeriesMatrix(1, Count), new double[Count], new double[Count]);
        var shocks = new TailShocks(new BulkRandom(new SeededRandom(1)), logWeights);

        shocks.Normal(normal);
        shocks.Uniform(uniform);

        double Chance(Func<int, bool> holds) => Enumerable.Range(0, Count).Where(holds).Sum(i => Math.Exp(logWeights[0][i])) / Count;
        Close.Absolute(1, Chance(_ => true), 0.005);
        Close.Relative(2.8665e-7, Chance(i => normal[i] > 5), 0.15);
        Close.Relative(1e-6, Chance(i => uniform[i] < 1e-6), 0.15);
    }

    [Fact]
    [Slow]
    public void Particles_lost_to_a_negative_root_are_warned_of_with_the_line()
    {
        var fit = FaultyInputs.Fit("negative-root.ham", "negative-root.csv", "ml", "fix: {k: 0.2}").Succeeded();

        var message = fit.Warnings.Single(warning => warning.Code == FilterReport.UndefinedParticles).Message;
        Assert.Matches(@"\d% of the particles.* line 6, .* the root of -", message);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("bayes")]
    public void An_initial_value_that_is_no_number_is_blamed_and_the_data_are_not(string estimator)
    {
        var fit = FaultyInputs.Fit("bad-initial.ham", "normal.csv", estimator);

        Assert.Contains("line 5, gives no number before the first row: it needs the root of -0.75", fit.Reason);
        Assert.DoesNotContain("Check the data", fit.Reason);
    }

    [Fact]
    public void A_filtered_fit_says_that_its_errors_are_the_Hessians() =>
        Assert.Equal("hessian", (string?)PercentReturns.Fit(Calm, Volatility, "ml").EstimatorOptions["std-errors"]);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(60)]
    public void Each_start_that_is_asked_for_is_climbed(int starts)
    {
        var fit = PercentReturns.Fit(Calm, Volatility, $"{{name: ml, starts: {starts}}}").Succeeded();

        Assert.Equal(starts, fit.Search.Starts);
    }

    [Fact]
    public void A_search_that_has_not_converged_claims_no_maximum()
    {
        var fit = PercentReturns.Fit(Calm, Volatility, "ml").Succeeded();
        using var text = new StringWriter();

        TerminalReport.Fit(new TerminalWriter(text, isTerminal: false), fit with { Search = fit.Search with { Converged = false } });

        Assert.Contains("starts stopped near this point", text.ToString());
    }

    [Fact]
    public void A_missing_curvature_is_not_called_a_flat_likelihood()
    {
        var model = "parameter a in [-1, 1]\nz ~ normal(0, 1)\ny = 100 * r\ny ~ normal(0.000001 * a + 0.1 * z, 1)";

        var fit = PercentReturns.Fit(Calm, PercentReturns.ModelFile(model), "{name: ml, filter: bootstrap}").Succeeded();

        var message = fit.Warnings.Single(warning => warning.Code == WarningCodes.SingularVariance).Message;
        Assert.Contains("near the estimate, no downward curve showed", message);
    }
}
