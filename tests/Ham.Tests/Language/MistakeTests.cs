using Ham.Models.Language;

namespace Ham.Tests;

public sealed class MistakeTests
{
    private const string Market = "r ~ normal(0, 1)\n";

    [Theory]
    [InlineData("x = p(-1)", 5, "p[t-1]")]
    [InlineData("x = p_{t-1}", 5, "p[t-1]")]
    [InlineData("x = p[-1]", 6, "p[t-1]")]
    [InlineData("x = p[t+1]", 8, "looks ahead")]
    [InlineData("x = p_t", 5, "Write p for this period")]
    [InlineData("x[t+1] = p", 1, "this period's value")]
    [InlineData("x = p**2", 6, "x^2")]
    [InlineData("x <- p", 3, "written with =")]
    [InlineData("x = 2p", 6, "2 * p")]
    [InlineData("x = p(1 + r)", 5, "p * (...)")]
    [InlineData("x = 0,5 * p", 6, "0.5")]
    [InlineData("x = np.exp(p)", 7, "Remove 'np.'")]
    [InlineData("x = ln(p)", 5, "log(x)")]
    [InlineData("x = ifelse(p > 0, 1, 0)", 5, "if(condition, a, b)")]
    [InlineData("x = p > 0 && r > 0", 11, "'and'")]
    [InlineData("x = 0 < p < 1", 11, "a < b and b < c")]
    [InlineData("x = p;", 6, "semicolon")]
    [InlineData("x = (p + 1", 5, "never closed")]
    [InlineData("x = p + 1)", 10, "closes nothing")]
    [InlineData("x = p +", 7, "ends after '+'")]
    [InlineData("+ p", 1, "end that line with it")]
    [InlineData("x = fundamentl", 5, "Did you mean 'fundamental'?")]
    [InlineData("x = p + normal(0, 1)", 9, "z ~ normal(mean, sd)")]
    [InlineData("z ~ N(0, 1)", 5, "normal(mean, sd)")]
    [InlineData("z ~ normal(0)", 5, "normal(mean, sd)")]
    [InlineData("z ~ normal(0, sd = 1)", 15, "by position")]
    [InlineData("z ~ p + normal(0, 1)", 5, "one law")]
    [InlineData("x = average(p, 2.5)", 16, "whole number")]
    [InlineData("x = x[t-1] + 1", 5, "initial x = 0")]
    [InlineData("x = x + 1", 5, "x -> x")]
    [InlineData("z ~ normal(z[t-1], 1)", 12, "initial z")]
    [InlineData("f(x) = f(x - 1)", 8, "may not call itself")]
    [InlineData("parameter a in [0, 1]", 11, "nothing uses the parameter a")]
    [InlineData("parameter a in [1, 0]", 16, "lower bound comes first")]
    [InlineData("parameter a = 0.5", 13, "constant a = 1")]
    [InlineData("parameter my-rate in [0, 1]", 13, "only letters")]
    [InlineData("parameters a in [0, 1]", 1, "Did you mean 'parameter'?")]
    [InlineData("constant fix = 1", 10, "key of a study")]
    [InlineData("constant k = 1 / 3", 16, "drop the word")]
    [InlineData("trend = p", 1, "comes from the data")]
    [InlineData("p = 0", 1, "line 1 already says")]
    [InlineData("initial r = 0", 9, "comes from the data")]
    [InlineData("instrument r", 12, "known beforehand")]
    [InlineData("version 2", 9, "update Ham")]
    [InlineData("output nothing", 8, "not defined")]
    [InlineData("var x y;", 1, "not declared")]
    [InlineData("varexo e;", 1, "e ~ normal(0, 1)")]
    [InlineData("parameters a, b;", 1, "parameter NAME in [LOW, HIGH]")]
    [InlineData("model;", 1, "no blocks")]
    [InlineData("end;", 1, "no blocks")]
    [InlineData("x = p(t-2)", 5, "Write p[t-2]")]
    [InlineData("x = p(+1)", 5, "looks ahead")]
    [InlineData("x = p[t-L-1]", 10, "(p[t-L])[t-1]")]
    [InlineData("x = if (p > 0) 1 else 0", 5, "if(condition, a, b)")]
    [InlineData("x = mean(r, na.rm = TRUE)", 15, "no na.rm")]
    [InlineData("moment E[r * r[t-1]] = 0", 8, "no E[...]")]
    [InlineData("instrument 1, r[t-1]", 13, "a line of its own")]
    [InlineData("z ~ normal(0, -1)", 5, "an sd of 0 or more")]
    [InlineData("z ~ student_t(0, 0, 1)", 5, "a df above 0")]
    [InlineData("z ~ uniform(1, 0)", 5, "the low end first")]
    [InlineData("z ~ bernoulli(2)", 5, "a p from 0 to 1")]
    [InlineData("z ~ binomial(2.5, 0.5)", 5, "a whole n")]
    [InlineData("z ~ gamma(1, 0)", 5, "above 0")]
    public void A_mistake_gives_its_place_and_its_remedy(string line, int column, string remedy)
    {
        var message = Texts.Refusal(Market + line).Split('\n');

        Assert.StartsWith($"m.ham:2:{column}: ", message[0]);
        Assert.Contains(remedy, message[0]);
        Assert.Equal($"    2 | {line}", message[1]);
        Assert.Equal("      | ".Length + column - 1, message[2].IndexOf('^'));
        Assert.Equal(3, message.Length);
    }

