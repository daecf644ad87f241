using Ham.Models.ShiZheng;

namespace Ham.Tests;

public sealed class ChartistCoverageTests : IDisposable
{
    private const string Chartist = "name: chartist, noise: true";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("xmm", "", true)]
    [InlineData("nls", "", false)]
    [InlineData("xmm", ", fix: {tau: 0.15}", false)]
    [Slow]
    public void An_interval_for_tau_that_covers_too_seldom_is_a_warning(string estimator, string more, bool isWarned)
    {
        var market = Studies.Simulate($"{{{Chartist}, at: {{sigma_mu: 0.03, tau: 0.15, sigma_e: 0.01}}}}", periods: 2000);
        var data = scratch.Write("market.csv", Simulations.ToCsv(market));

        var fit = Studies.Fit($"{{{Chartist}{more}}}", $"{{name: {estimator}, starts: 6}}", "{detrend: none}", data);

        Assert.Equal(isWarned, fit.Codes().Contains(ChartistCoverage.Code));
    }
}
