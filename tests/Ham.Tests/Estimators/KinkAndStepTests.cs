using System.Text.Json;

namespace Ham.Tests;

public sealed class KinkAndStepTests
{
    private const string Regimes = """
        parameter a in [-1, 1]
        parameter b in [-1, 1]
        parameter s in [0.1, 10]
        y = 100 * r
        y ~ normal(if(y[t-1] < c, a, b) * y[t-1], s)
        """;

    private static string Source(string name) => JsonSerializer.Serialize(File.ReadAllText(Files.Shared($"data/faults/{name}.ham")));

    private static FitResult Fault(string name, string estimator, string? data = null, string sample = "{}")
    {
        var model = name == "garch" ? name : $"{{name: own, source: {Source(name)}}}";
        var study = $"{{detrend: none, models: [{model}], estimators: [{estimator}], samples: [{sample}]}}";
        return Studies.Run(study, Files.Shared($"data/{data ?? $"faults/{name}.csv"}")).Fits.Single().Succeeded();
    }

    [Fact]
    public void A_maximum_on_a_kink_has_the_standard_error_of_its_neighbourhood()
    {
        var fit = Fault("egarch-kink", "{name: ml, starts: 10}");

        Close.Relative(0.027, fit.Parameter("mu").StdError, 0.1);
        Assert.Equal("mu", fit.Tables.Single().Rows.Single()[0].Text);
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(2001)]
    public void A_median_has_its_known_standard_error_on_a_kink_and_between_two(int rows)
    {
        var returns = PercentReturns.Normal(rows, mean: 0.2, sd: 1);

        var fit = PercentReturns.Fit(returns, "laplace", "{name: ml, starts: 4}", Studies.With(new Laplace())).Succeeded();

        // The density at the median is measured on about a hundred rows, and so to about a tenth.
        Close.Relative(Math.Sqrt(Math.PI / 2 / rows), fit.Parameter("mu").StdError, 0.25);
    }

    [Fact]
    public void Two_thresholds_reach_the_highest_step()
    {
        var fit = Fault("band", "{name: ml, starts: 4}");

        Close.Absolute(2009.565, fit.Likelihood!.Value, 1e-3);
        Assert.Equal(["lo", "hi"], Assert.Single(fit.Warnings).Parameters);
        Assert.True(fit.Parameter("a").StdError > 0);
    }

    [Theory]
    [InlineData("nls", 3)]
    [InlineData("nls", 1000)]
    [InlineData("ml", 3)]
    public void A_threshold_and_its_interval_are_those_of_trying_every_split(string estimator, double bound)
    {
        var y = PercentReturns.Normal(400, mean: 0, sd: 1);
        for (var t = 1; t < y.Length; t++)
        {
            y[t] += (y[t - 1] < 0.8 ? 0.5 : -0.3) * y[t - 1];
        }

        var model = PercentReturns.ModelFile($"parameter c in [{-bound}, {bound}]\n{Regimes}");
        var fit = PercentReturns.Fit(y, model, $"{{name: {estimator}, starts: 6}}").Succeeded();

        var rows = y.Zip(y.Skip(1), (x, next) => (X: x, Y: next)).TakeLast(fit.Sample.Observations).OrderBy(row => row.X).ToArray();
        static double Squares((double X, double Y)[] part) =>
            part.Sum(row => row.Y * row.Y) - (Math.Pow(part.Sum(row => row.X * row.Y), 2) / part.Sum(row => row.X * row.X));
        var splits = Enumerable.Range(1, rows.Length - 1).ToDictionary(k => k, k => rows.Length * Math.Log(Squares(rows[..k]) + Squares(rows[k..])));
        var (best, lowest) = splits.MinBy(split => split.Value);
        var accepted = splits.Keys.Where(k => splits[k] - lowest <= 7.3523).ToList();
        var c = fit.Parameter("c");
        Assert.InRange(c.Estimate, rows[best - 1].X, rows[best].X);
        Close.Absolute(rows[accepted.Min() - 1].X, c.Lower, 1e-4);
        Close.Absolute(rows[accepted.Max()].X, c.Upper, 1e-4);
        Assert.Equal(["threshold"], fit.Codes());
    }

