using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ham.Service;

/// <summary>One mistake in a submission. Lines and columns count from 1, and a data file's line is its row. What is unknown is null.</summary>
internal sealed record Mistake(string? File, int? Line, int? Column, string Message);

/// <summary>
/// Splits a refusal into its mistakes. Model languages are plugins, whose contract gives a refusal as text,
/// so the places are read from the forms that messages have: <c>FILE:LINE:COLUMN:</c>, <c>FILE, line N</c> and <c>FILE, row N</c>.
/// </summary>
internal static partial class MistakeReader
{
    public static List<Mistake> Read(string refusal, JobFile study, IEnumerable<JobFile> uploads)
    {
        var names = uploads.Prepend(study).Select(file => file.Name).OrderByDescending(name => name.Length).ToList();
        var mistakes = new List<Mistake>();
        InlineSource? inline = null;
        foreach (var text in refusal.Split('\n').Where(text => text.Length > 0 && !IsExcerpt(text)))
        {
            var mistake = Locate(text, names);
            if (mistake is { Line: { } line } && InlineHeading().Match(mistake.Message) is { Success: true } heading)
            {
                inline = new InlineSource(study, line, heading.Groups["model"].Value);
            }
            else if (inline is not null && inline.Locate(text) is { } within)
            {
                mistakes.Add(within);
            }
            else
            {
                inline = null;
                mistakes.Add(mistake);
            }
        }

        // A refusal must never read as a clean check.
        return mistakes.Count > 0 ? mistakes : [new Mistake(null, null, null, refusal)];
    }

    public static bool IsExcerpt(string line) => Excerpt().IsMatch(line);

    private static Mistake Locate(string text, List<string> names)
    {
        foreach (var name in names.Where(name => text.StartsWith(name, StringComparison.Ordinal)))
        {
            if (Place().Match(text[name.Length..]) is { Success: true } place)
            {
                return new Mistake(name, Number(place, "line"), Number(place, "column"), place.Groups["message"].Value);
            }
        }

        var named = names.Find(name => text.StartsWith($"{name} ", StringComparison.Ordinal));
        return new Mistake(named, null, null, text);
    }

    private static int? Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@"^(:(?<line>[0-9]{1,9}):(?<column>[0-9]{1,9}):|, (line|row) (?<line>[0-9]{1,9})[:,]?|:) (?<message>.*)$")]
    private static partial Regex Place();

    /// <summary>A quoted line of a model, or the caret beneath it.</summary>
    [GeneratedRegex(@"^ *[0-9]* \| ")]
    private static partial Regex Excerpt();

    [GeneratedRegex("^in the source of model '(?<model>.*)', counting lines from its start:$")]
    private static partial Regex InlineHeading();

    [GeneratedRegex(@"^.*?:(?<line>[0-9]{1,9}):(?<column>[0-9]{1,9}): (?<message>.*)$")]
    private static partial Regex PlaceInAnyFile();

    /// <summary>A line of YAML that opens a literal block, whose lines are those of the study.</summary>
    [GeneratedRegex(@":\s+\|[+-]?\s*(#.*)?$")]
    private static partial Regex LiteralBlock();

    /// <summary>A model whose text stands in the study, from the line <paramref name="start"/>.</summary>
    private sealed class InlineSource(JobFile study, int start, string model)
    {
        private readonly string[] lines = Encoding.UTF8.GetString(study.Content).ReplaceLineEndings("\n").Split('\n');

        /// <summary>The mistake at its place in the study, or null if <paramref name="text"/> is about something else.</summary>
        public Mistake? Locate(string text)
        {
            var place = PlaceInAnyFile().Match(text);
            var isAboutModel = text.StartsWith($"{model}.", StringComparison.Ordinal) || text.StartsWith($"{model}:", StringComparison.Ordinal);
            if (!place.Success || !isAboutModel)
            {
                return null;
            }

            var (line, column, message) = (Number(place, "line"), Number(place, "column"), place.Groups["message"].Value);
            if (!LiteralBlock().IsMatch(lines.ElementAtOrDefault(start - 1) ?? ""))
            {
                return new Mistake(study.Name, start, null, $"in line {line} of the source of model '{model}': {message}");
            }

            var first = lines.Skip(start).FirstOrDefault(row => !string.IsNullOrWhiteSpace(row)) ?? "";
            var indent = first.Length - first.TrimStart(' ').Length;
            return new Mistake(study.Name, start + line, indent + column, message);
        }
    }
}
