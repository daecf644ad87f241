using System.Text.Json;

namespace Ham.Tests;

/// <summary>Files that are valid, and that a fit could take otherwise than their author meant.</summary>
public sealed class MisreadFileTests
{
    private const string Scale = "parameter mu in [-1, 1]\nparameter s in [0.001, 10] typical 0.5\n";

    private const string WithDataLaw = Scale + """
        parameter drift in [-1, 1]
        parameter sg in [0.01, 10] typical 0.03
        fundamental ~ normal(fundamental[t-1] + drift + mu, sg)
        r ~ normal(mu, s)
        """;

    [Theory]
    [InlineData("y = (r - mu) / s\ny ~ normal(0, 1)", "r ~ normal(mu, s)", "")]
    [InlineData("y = (r - mu) / s\ny ~ normal(0, 1)", "r ~ normal(mu, s)", ", fix: {s: 0.5}")]
    [InlineData("y = (100 * r - mu) / s\ny ~ normal(0, 1)", "y = 100 * r\ny ~ normal(mu, s)", "")]
    public void A_jacobian_that_holds_a_parameter_is_in_the_likelihood(string scaled, string plain, string keys)
    {
        var (expected, actual) = (Fit(Scale + plain, "ml", keys).Likelihood!, Fit(Scale + scaled, "ml", keys).Likelihood!);

        Close.Absolute(expected.Value, actual.Value, 1e-5);
        Close.Absolute(expected.Aic, actual.Aic, 1e-5);
    }

    [Fact]
    public void Such_a_jacobian_is_in_the_evidence()
    {
        var scaled = Fit(Scale + "y = (r - mu) / s\ny ~ normal(0, 1)", "bayes").Likelihood!;

        Close.Absolute(Fit(Scale + "r ~ normal(mu, s)", "bayes").Likelihood!.LogEvidence!.Value, scaled.LogEvidence!.Value, 0.1);
    }

    [Theory]
    [InlineData("ml")]
    [InlineData("bayes")]
    public void Parameters_in_no_likelihood_are_neither_listed_nor_counted(string estimator)
    {
        var fit = Fit(WithDataLaw, estimator);

        Assert.Equal(["mu", "s"], fit.Parameters.Select(parameter => parameter.Name));
        Close.Absolute(4 - (2 * fit.Likelihood!.Value), fit.Likelihood.Aic, 1e-9);
        Assert.Equal(["drift", "sg"], fit.Warnings.Where(warning => warning.Code == "not-estimated").SelectMany(warning => warning.Parameters));
        Assert.Contains("(line 5) is left out", fit.Warnings.Single(warning => warning.Code == "law-left-out").Message);
        Assert.DoesNotContain(WarningCodes.SingularVariance, fit.Codes());
    }

    [Fact]
    public void The_description_says_that_a_law_is_left_out()
    {
        var facts = Describe(WithDataLaw);

        Assert.Contains("the law of fundamental (line 5) is left out of the likelihood", facts);
        Assert.Contains("in no likelihood: drift, sg", facts);
    }

    [Theory]
    [InlineData("max")]
    [InlineData("min")]
    [InlineData("logsumexp")]
    public void A_function_of_many_that_is_given_one_is_named_with_its_line(string function)
    {
        var text = $"{Scale}z = r / (1 + {function}(abs(r)))\nr ~ normal(mu * z[t-1], s)";

        Assert.Contains($"line 3 has {function}(", Fit(text, "ml").Warnings.Single(warning => warning.Code == WarningCodes.NoEffect).Message);
        Assert.Contains("no-effect: line 3", Describe(text));
    }

    [Theory]
    [InlineData("fundamental[t-1]", false, true)]
    [InlineData("fundamental[t-1]", true, false)]
    [InlineData("mean(p)", false, false)]
    public void A_fundamental_that_the_data_lack_is_said(string anchor, bool dataHasOne, bool isWarned)
    {
        using var scratch = new Scratch();
        var rows = Texts.Market(60).Price.Select((p, k) => $"{1950 + k}-12-31,{Math.Exp(p):R}");
        var data = dataHasOne ? null : scratch.Write("prices.csv", string.Join('\n', rows.Prepend("date,price")));

        var fit = Fit($"{Scale}r ~ normal(mu * ({anchor} - p[t-1]), s)", "ml", data: data);

        Assert.Equal(isWarned, fit.Codes().Contains("no-fundamental"));
    }

    [Theory]
    [InlineData("x = price - average(price, 61)[t+30]\nx ~ normal(g * x[t-1], 10)")]
    [InlineData("x = 100 r\nx ~ normal(g * x[t-1], 10)")]
    [InlineData("series x 3\nx ~ normal(g * x[t-1], 10)\nr ~ normal(x, 1)")]
    public void A_broken_declaration_does_not_make_its_law_a_mistake(string lines) =>
        Assert.Single(Texts.Refusal($"parameter g in [0, 2]\n{lines}").Split('\n'), line => line.Contains("m.ham:", StringComparison.Ordinal));

    private static string Describe(string text)
    {
        var model = Texts.Compile(text);
        return string.Join('\n', model.Describe(new OptionValues(model.Options)));
    }

    private static FitResult Fit(string text, string estimator, string keys = "", string? data = null) =>
        Studies.Fit($"{{name: m, source: {JsonSerializer.Serialize(text)}{keys}}}", $"{{name: {estimator}, starts: 3}}", data: data);
}
