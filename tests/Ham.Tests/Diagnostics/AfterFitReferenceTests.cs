using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

/// <summary>Forecasts, responses and tests of the errors, against statsmodels 0.14 and closed forms.</summary>
public sealed class AfterFitReferenceTests
{
    private const int Paths = 100_000;

    /// <summary>Four standard errors of a mean over the paths, in sds of one path.</summary>
    private static readonly double Noise = 4 / Math.Sqrt(Paths);

    private static readonly Lazy<Fit> Correlated = new(() => Var("parameter c in [-1, 1]\ncorrelation gap, rate = c", ""));

    private static readonly Lazy<Fit> Recursive = new(() => Var("parameter c", " + c * gap"));

    private static readonly Lazy<Findings> VarFan = new(() => Correlated.Value.Run("forecast", ("paths", Paths), ("parameters", "fixed"), ("level", 0.95)));

    private const string LocalLevel = """
        observed y
        parameter s in [0, 10] typical 1
        parameter q in [0, 10] typical 0.5
        level ~ normal(level[t-1], q)
        initial level ~ normal(0, 3)
        y ~ normal(level, s)
        """;

    /// <summary>VAR(y).fit(2), its forecast and the root of its mse, with the errors' covariance by maximum likelihood.</summary>
    [Theory]
    [InlineData("gap", 1, 2.846566, 1.0437)]
    [InlineData("rate", 4, 0.829576, 2.20096)]
    [InlineData("gap", 12, 0.522528, 1.948686)]
    [InlineData("rate", 12, 0.417896, 3.121748)]
    public void VarForecastIsStatsmodels(string series, int step, double mean, double sd)
    {
        var fan = VarFan.Value;

        Assert.Equal(["series", "step", "date", "mean", "sd", "lower", "median", "upper"], fan.Tables[0].Columns);
        Close.Absolute(mean, fan.Column("mean", series)[step - 1], Noise * sd);
        Close.Relative(sd, fan.Column("sd", series)[step - 1], Noise / Math.Sqrt(2));
        Close.Absolute(mean + (Normal.Z95 * sd), fan.Column("upper", series)[step - 1], 3 * Noise * sd);
    }

    /// <summary>irf().orth_irfs at steps 0, 1 and 5. Correlated errors give them for the first shock, and the recursive form for all.</summary>
    [Theory]
    [InlineData(false, "gap", "gap", 1.0437004, 0.8149557, 0.3794091)]
    [InlineData(false, "gap", "rate", 0.1981557, 0.2426771, 0.2583796)]
    [InlineData(true, "gap", "rate", 0.1981557, 0.2426771, 0.2583796)]
    [InlineData(true, "rate", "gap", 0, -0.0732397, -0.2543056)]
    [InlineData(true, "rate", "rate", 0.9904196, 1.1443317, 0.8896318)]
    public void VarResponseIsStatsmodels(bool isRecursive, string shock, string series, double atOnce, double next, double fifth)
    {
        var responses = (isRecursive ? Recursive : Correlated).Value.Run("impulse-response", ("parameters", "fixed"), ("paths", 2));

        Assert.Equal(["shock", "series", "step", "mean", "lower", "upper"], responses.Tables[0].Columns);
        var mean = responses.Column("mean", series, shock);
        Assert.All([(atOnce, mean[0]), (next, mean[1]), (fifth, mean[5])], pair => Close.Absolute(pair.Item1, pair.Item2, 1e-5));
    }

