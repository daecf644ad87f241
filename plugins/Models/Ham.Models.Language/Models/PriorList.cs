namespace Ham.Models.Language;

/// <summary>Reads priors that are given apart from any file, by making them the lines of a small one.</summary>
internal static class PriorList
{
    public static ModelParts Read(string text, IReadOnlyList<Parameter> parameters)
    {
        var priors = Split(text.ReplaceLineEndings(" "));
        var words = priors.SelectMany(prior => Lexer.Read(prior, 1)).Select(token => token.Text).ToHashSet();
        var named = parameters.Where(parameter => words.Contains(parameter.Family)).GroupBy(parameter => parameter.Family).Select(Spanning).ToList();
        string[] lines =
        [
            .. priors.Select(prior => $"prior {prior}"),
            .. named.Select(parameter => $"parameter {parameter.Name} in [{Bound(parameter.Lower)}, {Bound(parameter.Upper)}] typical {parameter.Typical:R}"),
            $"r = 0{string.Concat(named.Select(parameter => $" + {parameter.Name}"))}",
        ];
        var model = HamLanguage.Compile(new ModelSource("priors", string.Join('\n', lines)), Kernel.NativeWidth);
        return ModelParts.Of(model);
    }

    /// <summary>One parameter that stands for all of a family's members.</summary>
    private static Parameter Spanning(IGrouping<string, Parameter> family) =>
        family.First() with { Name = family.Key, Lower = family.Min(member => member.Lower), Upper = family.Max(member => member.Upper) };

    private static string Bound(double value) => double.IsFinite(value) ? $"{value:R}" : value > 0 ? "inf" : "-inf";

    /// <summary>At the commas that are in no bracket.</summary>
    private static List<string> Split(string text)
    {
        var (parts, start, depth) = (new List<string>(), 0, 0);
        for (var at = 0; at <= text.Length; at++)
        {
            if (at == text.Length || (depth <= 0 && text[at] is ',' or ';'))
            {
                parts.Add(text[start..at].Trim());
                start = at + 1;
            }
            else
            {
                depth += text[at] switch { '(' => 1, ')' => -1, _ => 0 };
            }
        }

        return parts.FindAll(part => part.Length > 0);
    }
}
