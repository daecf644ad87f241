using Ham.Models.Language;

namespace Ham.Tests;

public sealed class MovingSumTests
{
    private const int Window = 90;
    private const string Head = "parameter a in [-1, 1]\nparameter s in [0.001, 1]\n";

    private static readonly double[] Theta = [0.3, 0.04];

    /// <summary>Each has <c>MEAN</c> in it, and the term that it is the moving mean of.</summary>
    public static TheoryData<string, string> Models => new()
    {
        { "r ~ normal(a * (MEAN - p[t-1]) / 10, s)", "p[t-1]" },
        { "r ~ normal(a * MEAN, s)", "exp(r[t-2]) - 1" },
        { "h = 0.5 * h[t-1] + a * MEAN\ninitial h = 0.01\nr ~ normal(0, s + h[t-1])", "abs(r)" },
        { "u = 0.5 * u[t-1] + r - a * MEAN\ninitial u = a\nr ~ normal(a * u[t-1] / 10, s)", "a * u[t-1]" },
        { "u = 0.5 * u[t-1] + r\ninitial u = a\nm = MEAN\nr ~ normal(m[t-1] / 10, s)", "u^2" },
        { "r ~ normal(0, s + MEAN / 10)", "(r[t-1] - a)^2" },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void A_long_average_equals_its_lags_added_from_the_oldest(string text, string term)
    {
        var sample = Texts.Market(200);
        var oldestFirst = string.Join(" + ", Enumerable.Range(0, Window).Reverse().Select(lag => $"({term})[t-{lag}]".Replace("[t-0]", "")));
        var averaged = Texts.Compile(Head + text.Replace("MEAN", $"average({term}, {Window})"));
        var written = Texts.Compile(Head + text.Replace("MEAN", $"(({oldestFirst}) / {Window})"));

        AssertClose(Observe(written, sample), Observe(averaged, sample));
    }

    [Fact]
    public void A_plan_for_a_long_average_is_no_larger_than_one_for_a_shorter()
    {
        static (int Rows, int Paths) Slots(int window)
        {
            var file = new Models.Language.ModelFile(new ModelSource("m.ham", $"{Head}r ~ normal(a * average(p[t-1], {window}), s)"), Kernel.NativeWidth);
            var model = file.AsWritten;
            var rows = model.RowPlan("density", () => [model.Equations.Observed.LogDensity!]);
            return (rows.Layout.Slots.Count(), model.PathPlan(movingAverage: 2).Layout.Slots.Count());
        }

        Assert.Equal(Slots(100), Slots(4000));
    }

    /// <summary>The log density of each row, its gradient, and a simulated path.</summary>
    private static double[] Observe(FrozenFace model, Sample sample)
    {
        var density = (IDifferentiableMoments)model.Configured().Parts.LogDensity.Create(sample);
        var rows = density.Values(Theta)[0];
        var weights = new SeriesMatrix(1, rows.Length);
        weights[0].Fill(1);
        var gradient = new double[Theta.Length];
        density.Gradient(Theta, weights, gradient);
        return [.. rows, .. gradient, .. model.Simulate(Texts.Request(model, 500, Theta)).Price];
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-10 * (1 + Math.Abs(pair.First))));
}