    [Theory]
    [InlineData("x = p - fundamental\nshare = logistic(x)\nr ~ normal(share, 1)", "m.ham:3:12", "share -> x -> p")]
    [InlineData("h = 0.5 * h[t-1] + r^2\ninitial h = 1\nr ~ normal(0, h)", "m.ham:3:15", "h -> r")]
    [InlineData("h = h[t-1]\ninitial h = p\nr ~ normal(h, 1)", "m.ham:2:13", "p[t-1]")]
    [InlineData("z ~ normal(0, 1)\nr = z - mean(z)", "m.ham:2:9", "hidden variable z")]
    [InlineData("h = mean(h[t-1]) + 1\ninitial h = 0\nr = h[t-1]", "m.ham:1:5", "those very rows")]
    [InlineData("a = b\nb = a\ninitial a = 0\nr = a", "m.ham:1:1", "within one period")]
    [InlineData("a = a[t-1]\nb = b[t-1]\ninitial a = b\ninitial b = a\nr = a", "m.ham:", "initial values depend on each other")]
    [InlineData("y ~ normal(0, 1)", "m.ham:1:1", "y = 100 * r")]
    [InlineData("y = r[t-1]\ny ~ normal(0, 1)", "m.ham:2:1", "does not depend on the current price")]
    [InlineData("y = -r\ny ~ normal(0, 1)", "m.ham:2:1", "must rise")]
    [InlineData("fundamental ~ normal(p, 1)\nr = fundamental", "m.ham:", "before it can be drawn")]
    [InlineData("parameter a in [-1, 1]\nr = a\nprior a^2 ~ gamma(1, 1)", "m.ham:3:7", "only rise or only fall")]
    [InlineData("parameter a in [2, 3]\nr = a\nprior a ~ beta(1, 1)", "m.ham:3:11", "no weight")]
    [InlineData("parameter a in [0, 1]\nr = a\nstart a = r", "m.ham:3:11", "mean(...)")]
    [InlineData("x = p - fundamental\nx = 0.9 * x[t-1]", "m.ham:", "x ~ normal(MEAN, SD)")]
    [InlineData("\u00B5 = 1\nr = \u03BC", "m.ham:2:5", "another character")]
    [InlineData("r = p(-1);", "m.ham:1:5", "semicolon")]
    [InlineData("", "m.ham:1:1", "no line says how the price comes about")]
    public void A_mistake_between_lines_is_explained(string text, string place, string explanation)
    {
        var message = Texts.Refusal(text);

        Assert.StartsWith(place, message);
        Assert.Contains(explanation, message);
    }

