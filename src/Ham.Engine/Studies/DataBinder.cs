namespace Ham.Engine;

/// <summary>Binds a study's <c>data</c> key.</summary>
internal static class DataBinder
{
    public static readonly string[] Keys = ["file", "date", "price", "dividend", "fundamental"];

    public static DataSpec Bind(Node? node, string studyPlace, string? replacement, Mistakes mistakes)
    {
        var keys = node is TextNode ? new() { ["file"] = node } : mistakes.Keys(node, "data", Keys);
        string? Text(string key) => mistakes.Text(keys.GetValueOrDefault(key), key);
        var spec = new DataSpec(replacement ?? Text("file") ?? "")
        {
            Date = Text("date"),
            Price = Text("price"),
            Dividend = Text("dividend"),
            Fundamental = Text("fundamental"),
        };
        if (spec.File.Length == 0)
        {
            mistakes.Add(node?.Place ?? studyPlace, "the study needs a data file, as in 'data: {file: prices.csv}'.");
        }

        if (spec is { Dividend: not null, Fundamental: not null })
        {
            mistakes.Add(keys["fundamental"].Place, "give a dividend or a fundamental, not both.");
        }

        return spec;
    }
}
