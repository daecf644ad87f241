using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ham.Models.Language;
using MathNet.Numerics.Statistics;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

public class ArrayTests
{
    private const string Head = "parameter s in [0.01, 1]\nindex h = 1..20\n";

    public static TheoryData<int, int> Twins => [.. new[] { 3, 8, 9, 21 }.SelectMany(size => Enumerable.Range(1, 5).Select(seed => (size, seed)))];

    [Theory]
    [MemberData(nameof(Twins))]
    [Slow]
    public void A_random_indexed_model_equals_its_unrolled_twin(int size, int seed)
    {
        var (indexed, twin) = RandomTwins.Make(size, seed);
        var (left, right) = (Texts.CompileAny(indexed).Configured(), Texts.CompileAny(twin).Configured());
        var random = new SeededRandom(seed);
        double[] theta = [.. left.Parameters.Select(parameter => parameter.At(0.1 + (0.8 * random.NextUniform())))];
        var sample = Systems.Rows(Systems.Noise(30, seed, "y"), first: 4);
        (double Value, double[] Gradient) Fit(ConfiguredModel model)
        {
            var (deviance, gradient) = (new Deviance(model.CreateLogDensity(sample)), new double[theta.Length]);
            var value = deviance.Value(theta);
            deviance.Gradient(theta, gradient);
            return (value, gradient);
        }

        var (actual, expected) = (Fit(left), Fit(right));
        Close.Relative(expected.Value, actual.Value, 1e-11);
        Assert.All(expected.Gradient.Zip(actual.Gradient), pair => Close.Relative(pair.First, pair.Second, 1e-8, floor: 1e-9));
        IReadOnlyList<double> Path(ConfiguredModel model) =>
            model.Parts.Simulator.Create(Texts.Request(model.Model, 25, theta) with { Data = sample }).Series["y"];
        Assert.All(Path(right).Zip(Path(left)), pair => Close.Absolute(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void Many_types_follow_the_large_type_limit()
    {
        const int Types = 2000;
        const double Mean = 0.9, Sd = 0.3, Beta = 2;
        var trends = Enumerable.Range(0, Types).Select(h => $"{Gaussian.InvCDF(Mean, Sd, (h + 0.5) / Types):F6}");
        var path = Systems.Simulate(
            $"""
            observed x
            index h = 1..{Types}
            constant g[h] = {string.Join(", ", trends)}
            n[h] = softmax(h, -{Beta} * (x[t-1] - g[h] * x[t-2])^2)
            x = sum(h, n[h] * g[h]) * x[t-1] + 0.2
            initial x = -1
            """,
            40)["x"];

        // A normal law of trends, weighted by a normal kernel, is normal again. The quantiles stand for it to one part in their number.
        var (last, before) = (-1.0, -1.0);
        foreach (var value in path)
        {
            var trend = ((Mean / (Sd * Sd)) + (2 * Beta * last * before)) / ((1 / (Sd * Sd)) + (2 * Beta * before * before));
            (last, before) = ((trend * last) + 0.2, last);
            Close.Relative(last, value, 1.0 / Types);
        }
    }

    [Fact]
    public void The_threshold_market_has_the_reference_s_statistics()
    {
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/systems.json")))!["thresholds"]!;
        var returns = Texts.Simulate(Texts.Shipped("thresholds"), 405_001, 0.015, 0.001, 10).Returns()[5000..].Select(r => 100 * r).ToList();
        void Within(string name, double actual) => Close.Absolute((double)reference[name]!["value"]!, actual, 2 * (double)reference[name]!["error"]!);

        Within("sd", returns.StandardDeviation());
        Within("meanAbs", returns.Average(Math.Abs));
    }

    [Fact]
    [Slow]
    public void Simulated_moments_recover_the_threshold_market()
    {
        const string Entry = "name: thresholds, N: 100";
        var market = Studies.Simulate($"{{{Entry}, at: {{s: 0.03, D: 0.002, lambda: 10}}}}", periods: 12_000);
        var estimator = "{name: smm, statistics: 'sd, mean-abs, kurtosis, abs-acf:1, abs-acf:10', warm-up: 1000, paths: 16, starts: 2}";
        var study = Studies.Bind($"{{models: [{{{Entry}, fix: {{lambda: 10}}}}], estimators: [{estimator}], samples: [{{detrend: none}}]}}");

        var fit = Studies.Run(new StudyPlan(study, market, Studies.Catalog)).Fits.Single();

        // The search starts at half of each value, so bands this narrow cannot hold by standing still.
        Assert.InRange(fit.Parameter("s").Estimate, 0.03 * 0.7, 0.03 * 1.3);
        Assert.InRange(fit.Parameter("D").Estimate, 0.002 * 0.95, 0.002 * 1.05);

        // Thresholds start uniform on (0, 2D), so their first median is near D.
        var fan = fit.Figures.Single(figure => figure.Name == "output-threshold").Layers;
        Assert.Equal(["5% to 95%", "25% to 75%", "median"], fan.Select(layer => layer.Label));
        Assert.InRange(fan[2].Y[0], 0.002 * 0.6, 0.002 * 1.4);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    public void A_draw_for_each_element_takes_a_filter(int size)
    {
        var text = $"index h = 1..{size}\ne[h] ~ normal(0, 0.1)\ninitial e[h] ~ normal(0, 0.1)\nr ~ normal(mean(h, e[h, t-1]), 0.03)\noutput e[h]";
        var (model, sample) = (Texts.Compile(text).Configured(), Texts.Market(10));
        var expected = sample.Return.Sum(r => Gaussian.PDFLn(0, Math.Sqrt((0.03 * 0.03) + (0.01 / size)), r));
        Close.Absolute(expected, new FilterLikelihood(model, sample).At([], 20_000, new SeededRandom(1), CancellationToken.None), 0.08);
    }

    [Fact]
    public void A_filter_refuses_more_agents_than_its_limit()
    {
        var model = Texts.Compile("index h = 1..5000\ne[h] ~ normal(e[h, t-1], 1)\ninitial e[h] = 0\nr ~ normal(mean(h, e[h]), 1)").Configured();
        Assert.Contains("5,000 numbers, over the limit of 1,000", model.Parts.Particles.WhyNot(Texts.Market(10)), StringComparison.Ordinal);
    }

    [Fact]
    public void An_output_gives_a_few_elements_or_the_quantiles_of_many()
    {
        IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(int size) =>
            Texts.Compile($"index h = 1..{size}\ng[h] = h^2\nr = 0\noutput g[h]").Configured().CreateReturns(Texts.Market(5)).Outputs([]);

        Assert.Equal([("g[1]", 1.0), ("g[2]", 4), ("g[3]", 9)], Outputs(3).Select(output => (output.Key, output.Value[0])));
        Assert.Equal([36.0, 676, 2601, 5776, 9216], Outputs(101).Select(output => Math.Round(output.Value[0], 9)));
        Assert.Equal("g[50%]", Outputs(101).Keys.ElementAt(2));
    }

    [Fact]
    public void A_constant_sets_the_number_of_parameters_and_of_their_priors()
    {
        var model = Texts.Compile("constant H = 2\nindex h = 1..H\nparameter g[h] in [-9, 9]\nprior g[h] ~ normal(h, 1)\nr ~ normal(sum(h, g[h]), 1)");
        var options = new OptionValues(model.Options).With("H", 12.0);
        var priors = model.LogPriors(options);

        Assert.Equal(["g[1]", "g[2]"], model.Configured().Parameters.Select(parameter => parameter.Name));
        Assert.Equal(12, model.GetParameters(options).Count);
        Close.Absolute(0.5, priors["g[5]"](5) - priors["g[5]"](4), 1e-12);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    public void A_logit_as_printed_does_not_overflow(int size)
    {
        var text = $"observed y\nindex h = 1..{size}\nn[h] = exp(1000 * h) / sum(h, exp(1000 * h))\ny = sum(h, n[h] * h) + log(sum(h, exp(900 * h)))";
        Close.Relative(901 * size, Systems.Simulate(text, 1)["y"][0], 1e-12);
    }

    [Fact]
    public void The_code_does_not_grow_with_the_elements()
    {
        static int Nodes(int size) =>
            Dependencies.Of(Texts.Compile(Regex.Replace(Texts.Example("many-types"), @"H = \d+", $"H = {size}")).File.AsWritten.Equations.FitRoots).Count();
        Assert.Equal(Nodes(10), Nodes(1_000_000));
    }

    [Theory]
    [InlineData("g[h] = h\nr ~ normal(g[h], s)", "4:14", "out of place")]
    [InlineData("g[h] = h\nr ~ normal(g, s)", "4:12", "g has a value for each h")]
    [InlineData("g = 2\nr ~ normal(sum(h, g[h]), s)", "4:19", "g has no index")]
    [InlineData("g[k] = 1\nr ~ normal(0, s)", "3:3", "k is no index")]
    [InlineData("g[h] = h\nr ~ normal(g[21], s)", "4:14", "1 to 20")]
    [InlineData("constant g[h] = 1, 2, 3\nr ~ normal(g[1], s)", "3:17", "has 3 numbers")]
    [InlineData("g[h] = g[h-1] + 1\nr ~ normal(g[1], s)", "3:8", "all elements move at once")]
    [InlineData("g[h] = g[h-1] + 1\ninitial g[h] = 0\nr ~ normal(g[1], s)", "3:1", "all elements move at once")]
    [InlineData("g[h] = g[h, t-1] + 1\nr ~ normal(g[1], s)", "3:8", "initial g[h] = 0")]
    [InlineData("index j = 1..9\ng[h] = sum(j, j * h)\nr ~ normal(g[1], s)", "4:19", "one index at a time")]
    [InlineData("g[h] = mean(h * r)\nr ~ normal(g[1], s)", "3:8", "mean(h, ...)")]
    [InlineData("r ~ normal(softmax(h, h), s)", "3:12", "out of place")]
    [InlineData("r[h] ~ normal(0, s)", "3:1", "takes no index")]
    [InlineData("index j = 1..1000001\nr ~ normal(0, s)", "3:14", "limit of 1,000,000")]
    [InlineData("index j = 1..2001\nparameter g[j] in [0, 1]\nr ~ normal(sum(j, g[j]), s)", "4:11", "limit of 2,000 parameters")]
    [InlineData("index j = 1..1000000\ng[j] = average(j * r[t-1], 90)\nr ~ normal(sum(j, g[j]), s)", "4:", "100,000,000 operations")]
    [InlineData("index j = 1..1000000\ng[j] = g[j, t-500]\ninitial g[j] = j\nr ~ normal(sum(j, g[j]), s)", "4:", "shorter lags")]
    public void A_mistake_names_its_line(string lines, string place, string cause)
    {
        var message = Texts.Refusal(Head + lines);
        Assert.StartsWith($"m.ham:{place}", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }
}
