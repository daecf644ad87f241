using System.Text.RegularExpressions;

namespace Ham.Reporting;

/// <summary>How an article prints a parameter.</summary>
internal static partial class ParameterSymbols
{
    private const double LongestName = 24;

    /// <summary>Its own symbol if that is mathematics, else one derived from its name, else the name as text.</summary>
    public static Phrase Of(ParameterResult parameter)
    {
        var symbol = AsMath(parameter.Symbol) ?? OfName(parameter.Family ?? parameter.Name);
        return parameter.Group is { } group ? symbol + Phrase.Text($", {Phrase.Shorten(group, LongestName)}", JournalLayout.WidestRowHeading) : symbol;
    }

    public static Phrase OfName(string name) =>
        AsMath(Derive(name)) ?? Phrase.Text(Phrase.Shorten(name, LongestName), JournalLayout.WidestRowHeading);

    public static bool IsRefused(ParameterResult parameter) => parameter.Symbol is not null && AsMath(parameter.Symbol) is null;

    /// <summary>What follows a letter or a Greek name is its subscript: sigma_mu, phi1, a_f_2. Other names stay words.</summary>
    private static string? Derive(string name)
    {
        var match = LettersAndIndices().Match(name);
        var head = match.Groups["head"].Value;
        if (!match.Success || (head.Length > 1 && !GreekLetters.ByName.ContainsKey(head)))
        {
            return null;
        }

        var indices = match.Groups["index"].Captures.Select(index => Letter(index.Value)).ToList();
        return indices.Count == 0 ? Letter(head) : $"{Letter(head)}_{{{string.Join(',', indices)}}}";
    }

    private static string Letter(string word)
    {
        if (GreekLetters.ByName.ContainsKey(word))
        {
            return $"\\{word}";
        }

        return word.Length == 1 || char.IsDigit(word[0]) ? word : $"\\mathrm{{{word}}}";
    }

    private static Phrase? AsMath(string? symbol)
    {
        try
        {
            return symbol is null ? null : Phrase.Math(symbol);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^(?<head>(?>\p{L}+))(?:_?(?<index>(?>\p{L}+|[0-9]+)))*\z")]
    private static partial Regex LettersAndIndices();
}
