using System.Text.RegularExpressions;

namespace Ham.Service;

/// <summary>The engine's advice names flags, and a job has only its study. This names the study's keys in their place.</summary>
internal static partial class StudyAdvice
{
    private const string Data = "data", Samples = "samples";

    /// <summary>The words that can follow a flag and are not its value.</summary>
    private static readonly string[] Prose = ["with", "to", "for", "or", "and", "in", "is", "if"];

    public static string Reword(string message) => string.Join('\n', message.Split('\n').Select(RewordLine));

    /// <summary>The value that a message advises for a key of the data, if it does.</summary>
    public static string? ValueFor(string key, string message) =>
        Flag().Matches(message).Where(flag => flag.Groups["key"].Value == key).Select(ValueOf).FirstOrDefault();

    private static string RewordLine(string line)
    {
        if (MistakeReader.IsExcerpt(line))
        {
            return line;
        }

        var placesSaid = new HashSet<string>();
        string AsKey(Match flag)
        {
            var (key, value) = (flag.Groups["key"].Value, ValueOf(flag));
            if (PlaceOf(key) is not { } place)
            {
                return flag.Value;
            }

            var rest = value is null ? flag.Value[(2 + key.Length)..] : "";
            return $"{Setting(key, value)}{(placesSaid.Add(place) ? $" under {place}" : "")}{rest}";
        }

        var withoutAlternatives = FlagBesideKey().Replace(line, "");
        return Flag().Replace(withoutAlternatives, AsKey).Replace("'ham plugins list'", "the server's /plugins");
    }

    private static string? PlaceOf(string key) => key switch
    {
        "from" or "to" => Samples,
        "series" or "series-file" => Data,
        "data" => null,
        _ => Array.Exists(DataSpec.Keys, known => known.Name == key) ? Data : null,
    };

    private static string Setting(string key, string? value) => (key, value?.Split('=', 2)) switch
    {
        ("series-file", _) => "the 'file' of a series",
        ("series" or "where", [var name, var given]) => $"'{key}: {{{name}: {given}}}'",
        (_, null) => $"'{key}'",
        _ => $"'{key}: {value}'",
    };

    private static string? ValueOf(Match flag) => flag.Groups["value"] is { Success: true, Value: var word } && !Prose.Contains(word) ? word : null;

    /// <summary>A flag, with the quoted text or the word after it.</summary>
    [GeneratedRegex(@"(?<=^| )--(?<key>[a-z]+(-[a-z]+)*)( '(?<value>[^']*)'| (?<value>[^ ]*[^ .,;]))?")]
    private static partial Regex Flag();

    /// <summary>A flag in advice that goes on to give the study's key too.</summary>
    [GeneratedRegex(@"(?<=with )--[a-z-]+( [^ ,]+)?, or (with )?(?='[^.]* in a study)")]
    private static partial Regex FlagBesideKey();
}
