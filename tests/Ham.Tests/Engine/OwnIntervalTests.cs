using System.Text.Json;
using System.Text.Json.Serialization;
using Ham.Reporting;

namespace Ham.Tests;

/// <summary>What an estimator gives reaches the reader and the diagnostics.</summary>
public class OwnIntervalTests
{
    private static readonly Estimate Profiled = new()
    {
        Values = [0, 0.1],
        Covariance = [[0.0001, double.NaN], [double.NaN, double.NaN]],
        Intervals = [(double.NaN, double.NaN), (0.07, 0.19)],
    };

    [Fact]
    public void One_parameter_keeps_its_own_interval_without_an_evidence_or_an_error_and_the_other_gets_Walds()
    {
        var fit = Studies.Fit("random-walk", "canned", catalog: Studies.With(new CannedEstimator(Profiled)));
        using var terminal = new StringWriter();

        TerminalReport.Fit(new TerminalWriter(terminal, isTerminal: false), fit);

        Assert.Equal(0.0196, fit.Parameters[0].Upper, 1e-6);
        Assert.Contains("[0.0700, 0.1900]", terminal.ToString());
        Assert.Contains("For sigma the interval is the estimator's own", terminal.ToString());
    }

    [Fact]
    public void An_open_end_stops_at_the_bound()
    {
        var open = Profiled with { Intervals = [(double.NaN, double.NaN), (0.07, double.PositiveInfinity)] };

        var fit = Studies.Fit("{name: random-walk, bounds: {sigma: [0.01, 0.5]}}", "canned", catalog: Studies.With(new CannedEstimator(open)));

        Assert.Equal(0.5, fit.Parameter("sigma").Upper);
    }

    [Fact]
    public void Every_part_of_an_estimate_comes_back_from_a_stored_result()
    {
        var whole = Profiled with
        {
            Reason = "why",
            Test = new("J", 1, 2, 0.5),
            SumOfSquares = 3,
            Simulation = new(0.5, []),
            Likelihood = new(1, null, 2, 3, 4, null),
            Series = new(0, [0.5], null, null),
            Search = new(Starts: 0, Evaluations: 9, Converged: false, [new([0, 0.1], 1, 1)]),
            Moments = MomentSet.All,
            Window = new(LagKernel.Bartlett, 3),
            Tuning = new Dictionary<string, double> { ["h"] = 1 },
            Choices = new Dictionary<string, string> { ["sampler"] = "nuts" },
            Draws = new(DrawKind.Bootstrap, Chains: 2, [[0.1, 1.0 / 3, -1e-300, 4], [5, 6, 7, Math.PI]]),
            Warnings = [new("code", "message")],
            Tables = [new("table", "title", ["column"], [])],
            Figures = [new("figure", "title", [])],
        };
        var options = new JsonSerializerOptions { IncludeFields = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
        var subject = Studies.Fit("random-walk", "canned", catalog: Studies.With(new CannedEstimator(Profiled)));

        var text = JsonSerializer.Serialize(StoredEstimate.Store(subject, whole, Studies.Model("random-walk").Model), ResultJson.Format.FitResult);
        var restored = StoredEstimate.Restore(JsonSerializer.Deserialize(text, ResultJson.Format.FitResult)!);

        // The applied options are stored as the fit's own.
        var parts = typeof(Estimate).GetProperties().Where(part => part.Name != nameof(Estimate.AppliedOptions));
        Assert.All(parts, part => Assert.NotNull(part.GetValue(whole)));
        Assert.Equal(JsonSerializer.Serialize(whole, options), JsonSerializer.Serialize(restored, options));
    }
}
