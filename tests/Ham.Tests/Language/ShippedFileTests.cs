using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class ShippedFileTests
{
    private static JsonNode Reference => JsonNode.Parse(File.ReadAllText(Files.Shared("reference/model-files.json")))!;

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void The_papers_model_as_a_file_gives_the_reference_optimum_or_refuses_the_published_alignment(int index)
    {
        var reference = new ReferenceCase(index);
        FitResult Fit() => Studies.Fit(Inline(Texts.Example("shi-zheng")), "xmm", reference.Sample(), Files.Shiller);
        if (reference.Conventions == "published")
        {
            Assert.Contains("stated", Assert.Throws<HamException>(Fit).Message);
            return;
        }

        var (fit, expected) = (Fit(), reference.Optima("xmm").Single(optimum => (string)optimum["model"]! == "full"));

        Close.Absolute((double)expected["statistic"]!, fit.Test!.Statistic, 1e-3);
        Assert.Equal(4, fit.Test.Df);
        Assert.All(fit.Parameters, parameter => Close.Relative((double)expected["estimate"]![parameter.Name]!, parameter.Estimate, 1e-3));
        Assert.All(fit.Parameters, parameter => Close.Relative((double)expected["stdError"]![parameter.Name]!, parameter.StdError, 0.01));
    }

    [Fact]
    public void Brock_Hommes_gives_the_reference_sums_of_squares_and_likelihood()
    {
        const string Span = "{from: 1961-01, to: 2013-12}";
        var expected = Reference["brock-hommes"]!;

        var fit = Studies.Fit("brock-hommes", "nls", Span, Files.Shiller);
        var atPoint = Studies.Fit($"{{name: brock-hommes, at: {expected["at"]!.ToJsonString()}}}", "nls", Span, Files.Shiller);
        var problem = Studies.Task("brock-hommes", Span, Files.Shiller, "nls").Problem;

        Assert.Equal((int)expected["observations"]!, fit.Sample.Observations);
        Close.Absolute((double)expected["sumOfSquares"]!, fit.SumOfSquares!.Value, 1e-6);
        Close.Relative((double)expected["sumOfSquaresAt"]!, atPoint.SumOfSquares!.Value, 1e-12);
        Close.Relative((double)expected["logLikelihoodAt"]!, problem.Model.CreateLogDensity(problem.Sample).Values(0.9, 1.05, 500, 0.04)[0].Sum(), 1e-12);
        Close.Relative(Math.Sqrt(fit.SumOfSquares.Value / 636), fit.Parameter("sigma").Estimate, 1e-6);
    }

    [Fact]
    public void Bhm_gives_the_reference_sum_of_squares_on_its_rows()
    {
        var expected = Reference["bhm"]!;

        var fit = Studies.Run("{data: {resample: annual, aggregate: first}, samples: [{to: 2003}], models: [bhm], estimators: [nls]}", Files.Shiller).Fits[0];

        Assert.Equal(("1875", "2003", 129), (fit.Sample.From, fit.Sample.To, fit.Sample.Observations));
        Close.Absolute((double)expected["sumOfSquares"]!, fit.SumOfSquares!.Value, 1e-6);
        Assert.All(expected["nls"]!.AsObject(), parameter => Close.Relative((double)parameter.Value!, fit.Parameter(parameter.Key).Estimate, 1e-3));
    }

    [Theory]
    [InlineData("shi-zheng", "full")]
    [InlineData("lux", "lux")]
    [InlineData("he-westerhoff", "he-westerhoff")]
    public void An_example_file_is_its_plugin(string example, string name)
    {
        var (sample, plugin, random) = (Texts.Market(150), Studies.Model(name).Model, new SeededRandom(2));

        // The plugin's scale takes in the burn-in, which a file's aggregates leave out.
        var text = Texts.Example(example).Replace("r / sd(r)", $"r / {Series.StandardDeviation(sample.Return.AsSpan()):R}");
        var file = Texts.Compile(text).Configured();
        for (var point = 0; point < 10; point++)
        {
            double[] theta = [.. file.Parameters.Select(parameter => parameter.Typical * (0.5 + random.NextUniform()))];
            var shared = theta[..plugin.Parameters.Count];
            var (expected, actual) = (FittedSeries.Of(plugin, sample, shared), FittedSeries.Of(file, sample, theta));

            Assert.Equal((expected.BurnIn, expected.FractionName), (actual.BurnIn, actual.FractionName));
            AssertSame([[.. expected.Return], [.. expected.Fraction!]], [[.. actual.Return], [.. actual.Fraction!]]);
            AssertSame(plugin.CreateMoments(sample, MomentSet.All).Values(shared), file.CreateMoments(sample, MomentSet.All).Values(theta));
        }
    }

    [Fact]
    public void The_four_types_follow_their_textbook_recursion()
    {
        (double Trend, double Bias)[] types = [(0, 0), (0.9, 0.2), (0.9, -0.2), (1.01, 0)];
        const double Rate = 1.01, Beta = 80;
        List<double> x = [0.1, 0.1, 0.1];
        while (x.Count < 33)
        {
            var weights = Array.ConvertAll(types, type => Math.Exp(Beta * (x[^1] - (Rate * x[^2])) * ((type.Trend * x[^3]) + type.Bias - (Rate * x[^2]))));
            x.Add(types.Select((type, h) => weights[h] * ((type.Trend * x[^1]) + type.Bias)).Sum() / weights.Sum() / Rate);
        }

        var market = Texts.Simulate(Texts.Shipped("brock-hommes-4") + "\ninitial p = 0.1", 30, Beta, 0);

        AssertSame([[.. x.Skip(3)]], [[.. market.Price]]);
    }

    [Fact]
    [Slow]
    public void The_tutorial_goes_from_a_new_file_to_a_report_in_three_commands()
    {
        using var scratch = new Scratch();
        var tutorial = File.ReadAllText(Path.Combine(Files.Root, "docs", "tutorial.md"));
        string Block(string language) => tutorial.Split($"```{language}\n")[1].Split("```")[0];
        scratch.Write("my.ham", Block("ham"));
        scratch.Write("compare.yaml", Block("yaml"));
        var commands = tutorial.Split('\n').Where(line => line.StartsWith("    ham ", StringComparison.Ordinal)).ToList();

        commands.ForEach(line => Command.Run("dotnet", [Command.HamPath, .. line.Trim().Split(' ')[1..]], scratch.Root).Expect(0));

        var results = ResultsFile.Read(scratch["ham-out/compare/results.json"]);
        Assert.Equal(3, commands.Count);
        Assert.Equal("my", results.Comparison.MinBy(measures => measures.Rmse)!.Model);
        Assert.Equal(("my", 1.0), (results.Rankings.Single().Models[0].Label, results.Rankings.Single().Models[0].ConfidenceSetP));
        Assert.True(File.Exists(scratch["ham-out/compare/report.html"]));
        var mistake = Texts.Refusal(Block("ham").Replace("x[t-1]^2", "x(-1)^2")).Replace("m.ham", "my.ham");
        Assert.Contains(mistake.Replace("\n", "\n    "), tutorial);
    }

    private static string Inline(string text) => $"{{name: mine, source: {JsonSerializer.Serialize(text)}}}";

    private static void AssertSame(double[][] expected, double[][] actual)
    {
        Assert.Equal(expected.Select(series => series.Length), actual.Select(series => series.Length));
        foreach (var (want, have) in expected.Zip(actual))
        {
            var tolerance = 1e-10 * want.Max(Math.Abs);
            Assert.All(want.Zip(have), pair => Close.Absolute(pair.First, pair.Second, tolerance));
        }
    }
}
