using Ham.Models.Language;

namespace Ham.Tests;

/// <summary>Compiles model files in this process, past the plugin loader, so that tests can see inside them.</summary>
internal static class Texts
{
    public static FrozenFace Compile(string text, int? width = null) => (FrozenFace)CompileAny(text, width);

    public static FileModel CompileAny(string text, int? width = null) =>
        HamLanguage.Compile(new ModelSource("m.ham", text) { ReservedOptions = ["name", "fix"] }, width ?? Kernel.NativeWidth);

    public static string Shipped(string name) => File.ReadAllText(Path.Combine(Files.Root, "models", $"{name}.ham"));

    public static string Example(string name) => File.ReadAllText(Path.Combine(Files.Root, "examples", "models", $"{name}.ham"));

    public static string Refusal(string text) => Assert.Throws<HamException>(() => CompileAny(text)).Message;

    public static ConfiguredModel Configured(this IModel model) => new(model, new OptionValues(model.Options));

    public static SimulationRequest Request(IModel model, int periods, params double[] theta) =>
        new() { Theta = theta, Options = new OptionValues(model.Options), Periods = periods, Random = new SeededRandom(1) };

    public static SimulatedMarket Simulate(string text, int periods, params double[] theta)
    {
        var model = Compile(text);
        return model.Simulate(Request(model, periods, theta));
    }

    /// <summary>Rows from 20 on of a wandering market with a trend, a dividend and the further series 'rate'.</summary>
    public static Sample Market(int rows, int seed = 1, bool detrend = true)
    {
        var random = new SeededRandom(seed);
        double[] Walk(double start, double drift, double sd) => [.. Enumerable.Range(0, rows + 20).Select(_ => start += drift + (sd * random.NextNormal()))];
        var data = Simulations.ToData(new SimulatedMarket(Walk(4, 0.01, 0.04), Walk(4, 0.01, 0.02))) with
        {
            Fundamental = null,
            Dividend = [.. Walk(1, 0.01, 0.02).Select(Math.Exp)],
            Series = new Dictionary<string, double[]> { ["rate"] = Walk(0, 0, 0.3) },
        };
        return new SampleBuilder(data, new SampleSettings(Conventions.Stated, detrend)).Build(20, data.Length - 1);
    }

    public static double[][] Values(this IMomentFunction moments, params double[] theta)
    {
        var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
        moments.Evaluate(theta, values);
        return [.. Enumerable.Range(0, values.Count).Select(i => values[i].ToArray())];
    }

    public static double[] Returns(this SimulatedMarket market) => [.. market.Price.Zip(market.Price.Skip(1), (before, after) => after - before)];
}