    /// <summary>acorr_ljungbox on the VAR's residuals and on their squares, and jarque_bera.</summary>
    [Theory]
    [InlineData("gap", new[] { 8.36717673, 9.80540479, 0.8034377 }, new[] { 0.59301905, 0.45772862, 0.66916886 })]
    [InlineData("rate", new[] { 4.28325406, 11.91170039, 0.81408598 }, new[] { 0.93366552, 0.29100955, 0.66561557 })]
    public void ResidualTestsAreStatsmodels(string series, double[] statistics, double[] chances)
    {
        var tests = Correlated.Value.Run("residuals");

        Assert.Equal(["series", "test", "statistic", "df", "p-value"], tests.Tables[0].Columns);
        Assert.Equal([10, 10, 2], tests.Column("df", series));
        Assert.All(statistics.Zip(tests.Column("statistic", series)), pair => Close.Relative(pair.First, pair.Second, 1e-4));
        Assert.All(chances.Zip(tests.Column("p-value", series)), pair => Close.Relative(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void GarchVarianceRevertsAsItsClosedForm()
    {
        var (mu, omega, alpha, beta, sample) = (0.5, 0.4, 0.1, 0.8, Texts.Market(200, detrend: false));
        double[] squares = [.. sample.Return.Select(r => Math.Pow((100 * r) - mu, 2))];
        var next = squares.Aggregate(omega + ((alpha + beta) * squares.Average()), (h, square) => omega + (alpha * square) + (beta * h));
        var longRun = omega / (1 - alpha - beta);

        var fan = AfterFit.At(Texts.Shipped("garch"), sample, mu, omega, alpha, beta).Run("forecast", ("paths", Paths));

        Close.Relative(Math.Sqrt(next), fan.Column("mean", "volatility")[0], 1e-10);
        foreach (var (k, sd) in fan.Column("sd", "return").Index())
        {
            Close.Relative(longRun + (Math.Pow(alpha + beta, k) * (next - longRun)), 1e4 * sd * sd, 1.6 * Noise);
        }
    }

    /// <summary>A term that is zero in effect, and not linear, hands the same model to particles.</summary>
    [Theory]
    [InlineData("", "the Kalman filter", 1e-9)]
    [InlineData(" + 1e-12 * tanh(level)", "particles", 0.05)]
    public void HiddenLevelStartsFromItsFilteredLaw(string term, string method, double errorTolerance)
    {
        var (y, mean, variance, errors) = (Walk(60), 0.0, 9.0, new List<double>());
        y[20] = y[^2] = double.NaN;
        foreach (var value in y)
        {
            variance += 0.25;
            errors.Add((value - mean) / Math.Sqrt(variance + 1));
            var gain = double.IsNaN(value) ? 0 : variance / (variance + 1);
            (mean, variance) = (gain == 0 ? mean : mean + (gain * (value - mean)), (1 - gain) * variance);
        }

        var fit = AfterFit.At(LocalLevel.Replace("(level, s)", $"(level{term}, s)"), AfterFit.Rows(("y", y)));
        var fan = fit.Run("forecast", ("paths", 40_000));

        Assert.Contains(fan.Tables[0].Notes, note => note.Contains(method));
        Close.Absolute(mean, fan.Column("mean", "y")[0], 0.03);
        Close.Relative(Math.Sqrt(variance + 1.25), fan.Column("sd", "y")[0], 0.015);
        Close.Relative(Math.Sqrt(variance + 4), fan.Column("sd", "y")[11], 0.015);
        var scores = fit.Run("residuals").Figures[0].Layers[0].Y;
        Assert.All(errors.Zip(scores), pair => Assert.Equal(pair.First, pair.Second, errorTolerance));
    }

    /// <summary>With no noise of its own left, y is the level, so its band is that of the smoother: here by generalised least squares.</summary>
    [Theory]
    [InlineData("", 0.05)]
    [InlineData(" + 1e-12 * tanh(level)", 0.25)]
    public void CounterfactualDrawsHiddenShocksFromTheSmoother(string term, double tolerance)
    {
        var y = Walk(30);
        var prior = Matrix<double>.Build.Dense(30, 30, (i, j) => 9 + (0.25 * (1 + Math.Min(i, j))));
        var covariance = (prior.Inverse() + Matrix<double>.Build.DenseIdentity(30)).Inverse();
        var smoothed = covariance * Vector<double>.Build.Dense(y);

        var fit = AfterFit.At(LocalLevel.Replace("(level, s)", $"(level{term}, s)"), AfterFit.Rows(("y", y)));
        var history = fit.Run("counterfactual", ("change", "s=0"), ("paths", 4000));

        Assert.Equal(["series", "date", "actual", "counterfactual", "lower", "upper"], history.Tables[0].Columns);
        Assert.All(smoothed.Zip(history.Column("counterfactual", "y")), pair => Close.Absolute(pair.First, pair.Second, tolerance));
        var widths = history.Column("upper", "y").Zip(history.Column("lower", "y"), (upper, lower) => upper - lower);
        Close.Relative(covariance.Diagonal().Average(Math.Sqrt), widths.Average() / (2 * 1.6449), 0.05);
    }

    private static double[] Walk(int rows)
    {
        var (random, level) = (new SeededRandom(3), 1.0);
        return [.. Enumerable.Range(0, rows).Select(_ => (level += 0.5 * random.NextNormal()) + random.NextNormal())];
    }

    private static Fit Var(string link, string sameQuarter)
    {
        static string Mean(char a) => $"{a}0 + {a}1 * gap[t-1] + {a}2 * rate[t-1] + {a}3 * gap[t-2] + {a}4 * rate[t-2]";
        var coefficients = from letter in "ab" from k in "01234" select $"parameter {letter}{k}";
        var text = $"""
            observed gap, rate
            {string.Join('\n', coefficients)}
            parameter s1 in [0.1, 10] typical 1
            parameter s2 in [0.1, 10] typical 1
            {link}
            gap ~ normal({Mean('a')}, s1)
            rate ~ normal({Mean('b')}{sameQuarter}, s2)
            """;
        var sample = Studies.Task(AfterFit.Entry(text), data: AfterFit.Example("simulated-economy.csv"), estimator: "ml").Problem.Sample;
        return SystemFits.Of(text, sample, "ml");
    }
}
