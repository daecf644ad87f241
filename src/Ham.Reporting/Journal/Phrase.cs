using System.Text.RegularExpressions;

namespace Ham.Reporting;

/// <summary>Text or mathematics, made safe for both formats, with its width in ems.</summary>
internal sealed partial record Phrase(string Tex, string Markdown, double Width)
{
    /// <summary>A wider word may break anywhere, or it could run out of its paragraph.</summary>
    private const double WidestWholeWord = 14;

    /// <summary>Italic letters are wider than upright ones.</summary>
    private const double ItalicWidening = 1.2;

    /// <summary>The widths of a command's sign at most, and of an operator with the space round it.</summary>
    private const double GreekWidth = 0.85, OperatorWidth = 1.9;

    private const string MarkdownMarks = @"\`*_[]|$~^@#{}";

    public static Phrase Empty { get; } = new("", "", 0);

    public static implicit operator Phrase(string text) => Text(text);

    public static Phrase operator +(Phrase left, Phrase right) =>
        new(left.Tex + right.Tex, left.Markdown + right.Markdown, left.Width + right.Width);

    public static Phrase Text(string text, double widestWord = WidestWholeWord)
    {
        var printable = Names.Printable(text);
        var tex = string.Join(' ', printable.Split(' ').Select(word => Breakable(word, widestWord)));
        return new(tex, string.Concat(printable.Select(InMarkdown)), TextWidth.Of(printable));
    }

    /// <exception cref="FormatException">The symbol holds more than mathematics.</exception>
    public static Phrase Math(string symbol)
    {
        var normal = MathSymbol.Normalise(symbol);
        var tex = string.Concat(normal.Select(letter => GreekLetters.Tex.TryGetValue(letter, out var command) ? $"{{{command}}}" : $"{letter}"));
        return new($"${tex}$", InUnicode(normal) ?? InDollars(tex), Token().Matches(normal).Sum(token => WidthOf(token.Value)));
    }

    public static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        phrases.DefaultIfEmpty(Empty).Aggregate((before, next) => before + separator + next);

    /// <summary>A list in words: a, b and c.</summary>
    public static Phrase List(IReadOnlyList<Phrase> items) =>
        items.Count < 2 ? Join("", items) : Join(", ", items.SkipLast(1)) + " and " + items[^1];

    /// <summary>Users' text has no limit to its length, and a page has.</summary>
    public static string Shorten(string text, double width)
    {
        if (TextWidth.Of(text) <= width)
        {
            return text;
        }

        var used = 0.0;
        return string.Concat(text.EnumerateRunes().TakeWhile(rune => (used += TextWidth.Of(rune.ToString())) <= width)) + "…";
    }

    private static string Breakable(string word, double widest) => TextWidth.Of(word) <= widest
        ? LatexTable.Escape(word)
        : string.Join(@"\hspace{0pt}", word.EnumerateRunes().Select(rune => LatexTable.Escape(rune.ToString())));

    private static string InMarkdown(char letter) => letter switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        _ => MarkdownMarks.Contains(letter) ? $"\\{letter}" : $"{letter}",
    };

    /// <summary>Letters with scripts, which any reader of Markdown shows; null for a symbol that needs more.</summary>
    private static string? InUnicode(string normal)
    {
        var (text, closers, opening) = ("", new Stack<string>(), "");
        foreach (var token in Token().Matches(normal).Select(match => match.Value))
        {
            switch (token)
            {
                case "_" or "^":
                    opening = token == "_" ? "sub" : "sup";
                    text += $"<{opening}>";
                    break;
                case "{":
                    closers.Push(opening.Length == 0 ? "" : $"</{opening}>");
                    opening = "";
                    break;
                case "}":
                    text += closers.Pop();
                    break;
                case " " or @"\mathrm" or @"\mathit":
                    break;
                case ['\\', .. var name] when GreekLetters.ByName.TryGetValue(name, out var letter):
                    text += letter;
                    break;
                case ['\\', ..]:
                    return null;
                default:
                    text += token == "-" ? "−" : InMarkdown(token[0]);
                    break;
            }
        }

        return text;
    }

    /// <summary>A reader that knows no mathematics must find no cell's end, tag or link here.</summary>
    private static string InDollars(string tex) =>
        "$" + tex.Replace("|", @"\vert{}").Replace("<", @"\lt{}").Replace("]", @"\rbrack{}").Replace("*", @"\ast{}") + "$";

    private static double WidthOf(string token) => token switch
    {
        "{" or "}" or "_" or "^" or " " or @"\mathrm" or @"\mathit" => 0,
        ['\\', .. var name] => GreekLetters.ByName.ContainsKey(name) ? GreekWidth : OperatorWidth,
        _ => char.IsLetterOrDigit(token[0]) ? ItalicWidening * TextWidth.Of(token) : TextWidth.Of($" {token} "),
    };

    [GeneratedRegex(@"\\[A-Za-z]+|.")]
    private static partial Regex Token();
}
