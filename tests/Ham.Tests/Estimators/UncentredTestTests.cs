using System.Globalization;

namespace Ham.Tests;

public class UncentredTestTests
{
    private const string Code = "uncentred-test";

    [Fact]
    public void An_uncentred_J_comes_with_the_centred_one_at_the_same_point()
    {
        var catalog = Studies.With(new AlteredMoments("false-moment", AlteredMoments.Full) { Shift = (0, 0.01) });
        const string model = $"{{name: false-moment, noise: true, at: {{{Studies.NoisyDesign}}}}}";
        FitResult Fit(bool centre) => Studies.Fit(model, $"{{name: xmm, centre: {centre}}}", "{detrend: none}", catalog: catalog);

        var (centred, uncentred) = (Fit(true), Fit(false));

        Assert.True(centred.Test!.Statistic > 10 * uncentred.Test!.Statistic);
        var message = uncentred.Warnings.Single(warning => warning.Code == Code).Message;
        Assert.Contains(centred.Test.Statistic.ToString("0.000", CultureInfo.InvariantCulture), message);
        Assert.DoesNotContain(Code, centred.Codes());
    }

    [Theory]
    [InlineData("continuous")]
    [InlineData("two-step")]
    [InlineData("iterated")]
    public void Each_weighting_gets_the_warning(string weighting)
    {
        var fit = Studies.Fit("{name: full, noise: true}", $"{{name: xmm, centre: false, weighting: {weighting}, starts: 4}}", "{detrend: none}");

        Assert.Contains(Code, fit.Codes());
    }
}
