using System.CommandLine;

namespace Ham.Host;

/// <summary>Turns flags into the nodes of a study, so that flags and files are validated by the same code.</summary>
internal static class FlagNodes
{
    public static Option<string> Text(string name, string valueName, string description) => new(name) { HelpName = valueName, Description = description };

    /// <summary>Each flag that was given, under its own name as the key.</summary>
    public static IEnumerable<MapEntry> Given(ParseResult args, params IEnumerable<Option<string>> options) => options
        .Where(option => args.GetValue(option) is not null)
        .Select(option => MapEntry.Of(option.Name[2..], new TextNode(option.Name, NotBlank(option, args.GetValue(option)!))));

    /// <summary>A flag that may be repeated, as a list under its own name; nothing if it was not given.</summary>
    public static IEnumerable<MapEntry> Repeated(ParseResult args, Option<string[]> option)
    {
        Node[] items = [.. (args.GetValue(option) ?? []).Select(text => new TextNode(option.Name, NotBlank(option, text)))];
        return items.Length == 0 ? [] : [MapEntry.Of(option.Name[2..], new ListNode(option.Name, items))];
    }

    /// <summary>The pairs in a flag such as <c>--at eta=0.1,tau=0.6</c>.</summary>
    public static List<MapEntry> Pairs(ParseResult args, Option<string[]> option) =>
    [
        .. (args.GetValue(option) ?? []).SelectMany(text => SplitPairs(NotBlank(option, text)))
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, { Length: > 0 } value]
                ? MapEntry.Of(key, new TextNode(option.Name, value))
                : throw new HamException($"{option.Name}: '{Names.Clip(pair)}' must have the form NAME=VALUE, with a decimal point in any number.")),
    ];

    /// <summary>The one pair in each use of a flag such as <c>--series rate=GS10</c>, whose value may hold commas.</summary>
    public static IEnumerable<(string Name, TextNode Value)> Named(ParseResult args, Option<string[]> option)
    {
        foreach (var text in args.GetValue(option) ?? [])
        {
            var (name, value) = DataSpec.ParseCondition(text)
                ?? throw new HamException($"{option.Name}: '{Names.Clip(text)}' must have the form {option.HelpName}.");
            yield return (name, new TextNode(option.Name, value));
        }
    }

    /// <summary>A word after a comma goes on with a list, as in <c>statistics=sd,acf:1</c>. A number there is a decimal comma, and stays a mistake.</summary>
    private static List<string> SplitPairs(string text)
    {
        var pairs = new List<string>();
        foreach (var part in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (pairs is [.., var last] && (HasOpenBracket(last) || ContinuesList(last, part) || AreBothLaws(last, part) || ContinuesPairs(last, part)))
            {
                pairs[^1] += $",{part}";
            }
            else
            {
                pairs.Add(part);
            }
        }

        return pairs;
    }

    private static bool HasOpenBracket(string pair) =>
        pair.AsSpan().Count('(') > pair.AsSpan().Count(')') || pair.AsSpan().Count('[') > pair.AsSpan().Count(']');

    private static bool ContinuesList(string pair, string part) =>
        pair.Split('=') is [_, [var first, ..]] && char.IsLetter(first) && char.IsLetter(part[0]) && !part.Contains('=');

    /// <summary>An option's value may itself be pairs, as in <c>counterfactual.change=chi=0,phi=1</c>. Another option then needs its prefix.</summary>
    private static bool ContinuesPairs(string pair, string part) =>
        pair.Split('=') is [var option, _, _, ..] && !option.Contains('[') && !pair.Contains('~') && !part.Split('=', '[')[0].Contains('.');

    /// <summary>A prior may start with a number, as in <c>1 / sigma^2 ~ gamma(2, 1)</c>.</summary>
    private static bool AreBothLaws(string pair, string part) => pair.Contains('~') && part.Contains('~') && !part.Contains('=');

    private static string NotBlank(Option option, string value) =>
        string.IsNullOrWhiteSpace(value) ? throw new HamException($"{option.Name} needs a value.") : value;
}
