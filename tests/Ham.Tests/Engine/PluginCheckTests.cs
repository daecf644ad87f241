using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

public sealed class PluginCheckTests : IDisposable
{
    private const string Sound = "theta[0] * -now.Mispricing(1)";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    public static TheoryData<string> BuiltInPlugins => [.. Directory.GetDirectories(PluginCatalog.BuiltInFolder).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(BuiltInPlugins))]
    [Slow]
    public void Every_built_in_plugin_passes(string plugin)
    {
        var printed = Command.Ham("plugins", "check", Path.Combine(PluginCatalog.BuiltInFolder, plugin)).Expect(0).Output;

        Assert.EndsWith("All checks passed.\n", printed);
    }

    [Theory]
    [InlineData("theta[0] * now.Return(0)", "", "looks ahead")]
    [InlineData($"(last = 0.5 * last + {Sound})", "double last;", "FAIL  deterministic")]
    [InlineData($"(last = (now.Index == 0 ? 0 : 0.1 * last) + {Sound})", "static double last;", "FAIL  safe across threads: it keeps shared state: the field Model.last")]
    [InlineData($"{Sound} * Math.Log(theta[0] - 0.1)", "", "FAIL  finite over its bounds")]
    [InlineData($"new Step({Sound}, 0.5 + 20 * now.Trend)", "", "FAIL  fractions in [0, 1]")]
    [InlineData(Sound, "protected override IReadOnlyList<Instrument> Instruments(Sample s) => [new(\"next\", t => s.Return[Math.Min(t + 1, s.Length - 1)])];", "looks ahead: the instrument of g1")]
    [InlineData(Sound, "protected override IReadOnlyList<Instrument> Instruments(Sample s) => [new(\"own\", t => s.Return[t])];", "looks ahead: the instrument of g1")]
    [Slow]
    public void An_equation_that_breaks_a_rule_fails(string equation, string members, string complaint) => Assert.Contains(complaint, Check($$"""
        public class Model : EquationModel
        {
            public override string Name => "odd";
            protected override IReadOnlyList<Parameter> Parameters => [new("a", 0.01, 1) { Typical = 0.3 }];
            protected override Step Next(Period now, ReadOnlySpan<double> theta) => {{equation}};
            {{members}}
        }
        """));

    [Theory]
    [InlineData("sample.Return[t]", "1", "0.3", "FAIL  no use of future rows: it looks ahead")]
    [InlineData("(sample.Fundamental[t] - sample.LaggedPrice[t] + 1e-13 * sample.Return[t])", "1", "0.3", "FAIL  no use of future rows: it looks ahead")]
    [InlineData("sample.Trend[Math.Min(t + 1, Length - 1)]", "1", "0.3", "FAIL  no use of future rows: it looks ahead")]
    [InlineData("(sample.Fundamental[t] - sample.LaggedPrice[t])", "1.1", "0.3", "FAIL  derivatives right")]
    [InlineData("(sample.Fundamental[t] - sample.LaggedPrice[t])", "1", "0.7", "FAIL  parameters recovered")]
    [Slow]
    public void A_model_on_the_bare_contracts_that_breaks_a_rule_fails(string signal, string slope, string simulated, string complaint) => Assert.Contains(complaint, Check($$"""
        public class Model : IReturnModel, IMomentModel, ISimulatedModel
        {
            public string Name => "odd";
            public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("a", 0.01, 1) { Typical = 0.3 }];
            public IReturnFunction CreateReturns(Sample sample, OptionValues options) => new Function(sample);
            public IMomentFunction CreateMoments(Sample sample, OptionValues options) => new Function(sample);
            public SimulatedMarket Simulate(SimulationRequest request)
            {
                var price = new double[request.Periods];
                for (var t = 1; t < price.Length; t++) price[t] = (1 - {{simulated}}) * price[t - 1] + 0.03 * request.Random.NextNormal();
                return new(price, new double[price.Length]);
            }

            class Function(Sample sample) : IReturnFunction, IDifferentiableMoments
            {
                public IReadOnlyList<Moment> Moments => [new("g", "")];
                public int Length => sample.Length;
                double X(int t) => {{signal}};
                public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction) { for (var t = 0; t < Length; t++) returns[t] = theta[0] * X(t); }
                public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values) { for (var t = 0; t < Length; t++) values[0][t] = (sample.Return[t] - theta[0] * X(t)) * X(t); }
                public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
                {
                    gradient[0] = 0;
                    for (var t = 0; t < Length; t++) gradient[0] -= {{slope}} * weights[0][t] * X(t) * X(t);
                }
            }
        }
        """));

    [Theory]
    [InlineData(Sound, "b changes no return or moment")]
    [InlineData($"new Step({Sound}, theta[1])", "b changes no return or moment")]
    [InlineData($"theta[1] * {Sound} / theta[1]", "b changes no return or moment")]
    [InlineData($"theta[1] * {Sound}", "the effect of b cannot be told from that of a")]
    [InlineData("(theta[0] + theta[1]) * -now.Mispricing(1)", "the effect of b cannot be told from that of a")]
    [Slow]
    public void A_parameter_that_no_data_could_reveal_is_not_recovered(string equation, string complaint)
    {
        var plugin = PluginSource.Compile(scratch["Odd.dll"], $$"""
            public class Model : EquationModel
            {
                public override string Name => "odd";
                protected override IReadOnlyList<Parameter> Parameters => [new("a", 0.01, 1) { Typical = 0.3 }, new("b", 0.1, 1)];
                protected override Step Next(Period now, ReadOnlySpan<double> theta) => {{equation}};
            }
            """);
        var model = PluginCatalog.Load([plugin], NullLoggerFactory.Instance).All<IModel>().Single();

        var recovery = new PluginChecks(Studies.Catalog, 2, CancellationToken.None).Run(model).Single(check => check.Rule == "parameters recovered");

        Assert.False(recovery.Passed);
        Assert.Contains(complaint, recovery.Detail);
    }

    private string Check(string source) => Command.Ham("plugins", "check", PluginSource.Compile(scratch["Odd.dll"], source)).Expect(1).Output;
}
