namespace Ham.Tests;

/// <summary>A random model with an index, and the same model written out element by element, as text.</summary>
internal sealed class RandomTwins(int size, int seed)
{
    private readonly SeededRandom random = new(seed);

    /// <summary>An expression's text at an element from 1, or with the index itself at 0.</summary>
    private delegate string Text(int element);

    public static (string Indexed, string Unrolled) Make(int size, int seed) => new RandomTwins(size, seed).Make();

    private (string, string) Make()
    {
        Text fitness = Blend(Own, Own), start = Pick<Text>(_ => "k", k => Name("g", k), k => $"0.1 * {Number(k)} * y[t-1]");
        Text first = Over(Blend(Own, Current)), second = Over(Blend(Current, Current)), third = Over(Current);
        var pick = 1 + random.NextIndex(size);
        string Model(bool isIndexed)
        {
            IEnumerable<int> elements = isIndexed ? [0] : Enumerable.Range(1, size);
            var mode = isIndexed ? 0 : 1;
            string Share(int k) => isIndexed ? "softmax(h, b * U[h])" : $"exp(b * U_{k}) / ({Each(j => $"exp(b * U_{j})", " + ")})";
            string[] lines =
            [
                "observed y", isIndexed ? $"index h = 1..{size}" : "", "burn-in 2",
                "parameter k in [-1, 1]", "parameter b in [0.1, 3]", "parameter s in [0.5, 2]",
                .. elements.Select(k => $"parameter {Name("g", k)} in [-1, 1]"),
                "w = 0.5 * w[t-1] + k * " + first(mode), "initial w = b",
                .. elements.Select(k => $"{Name("U", k)} = 0.6 * {Lag("U", k, 1)} + {fitness(k)}"),
                .. elements.Select(k => $"initial {Name("U", k)} = {start(k)}"),
                .. elements.Select(k => $"{Name("n", k)} = {Share(k)}"),
                $"y ~ normal(tanh({second(mode)}) + 0.1 * tanh(w) + 0.1 * {(isIndexed ? $"U[{pick}]" : $"U_{pick}")}, s + tanh({third(mode)})^2)",
            ];
            return string.Join('\n', lines);
        }

        return (Model(isIndexed: true), Model(isIndexed: false));
    }

    private static string Number(int k) => k == 0 ? "h" : $"{k}";

    private static string Name(string name, int k) => k == 0 ? $"{name}[h]" : $"{name}_{k}";

    private static string Lag(string name, int k, int lag) => k == 0 ? $"{name}[h, t-{lag}]" : $"{name}_{k}[t-{lag}]";

    private T Pick<T>(params T[] choices) => choices[random.NextIndex(choices.Length)];

    private int Wrap(int k) => 1 + ((k - 1 + (10 * size)) % size);

    private string Each(Text text, string separator) => string.Join(separator, Enumerable.Range(1, size).Select(k => $"({text(k)})"));

    /// <summary>What an element knows before it moves.</summary>
    private Text Own() => Pick<Text>(
        k => Name("g", k),
        k => $"y[t-1] * {Number(k)} / {size}",
        k => Lag("U", k, 2),
        k => k == 0 ? "U[h+1, t-1]" : Lag("U", Wrap(k + 1), 1),
        k => k == 0 ? "g[2.5 * h - 7]" : Name("g", Wrap((int)Math.Floor((2.5 * k) - 7))),
        k => k == 0 ? "U[h + (y[t-1] > 0), t-1]" : $"if(y[t-1] > 0, {Lag("U", Wrap(k + 1), 1)}, {Lag("U", k, 1)})",
        _ => "w[t-1]",
        _ => "mean(k * y)");

    private Text Current() => Pick<Text>(
        k => Name("U", k),
        k => $"{Name("n", k)} * {Name("g", k)}",
        k => k == 0 ? "n[h-1]" : Name("n", Wrap(k - 1)));

    private Text Blend(Func<Text> left, Func<Text> right)
    {
        var (a, b, c, sign) = (left(), right(), Own(), Pick("+", "-", "*"));
        return k => $"tanh({a(k)} {sign} {b(k)} + {Name("g", k)} * {c(k)})";
    }

    private Text Over(Func<Text> term) => Over(term());

    private Text Over(Text term)
    {
        var function = Pick("sum", "mean", "var", "sd", "min", "max", "logsumexp");
        var mean = $"(({Each(term, " + ")}) / {size})";
        var variance = $"((({Each(k => $"({term(k)})^2", " + ")}) - {size} * {mean}^2) / {size - 1})";
        var written = function switch
        {
            "sum" => $"({Each(term, " + ")})",
            "mean" => mean,
            "var" => variance,
            "sd" => $"sqrt{variance}",
            _ => $"{function}({Each(term, ", ")})",
        };
        return mode => mode == 0 ? $"{function}(h, {term(0)})" : written;
    }
}
