using System.Globalization;

namespace Ham.Models.Language;

/// <summary>Cuts a line into tokens. It refuses nothing: what has no meaning becomes a symbol, for the parser to explain.</summary>
internal static class Lexer
{
    private const string Quotes = "\"“”„";

    /// <summary>Those of the language, and those of other languages that get a remedy.</summary>
    private static readonly string[] Pairs = ["<=", ">=", "==", "!=", "**", "&&", "||", "//", ":=", ".."];

    /// <summary>What a paste from a PDF brings, and what it looks like.</summary>
    private static readonly Dictionary<char, string> Lookalikes = new()
    {
        ['−'] = "-",
        ['–'] = "-",
        ['‐'] = "-",
        ['×'] = "*",
        ['·'] = "*",
        ['⋅'] = "*",
        ['∗'] = "*",
        ['÷'] = "/",
        ['∼'] = "~",
        ['≤'] = "<=",
        ['≥'] = ">=",
        ['≠'] = "!=",
    };

    public static List<Token> Read(string line, int number)
    {
        var tokens = new List<Token>();
        for (var at = 0; at < line.Length && line[at] != '#';)
        {
            if (IsBlank(line[at]))
            {
                at++;
                continue;
            }

            var (kind, text, end) = Next(line, at);
            tokens.Add(new Token(kind, text, new Place(number, at + 1, end - at)));
            at = end;
        }

        return tokens;
    }

    private static (TokenKind Kind, string Text, int End) Next(string line, int at)
    {
        var first = line[at];
        if (char.IsLetter(first) || first == '_')
        {
            var end = Skip(line, at, IsInName);
            return (TokenKind.Name, line[at..end], end);
        }

        if (IsDigit(line, at) || (first == '.' && IsDigit(line, at + 1)))
        {
            var end = EndOfNumber(line, at);
            return (TokenKind.Number, line[at..end].Replace('−', '-'), end);
        }

        if (Quotes.Contains(first))
        {
            var end = Skip(line, at + 1, letter => first == '"' ? letter != '"' : !Quotes.Contains(letter));
            return end < line.Length ? (TokenKind.Text, line[(at + 1)..end], end + 1) : (TokenKind.OpenText, line[at..], end);
        }

        var two = line.Substring(at, Math.Min(2, line.Length - at));
        return Pairs.Contains(two) || char.IsSurrogatePair(line, at)
            ? (TokenKind.Symbol, two, at + 2)
            : (TokenKind.Symbol, Lookalikes.GetValueOrDefault(first) ?? $"{first}", at + 1);
    }

    private static int EndOfNumber(string line, int at)
    {
        var end = Skip(line, at, char.IsAsciiDigit);
        if (line.AsSpan(end) is ['.'] or ['.', not '.', ..])
        {
            end = Skip(line, end + 1, char.IsAsciiDigit);
        }

        if (end + 1 >= line.Length || line[end] is not ('e' or 'E'))
        {
            return end;
        }

        var exponent = line[end + 1] is '+' or '-' or '−' ? end + 2 : end + 1;
        return IsDigit(line, exponent) ? Skip(line, exponent, char.IsAsciiDigit) : end;
    }

    private static int Skip(string line, int at, Func<char, bool> belongs)
    {
        while (at < line.Length && belongs(line[at]))
        {
            at++;
        }

        return at;
    }

    private static bool IsDigit(string line, int at) => at < line.Length && char.IsAsciiDigit(line[at]);

    /// <summary>Accents such as a bar or a hat, and subscript digits, belong to the name that they follow.</summary>
    private static bool IsInName(char letter) =>
        char.IsLetterOrDigit(letter) || letter is '_' or (>= '₀' and <= '₉') || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;

    private static bool IsBlank(char letter) => char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B';
}
