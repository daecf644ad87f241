namespace Ham.Tests;

public sealed class SymbolTests
{
    [Theory]
    [InlineData("sigma_mu", @"$\sigma_{\mu}$", "σ<sub>μ</sub>")]
    [InlineData("phi1", @"$\phi_{1}$", "φ<sub>1</sub>")]
    [InlineData("a12", "$a_{12}$", "a<sub>12</sub>")]
    [InlineData("Omega_f_2", @"$\Omega_{f,2}$", "Ω<sub>f,2</sub>")]
    [InlineData("beta_max", @"$\beta_{\mathrm{max}}$", "β<sub>max</sub>")]
    [InlineData("σ_e", @"${\sigma}_{e}$", "σ<sub>e</sub>")]
    [InlineData("noise_sd", @"noise\_sd", @"noise\_sd")]
    [InlineData("input", "input", "input")]
    [InlineData("é%", @"é\%", "é%")]
    public void A_name_gives_its_symbol(string name, string tex, string markdown)
    {
        var symbol = ParameterSymbols.OfName(name);

        Assert.Equal((tex, markdown), (symbol.Tex, symbol.Markdown));
    }

    [Theory]
    [InlineData(@"\input{x}", @"the command \input is not allowed")]
    [InlineData(@"\hat{\def\a{b}}", @"the command \def is not allowed")]
    [InlineData(@"\alphabet", @"the command \alphabet is not allowed")]
    [InlineData("^^5cinput", "^ needs a letter")]
    [InlineData("$x$", "'$' is not allowed")]
    [InlineData("x%", "'%' is not allowed")]
    [InlineData("a&b", "'&' is not allowed")]
    [InlineData(@"a\\b", "a backslash must begin a name")]
    [InlineData("x}", "closes nothing")]
    [InlineData("x_{1", "never closed")]
    [InlineData("x_1_2", "two subscripts")]
    [InlineData("株", "U+682A")]
    [InlineData("", "empty")]
    [InlineData("abcdefghijklmnopqrstuvwxyz", "more than 20")]
    public void A_model_file_is_refused_at_a_symbol_that_is_not_mathematics(string symbol, string cause)
    {
        var message = Texts.Refusal($"r ~ normal(0, s)\nparameter s in [1, 2] symbol \"{symbol}\"\n");

        Assert.Contains(cause, message);
        Assert.Matches(@"m\.ham\D+2\D+30\b", message);
    }

    [Fact]
    public void Whatever_passes_as_a_symbol_compiles()
    {
        string[] pieces =
        [
            "x", "2", "σ", "Α", "{", "}", "{", "}", "_", "^", "'", " ", "[", "]", "|", "<", "-", "^^", "$", "\\",
            @"\mu", @"\hat", @"\sqrt", @"\frac", @"\mathrm", @"\mathcal", @"\text", @"\log", @"\underline", @"\hat x^2", @"\par",
        ];
        var random = new SeededRandom(1);
        var symbols = Enumerable.Range(0, 10_000)
            .Select(_ => string.Concat(Enumerable.Range(0, 1 + random.NextIndex(7)).Select(_ => pieces[random.NextIndex(pieces.Length)])))
            .Concat([@"{\hat x^2}^3", @"\mathrm{\hat x_1}_2", @"x'_1^2"])
            .Distinct()
            .Where(symbol => !ParameterSymbols.IsRefused(new("x", 0, 0, 0, 0, AtBound: false, Fixed: false) { Symbol = symbol }))
            .ToList();
        using var folder = new Scratch();

        Latex.Article(folder, string.Join("\n\n", symbols.Select(symbol => Phrase.Math(symbol).Tex)));

        Assert.InRange(symbols.Count, 500, 5000);
    }
}