    [Fact]
    public void Every_mistake_is_reported_at_once_and_none_twice()
    {
        var message = Texts.Refusal("parameter a in [0, 1]\nparameter b in [0, 1]\nx = (a * p[t-1]\ny = x + qq + 2 * ww\nw = p\nr ~ normal(y + w, 1)");

        var places = message.Split('\n').Where(line => !line.StartsWith(' ')).Select(line => line[..line.IndexOf(' ')]);
        Assert.Equal(["m.ham:2:11:", "m.ham:3:5:", "m.ham:4:9:", "m.ham:4:18:", "m.ham:6:16:"], places);
    }

    [Theory]
    [InlineData("r ~ normal(0, 0)")]
    [InlineData("model end\nvar = 1\nE = r\nr = var * E[t-1]")]
    [InlineData("constant L = 2\nr = (r[t-L])[t-1]")]
    public void What_only_resembles_a_mistake_is_accepted(string text) => Assert.NotEmpty(Texts.Simulate(text, 10).Price);

    [Theory]
    [InlineData("sigma^2", true)]
    [InlineData("sigma", false)]
    [InlineData("sqrt(sigma^2 + r[t-1]^2)", false)]
    public void A_variance_in_place_of_an_sd_gets_a_note(string sd, bool isNoted)
    {
        var model = Texts.Compile($"parameter sigma in [0.01, 1]\nr ~ normal(0, {sd})");

        Assert.Equal(isNoted, model.Describe(model.Configured().Options).Any(fact => fact.StartsWith("note: line 2", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_series_that_is_lagged_through_a_definition_is_asked_for_on_its_own_line()
    {
        var model = Texts.Compile("series rate\nexcess = r - rate[t-1]\nr ~ normal(excess[t-1], 1)");

        Assert.Contains("line 2, needs 'rate'", ((ISimulatedModel)model).RefuseWithoutData(model.Configured().Options));
    }

    [Fact]
    public void A_lagged_operation_keeps_the_place_where_it_is_written()
    {
        var graph = new Graph { Place = new Place(1, 1, 1) };
        var log = graph.Read(new Variable("rate", VariableKind.Series)).Apply(Op.Log);
        graph.Place = new Place(2, 1, 1);

        Assert.Equal(1, graph.Shift(log, 1).Place.Line);
    }

    public static TheoryData<string> Limits => [.. OverLimits.Keys];

    private static Dictionary<string, (string Text, string Cause)> OverLimits => new()
    {
        ["brackets"] = ($"r = {new string('(', 20_000)}1{new string(')', 20_000)}", "64 levels"),
        ["signs"] = ($"r = {new string('-', 20_000)}1", "64 levels"),
        ["powers"] = ($"r = 1{Repeat(20_000, _ => "^1")}", "64 levels"),
        ["terms"] = ($"r = 1{Repeat(25_000, _ => "+1")}", "10,000 terms"),
        ["size"] = ($"r = 1{Repeat(25_000, _ => " + 1")}", "64 KB"),
        ["doubling"] = ($"f0(x) = x\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(x) + f{k}(x)\n")}r = f40(p[t-1])", "100,000 operations"),
        ["nested calls"] = ($"f0(x) = exp(x)\n{Repeat(40, k => $"f{k + 1}(x) = f{k}(f{k}(x))\n")}r = f40(p[t-1])", "100,000 operations"),
        ["averages"] = ("r = average(average(p[t-1], 4000), 4000)", "100,000 operations"),
        ["lag"] = ("r = p[t-10001]", "10,000"),
        ["lags in a row"] = ("x = p[t-6000]\nr = x[t-6000]", "10,000"),
        ["parameters"] = ($"{Repeat(101, k => $"parameter a{k} in [0, 1]\n")}r = 0{Repeat(101, k => $"+a{k}")}", "100 parameters"),
    };

    [Theory]
    [MemberData(nameof(Limits))]
    public void A_limit_is_refused_with_its_line_and_a_short_excerpt(string limit)
    {
        var message = Texts.Refusal(OverLimits[limit].Text);

        Assert.Matches(@"^m\.ham:\d+:\d+: ", message);
        Assert.Contains(OverLimits[limit].Cause, message);
        Assert.InRange(message.Length, 1, 600);
    }

    [Fact]
    public void Long_chains_within_the_limits_overflow_no_stack()
    {
        var text = $"x0=p[t-1]\n{Repeat(2000, k => $"x{k + 1}=x{k}+1\n")}f0(x)=x\n{Repeat(1000, k => $"f{k + 1}(x)=f{k}(x)\n")}r=(f1000(x2000[t-1]){Repeat(5000, _ => "+1")})/1e9";
        var (fitted, sample) = (0.0, Texts.Market(10));
        var small = new Thread(() => fitted = FittedSeries.Of(Texts.Compile(text).Configured(), sample, []).Return[5], maxStackSize: 512 * 1024);

        small.Start();
        small.Join();

        Close.Relative((sample.Price[3] + 7000) / 1e9, fitted, 1e-12);
    }

    [Fact]
    [Slow]
    public void A_mutated_file_is_compiled_or_refused_and_nothing_else()
    {
        const string Extra = "\nh ~ student_t(5, 0.5 * h[t-1], 1)\ninitial h ~ normal(0, 1)\nseries rate\nrate ~ gamma(2, 2)\ninitial p = 1\nprior sigma^2 ~ inverse_gamma(2, 1)";
        string[] files = [Texts.Example("shi-zheng"), Texts.Example("lux") + Extra, Texts.Shipped("bhm"), Texts.Shipped("brock-hommes-4") + Extra];
        string[] pieces = [.. "( ) [ ] , = ~ ^ - * \" # \n \\ { _ . 0 1e999 t T p r h if not near mean average initial prior output 𝛽 \uD800 \0 ²".Split(' '), " "];
        var (random, sample, accepted) = (new SeededRandom(12), Texts.Market(30), 0);
        for (var round = 0; round < 3000; round++)
        {
            var code = string.Join('\n', files[round % files.Length].Split('\n').Where(line => !line.StartsWith('#')));
            var tokens = System.Text.RegularExpressions.Regex.Split(code, @"(\W)").Where(token => token != "").ToList();
            for (var edits = 1 + random.NextIndex(3); edits > 0; edits--)
            {
                var at = random.NextIndex(tokens.Count);
                var other = random.NextIndex(2) == 0 ? pieces[random.NextIndex(pieces.Length)] : tokens[random.NextIndex(tokens.Count)];
                tokens[at] = random.NextIndex(3) switch { 0 => "", 1 => other, _ => tokens[at] + other };
            }

            var text = string.Concat(tokens);
            var thrown = Record.Exception(() => Use(Texts.Compile(text), sample, deeply: ++accepted % 5 == 0));
            Assert.True(thrown is null or HamException, $"{thrown}\n{text}");
        }

        Assert.InRange(accepted, 100, 2000);
    }

    private static void Use(IModel model, Sample sample, bool deeply)
    {
        var configured = model.Configured();
        double[] theta = [.. configured.Parameters.Select(parameter => parameter.Typical)];
        Assert.NotEmpty(model.Describe(configured.Options));
        ((ISimulatedModel)model).RefuseWithoutData(configured.Options);
        if (deeply && model is IMomentModel)
        {
            var moments = configured.CreateMoments(sample, MomentSet.All);
            var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
            moments.Evaluate(theta, values);
            moments.Gradient(theta, values, new double[theta.Length]);
            ((ISimulatedModel)model).Simulate(Texts.Request(model, 20, theta) with { Data = sample });
        }
    }

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
