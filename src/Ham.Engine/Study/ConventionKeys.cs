namespace Ham.Engine;

/// <summary>The conventions under the names that studies, flags and results use.</summary>
internal static class ConventionKeys
{
    public static readonly string[] Values = ["stated", "published"];

    public static readonly string[] All = ["alignment", "thresholds", "thin-moments", "bandwidth", "long-run-variance", "blocks"];

    public static Dictionary<string, string> ToNames(Conventions c)
    {
        Convention[] values = [c.Alignment, c.Thresholds, c.ThinMoments, c.Bandwidth, c.LongRunVariance, c.Blocks];
        return Enumerable.Range(0, All.Length).ToDictionary(i => All[i], i => Values[(int)values[i]]);
    }

    /// <summary>"stated", "published", or the nearer of the two with its exceptions.</summary>
    public static string Describe(IReadOnlyDictionary<string, string> names)
    {
        var usual = Values.MaxBy(value => names.Values.Count(other => other == value))!;
        var others = All.Where(key => names[key] != usual).ToList();
        return others.Count == 0 ? usual : $"{usual}, but {names[others[0]]} {string.Join(", ", others)}";
    }

    public static Conventions Bind(Node? node, Conventions inherited, Mistakes mistakes)
    {
        var keys = node is TextNode ? new() { ["base"] = node } : mistakes.Keys(node, "conventions", ["base", .. All]);
        Convention? Read(string key) =>
            mistakes.Choice(keys.GetValueOrDefault(key), "convention", Values) is { } value ? (Convention)Array.IndexOf(Values, value) : null;
        var basis = Read("base") switch { null => inherited, Convention.Stated => Conventions.Stated, _ => Conventions.Published };
        return new Conventions
        {
            Alignment = Read("alignment") ?? basis.Alignment,
            Thresholds = Read("thresholds") ?? basis.Thresholds,
            ThinMoments = Read("thin-moments") ?? basis.ThinMoments,
            Bandwidth = Read("bandwidth") ?? basis.Bandwidth,
            LongRunVariance = Read("long-run-variance") ?? basis.LongRunVariance,
            Blocks = Read("blocks") ?? basis.Blocks,
        };
    }
}