    [Fact]
    public void Least_squares_identifies_a_threshold() => Assert.Equal(["threshold"], Fault("setar", "{name: nls, starts: 6}").Codes());

    [Theory]
    [InlineData("{name: xmm, starts: 6}")]
    [InlineData("{name: gmm, starts: 6, weighting: two-step}")]
    [InlineData("{name: el, starts: 2}")]
    [InlineData("{name: gmm, starts: 6, weighting: iterated}")]
    public void A_quantile_is_identified_and_spends_a_degree_of_freedom(string estimator)
    {
        var fit = Fault("quantile", estimator);

        Assert.Equal(0, fit.Test!.Df);
        Assert.Equal(["threshold"], fit.Codes());
    }

    [Fact]
    public void A_quantile_has_its_known_standard_error()
    {
        const int Rows = 4000;
        const double DensityAtQuartile = 0.31778;
        var returns = PercentReturns.Normal(Rows, mean: 0, sd: 1);
        var model = PercentReturns.ModelFile("parameter q in [-1, 1]\nparameter m in [-1, 1]\nr = m\nmoment r - m\nmoment (r < q) - 0.25");

        var q = PercentReturns.Fit(returns, model, "{name: gmm, starts: 4}").Succeeded().Parameter("q");

        Array.Sort(returns);
        Assert.InRange(100 * q.Estimate, returns[(Rows / 4) - 2], returns[(Rows / 4) + 1]);
        Close.Relative(Math.Sqrt(0.25 * 0.75 / Rows) / DensityAtQuartile, 100 * q.StdError, 0.25);
    }

    [Fact]
    public void Wide_bounds_make_no_spike()
    {
        var fit = Fault("wide-bounds", "{name: ml, starts: 10}");

        Assert.Empty(fit.Warnings);
        Close.Absolute(0.00026, fit.Parameter("mu").StdError, 5e-6);
    }

    [Fact]
    public void A_coefficient_on_billions_of_shares_makes_no_spike()
    {
        var fit = Fault("tiny-coefficient", "ml", "as-found/sp500_daily.csv", "{from: 2000, to: 2009}");

        // Least squares through the origin, and White's error, in closed form.
        Assert.Empty(fit.Warnings);
        Close.Relative(-2.6286e-14, fit.Parameter("b").Estimate, 1e-3);
        Close.Relative(1.5212e-13, fit.Parameter("b").StdError, 1e-3);
    }

    [Fact]
    public void Tiny_returns_have_one_maximum()
    {
        var fit = Fault("garch", "{name: ml, starts: 20}", "faults/peg.csv");

        Assert.Empty(fit.Warnings);
        Assert.Equal(1, fit.Search.DistinctMinima);
    }

    [Fact]
    public void A_mean_near_zero_is_well_identified() =>
        Assert.Empty(Fault("zero-mean", "{name: ml, starts: 4}", "as-found/sp500_daily.csv", "{from: 2000, to: 2009}").Warnings);

    private sealed class Laplace : IDensityModel
    {
        public string Name => "laplace";

        public string Description => "Returns in percent with Laplace's law, whose likelihood peaks at their median";

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("mu", -1, 1)];

        public IMomentFunction CreateLogDensity(Sample sample, OptionValues options) => new Density([.. sample.Return]);

        private sealed class Density(double[] returns) : IMomentFunction
        {
            public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

            public int Length => returns.Length;

            public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
            {
                for (var t = 0; t < Length; t++)
                {
                    values[0][t] = Math.Log(50) - Math.Abs((100 * returns[t]) - theta[0]);
                }
            }
        }
    }
}
