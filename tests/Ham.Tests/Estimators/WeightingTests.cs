namespace Ham.Tests;

/// <summary>The figures come from tests/peers/gmm.R, on the same simulated market.</summary>
public sealed class WeightingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public WeightingTests() => InProcess.Ham(
        "simulate", "--model", "he-westerhoff", "--at", "b=0.3,c=0.4,d=100", "--set", "noise-sd=0.04", "--periods", "612", "--seed", "3", "--out", scratch["market.csv"]).Expect(0);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("bartlett", "two-step", true, 0.503764674, 0.335351881, 235.599512, 0.152284942)]
    [InlineData("bartlett", "two-step", false, 0.505323483, 0.335072021, 236.655144, 0.15176053)]
    [InlineData("bartlett", "iterated", true, 0.49844602, 0.340612184, 229.427234, 0.156676416)]
    [InlineData("bartlett", "iterated", false, 0.498443734, 0.34061377, 229.423934, 0.156428964)]
    [InlineData("bartlett", "continuous", true, 0.498825638, 0.340633031, 229.633178, 0.156667251)]
    [InlineData("bartlett", "continuous", false, 0.498823407, 0.340634532, 229.630016, 0.156419827)]
    [InlineData("parzen", "two-step", true, 0.505430379, 0.334883906, 236.937517, 0.154021133)]
    [InlineData("parzen", "iterated", true, 0.501605922, 0.339642684, 231.784648, 0.15721886)]
    [InlineData("parzen", "continuous", true, 0.501977562, 0.339635427, 232.001413, 0.157212965)]
    [InlineData("quadratic-spectral", "two-step", true, 0.50290216, 0.335766553, 234.516266, 0.152013641)]
    [InlineData("quadratic-spectral", "iterated", true, 0.496055679, 0.34164509, 227.350402, 0.155567294)]
    [InlineData("quadratic-spectral", "continuous", true, 0.496501929, 0.341694953, 227.571553, 0.155551881)]
    [Slow]
    public void Estimates_and_J_match_Rs_gmm(string kernel, string weighting, bool centre, double b, double c, double d, double statistic)
    {
        var fit = Fit("he-westerhoff", $"{{name: xmm, kernel: {kernel}, weighting: {weighting}, centre: {centre}, lag-width: 6, standardise: false}}");

        Assert.All(fit.Parameters.Zip([b, c, d]), pair => Close.Relative(pair.Second, pair.First.Estimate, 1e-4));
        Close.Relative(statistic, fit.Test!.Statistic, 1e-5);
        Assert.DoesNotContain(WarningCodes.NotConverged, fit.Codes());
    }

    [Theory]
    [InlineData("bartlett", true, 5.08961065, 46.4554698)]
    [InlineData("bartlett", false, 5.9676873, 55.1212039)]
    [InlineData("parzen", true, 5.42520975, 36.7457819)]
    [InlineData("parzen", false, 5.934235, 41.7064573)]
    [InlineData("quadratic-spectral", true, 2.69507395, 13.5971411)]
    [InlineData("quadratic-spectral", false, 2.94794172, 14.8242186)]
    public void Automatic_bandwidths_match_Rs_sandwich(string kernel, bool standardise, double andrews, double neweyWest)
    {
        double Width(string rule) =>
            Fit("{name: he-westerhoff, at: {b: 0.2, c: 0.2, d: 50}}", $"{{name: xmm, kernel: {kernel}, lag-rule: {rule}, standardise: {standardise}}}").LagWindow!.Width;

        Close.Relative(andrews, Width("andrews"), 1e-8);
        Close.Relative(neweyWest, Width("newey-west"), 1e-8);
    }

    [Fact]
    public void Least_squares_matches_Rs_nls_with_Newey_West_errors()
    {
        var fit = Fit("he-westerhoff", "{name: nls, lag-width: 6}");

        Assert.All(fit.Parameters.Zip([0.517773382, 0.333680559, 245.793992]), pair => Close.Relative(pair.Second, pair.First.Estimate, 1e-4));
        Assert.All(fit.Parameters.Zip([0.246594585, 0.0717763181, 173.301486]), pair => Close.Relative(pair.Second, pair.First.StdError, 1e-4));
    }

    [Theory]
    [InlineData("weighting: two-step")]
    [InlineData("lag-rule: andrews")]
    [InlineData("lag-rule: newey-west, weighting: iterated")]
    public void By_default_rescaling_a_moment_changes_nothing(string options)
    {
        var catalog = Studies.With(new AlteredMoments("scaled", Studies.Catalog.All<IMomentModel>().Single(model => model.Name == "he-westerhoff")) { Rescale = (2, 1e6) });

        var scaled = Studies.Fit("scaled", $"{{name: xmm, {options}}}", "{detrend: none}", scratch["market.csv"], catalog);

        Close.Relative(Fit("he-westerhoff", $"{{name: xmm, {options}}}").Test!.Statistic, scaled.Test!.Statistic, 1e-4);
    }

    private FitResult Fit(string model, string estimator) => Studies.Fit(model, estimator, "{detrend: none}", scratch["market.csv"]);
}
