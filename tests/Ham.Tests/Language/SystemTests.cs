using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

public class SystemTests
{
    private static readonly string[] Names = ["a", "b", "c", "d"];

    [Fact]
    public void Animal_spirits_has_the_reference_s_likelihood()
    {
        var reference = JsonNode.Parse(File.ReadAllText(Files.Shared("reference/systems.json")))!["animal-spirits"]!;
        var first = Array.FindIndex(File.ReadAllLines(Files.Shared("data/peers/us-quarterly.csv")), line => line.StartsWith("1960", StringComparison.Ordinal)) - 1;
        var sample = Systems.Rows(Systems.Peer("us-quarterly"), first, first + (int)reference["observations"]!);
        double At(string point) =>
            Systems.LogLikelihood(Texts.Shipped("animal-spirits"), sample, [.. reference[point]!.AsObject().Select(pair => (double)pair.Value!)]);

        Close.Absolute((double)reference["logLikelihoodAt"]!, At("at"), 1e-8);
        Close.Absolute((double)reference["logLikelihood"]!, At("estimate"), 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_linear_system_has_the_density_of_its_reduced_form_in_any_order_and_with_any_missing_cells(int seed)
    {
        var random = new SeededRandom(seed);
        var loadings = Matrix<double>.Build.Dense(4, 4, (i, j) => i == j || j == 3 || random.NextUniform() < 0.3 ? 0 : Math.Round(2 * random.NextNormal(), 2));
        var correlation = Matrix<double>.Build.DenseOfArray(new[,] { { 1, 0.5, 0, -0.3 }, { 0.5, 1, 0.2, 0 }, { 0, 0.2, 1, 0.4 }, { -0.3, 0, 0.4, 1 } });
        var sds = Matrix<double>.Build.DenseOfDiagonalArray([1, 2, 0.5, 1.5]);
        string Centre(int i) => string.Concat(Names.Select((name, j) => loadings[i, j] == 0 ? "" : $" + {loadings[i, j]} * {name}"));
        string[] lines =
        [
            "observed a, b, c, d",
            .. Names.Select((name, i) => $"{name} ~ normal(0{Centre(i)}, {sds[i, i]})"),
            "correlation a, b = 0.5", "correlation c, b = 0.2", "correlation a, d = -0.3", "correlation d, c = 0.4",
        ];
        var columns = Systems.Noise(9, seed, Names);
        (columns["d"][2], columns["d"][5]) = (double.NaN, double.NaN);

        var reduced = (Matrix<double>.Build.DenseIdentity(4) - loadings).Inverse();
        var covariance = reduced * sds * correlation * sds * reduced.Transpose();
        var expected = Enumerable.Range(0, 9).Sum(row => LogNormal(covariance, [.. Names.Select(name => columns[name][row])]));
        var forwards = Systems.LogLikelihood(string.Join('\n', lines), Systems.Rows(columns));
        Close.Relative(expected, forwards, 1e-10);
        Assert.Equal(forwards, Systems.LogLikelihood(string.Join('\n', Enumerable.Reverse(lines)), Systems.Rows(columns)));

        var paths = Systems.Simulate(string.Join('\n', lines), 20_000);
        Assert.Equal(paths["a"], Systems.Simulate(string.Join('\n', Enumerable.Reverse(lines)), 20_000)["a"]);
        Close.Absolute(covariance[0, 3] / Math.Sqrt(covariance[0, 0] * covariance[3, 3]), Correlation.Pearson(paths["a"], paths["d"]), 0.03);
        Close.Relative(covariance[1, 1], paths["b"].Variance(), 0.04);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void The_gradient_of_a_random_system_matches_differences(int seed)
    {
        var random = new SeededRandom(seed);
        string Pick(params string[] choices) => choices[random.NextIndex(choices.Length)];
        string Term() => $"{Pick("k", "m", "k * m")} * {Pick("tanh", "", "logistic")}({Pick("a", "b", "g", "a[t-1]", "c[t-2]", "w", "w[t-1]", "mean(m * b)")})";
        var text = $"""
            observed a, b, c
            parameter k in [-1, 1]
            parameter m in [-1, 1]
            parameter s in [0.1, 5]
            parameter rho in [-1, 1]
            w = m * w[t-1] + k * b
            initial w = k
            g = 2 * c - c[t-1]
            a ~ normal({Term()} + {Term()}, s)
            b ~ {Pick("normal(", "student_t(5 + s, ")}{Term()} + {Term()} + k * w, exp(k * a[t-1]))
            g ~ normal({Term()} + m * a, s * s)
            correlation a, g = rho * tanh(b[t-1])
            """;
        var density = Texts.CompileAny(text).Configured().CreateLogDensity(Systems.Rows(Systems.Noise(40, seed, "a", "b", "c"), first: 3));
        Gradients.AssertMatchesDifferences(new Deviance(density), [0.3, -0.4, 1.2, 0.6]);
    }

    [Theory]
    [InlineData("y ~ normal(0.5 * y[t-1] - i, 1)\ni ~ normal(max(0, 1.5 * y), 0.1)")]
    [InlineData("y ~ normal(0.5 * y[t-1] - i, 1)\ni ~ normal(3 * tanh(y), 0.1)")]
    [InlineData("initial i = 0.5\nodds = log(i / (1 - i))\ny ~ normal(0.5 * y[t-1] - i, 1)\nodds ~ normal(0.5 * y, 0.1)")]
    [InlineData("initial i = 1\ng = log(i) - log(i[t-1])\ny ~ normal(0.5 * y[t-1] - g, 1)\ng ~ normal(0.01 * y - 0.1 * log(i[t-1]), 0.1)")]
    public void A_simulated_loop_gives_back_its_errors(string equations)
    {
        var text = $"observed y, i\n{equations}";
        var paths = Systems.Simulate(text, 4000).ToDictionary(path => path.Key, path => path.Value.ToArray());
        var model = Texts.CompileAny(text).File.AsWritten;
        var rows = model.Rows("errors", () => model.Equations.Observed.Each.Select(equation => equation.Error), Systems.Rows(paths, first: 1));
        rows.Evaluate([]);

        Close.Relative(1, rows[0].ToArray().StandardDeviation(), 0.04);
        Close.Relative(0.1, rows[1].ToArray().StandardDeviation(), 0.04);
        Close.Absolute(0, Correlation.Pearson(rows[0].ToArray(), rows[1].ToArray()), 0.05);
    }

    [Fact]
    public void A_missing_cell_that_is_read_is_hidden_and_filtered()
    {
        const string Text = "observed a, b\na ~ normal(0.6 * a[t-1] + 0.5 * b, 1)\nb ~ normal(-0.4 * a, 2)\ncorrelation a, b = 0.3";
        const int Rows = 6;
        var columns = Systems.Noise(Rows + 1, 3, "a", "b");
        (columns["a"][0], columns["a"][2], columns["a"][3], columns["b"][3], columns["b"][5]) = (0, double.NaN, double.NaN, double.NaN, double.NaN);
        var (model, sample) = (Texts.CompileAny(Text).Configured(), Systems.Rows(columns, first: 1));

        // All the cells, in the order a, b, a, b, solve structure · cells = errors.
        double Coefficient(int i, int j) => (i % 2, j - i) switch { (_, 0) => 1, (0, 1) => -0.5, (0, -2) => -0.6, (1, -1) => 0.4, _ => 0 };
        double OfErrors(int i, int j) => i / 2 != j / 2 ? 0 : i != j ? 0.6 : i % 2 == 0 ? 1 : 4;
        var reduced = Matrix<double>.Build.Dense(2 * Rows, 2 * Rows, Coefficient).Inverse();
        var covariance = reduced * Matrix<double>.Build.Dense(2 * Rows, 2 * Rows, OfErrors) * reduced.Transpose();
        var expected = LogNormal(covariance, [.. Enumerable.Range(1, Rows).SelectMany(row => new[] { columns["a"][row], columns["b"][row] })]);

        Assert.Contains("missing cells of a and b", model.Parts.LogDensity.WhyNot(sample));
        Close.Absolute(expected, new FilterLikelihood(model, sample).At([], 200_000, new SeededRandom(1), CancellationToken.None), 0.02);
    }

    [Fact]
    public void An_aggregate_takes_the_rows_that_have_their_cells()
    {
        var columns = Systems.Noise(12, 1, "y");
        (columns["y"][0], columns["y"][7]) = (double.NaN, double.NaN);
        var known = Array.FindAll(columns["y"], double.IsFinite);
        var expected = known.Sum(value => Gaussian.PDFLn(known.Mean(), known.StandardDeviation(), value));
        Close.Relative(expected, Systems.LogLikelihood("observed y\ny ~ normal(mean(y), sd(y))", Systems.Rows(columns)), 1e-12);
    }

    [Fact]
    public void A_hidden_error_may_be_correlated_with_the_market_s()
    {
        const string Text = "h ~ normal(0, 2)\nr ~ normal(0.01 * h, 0.03)\ncorrelation h, r = -0.5";
        var sample = Texts.Market(20);
        var sd = Math.Sqrt((0.02 * 0.02) + (0.03 * 0.03) - (0.02 * 0.03));
        var filter = new FilterLikelihood(Texts.Compile(Text).Configured(), sample);

        Close.Absolute(sample.Return.Sum(r => Gaussian.PDFLn(0, sd, r)), filter.At([], 100_000, new SeededRandom(1), CancellationToken.None), 0.02);
        Close.Relative(sd, Texts.Simulate(Text, 20_000).Returns().StandardDeviation(), 0.02);
    }

    [Fact]
    public void A_left_side_s_slope_is_in_the_density_of_the_data_alone()
    {
        var columns = new Dictionary<string, double[]> { ["price"] = [2, 3, 2.5, 4] };
        var model = Texts.CompileAny("observed price\nr = log(price) - log(price[t-1])\nr ~ normal(0, 0.3)").Configured();
        var sample = Systems.Rows(columns, first: 1);
        var ofData = Enumerable.Range(1, 3).Sum(t => LogNormalLaw(columns["price"][t - 1], columns["price"][t]));
        static double LogNormalLaw(double before, double now) => new LogNormal(Math.Log(before), 0.3).DensityLn(now);

        Close.Relative(ofData, model.CreateLogDensity(sample).Values()[0].Sum(), 1e-12);
        Close.Relative(-Math.Log(3 * 2.5 * 4), Likelihoods.LogJacobian(model, sample, []), 1e-12);
    }

    [Theory]
    [InlineData("observed a, b\na ~ normal(0, 1)", "m.ham:1:13", "b has no equation")]
    [InlineData("observed a\na ~ normal(0, 1)\na ~ normal(1, 1)", "m.ham:3:1", "line 2 already explains")]
    [InlineData("observed a\na ~ normal(0, 1)\ng = 2 * a\ng ~ normal(1, 1)", "m.ham:4:1", "line 2 already explains")]
    [InlineData("observed a\na ~ normal(0, 1)\ng = a[t-1]\ng ~ normal(1, 1)", "m.ham:4:1", "it reads none")]
    [InlineData("observed a, b\na ~ normal(0, exp(b))\nb ~ normal(a, 1)", "m.ham:2:1", "passes through the law's spread")]
    [InlineData("observed a, b\na ~ gamma(2, exp(b))\nb ~ normal(a, 1)", "m.ham:2:1", "passes through a gamma law")]
    [InlineData("observed a\na ~ normal(a, 1)", "m.ham:2:1", "singular")]
    [InlineData("observed a, b\nparameter k in [1, 2]\na ~ normal(k * b, 1)\nb ~ normal(a / k, 1)", "m.ham:4:1", "singular")]
    [InlineData("observed a, b\na ~ student_t(4, 0, 1)\nb ~ normal(0, 1)\ncorrelation a, b = 0.1", "m.ham:4:13", "a has none")]
    [InlineData("observed a, b\na ~ normal(0, 1)\nb ~ normal(0, 1)\ncorrelation a, b = 1.5", "m.ham:4:20", "between -1 and 1")]
    [InlineData("observed a, b\na ~ normal(0, 1)\nb ~ normal(0, 1)\ncorrelation a, b = tanh(a)", "m.ham:4:20", "known beforehand")]
    [InlineData("observed a, b\na ~ normal(0, 1)\nb ~ normal(a, 1)\ninstrument b for a", "m.ham:4:12", "b moves with that of a")]
    [InlineData("observed a\na ~ normal(0, 1)\ninstrument 1 for z", "m.ham:3:18", "z is none")]
    public void A_mistake_names_its_line(string text, string place, string cause)
    {
        var message = Texts.Refusal(text);
        Assert.StartsWith(place, message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_loop_is_described_and_has_no_least_squares()
    {
        var model = Texts.CompileAny(Texts.Shipped("animal-spirits"));
        Assert.Contains(model.Describe(new OptionValues(model.Options)), fact => fact.StartsWith("loop: gap (line ", StringComparison.Ordinal));
        Assert.Contains("inconsistent", ModelParts.Of(model).Errors.WhyNot(), StringComparison.Ordinal);
    }

    /// <summary>The log density of the cells that are not missing, under a mean of zero.</summary>
    private static double LogNormal(Matrix<double> covariance, double[] cells)
    {
        int[] known = [.. Enumerable.Range(0, cells.Length).Where(i => double.IsFinite(cells[i]))];
        var part = Matrix<double>.Build.Dense(known.Length, known.Length, (i, j) => covariance[known[i], known[j]]);
        var x = Vector<double>.Build.DenseOfEnumerable(known.Select(i => cells[i]));
        return -0.5 * ((known.Length * Math.Log(2 * Math.PI)) + Math.Log(part.Determinant()) + (x * part.Solve(x)));
    }
}
