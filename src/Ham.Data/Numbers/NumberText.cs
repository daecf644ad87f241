using System.Globalization;

namespace Ham.Data;

/// <summary>A cell's value with a decimal point and with a decimal comma; NaN where it cannot be read that way.</summary>
internal readonly record struct NumberText(double WithPoint, double WithComma)
{
    private static readonly HashSet<string> MissingMarks = new(
        [
            "NA", "N/A", "N.A.", "N.A", "#N/A", "#N/A N/A", "#NA", "#NV", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!",
            "<NA>", "(NA)", "NaN", "null", "\\N", "nil", "None", "ND", "N.D.", "N/D", "missing",
        ],
        StringComparer.OrdinalIgnoreCase);

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>A usual word for a missing value, or any cell with no letter or digit, such as a dash, a colon or an ellipsis.</summary>
    public static bool IsMissing(string text)
    {
        var endsInDigit = text.Length > 0 && char.IsAsciiDigit(text[^1]);
        return !endsInDigit && (!text.Any(char.IsLetterOrDigit) || MissingMarks.Contains(text));
    }

    public static NumberText Parse(string cell)
    {
        var text = cell.AsSpan();
        if (IsDigitsAndPoints(text) && text.IndexOf('.') is var point && (point < 0 || text.Length - point != 4) && point == text.LastIndexOf('.'))
        {
            var value = double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var parsed) && double.IsFinite(parsed) ? parsed : double.NaN;
            return new(value, point < 0 ? value : double.NaN);
        }

        text = Unwrap(text, out var sign);
        return text.Length is 0 or > 64 ? new(double.NaN, double.NaN) : new(sign * Read(text, '.', ','), sign * Read(text, ',', '.'));
    }

    private static bool IsDigitsAndPoints(ReadOnlySpan<char> text)
    {
        foreach (var letter in text)
        {
            if (!char.IsAsciiDigit(letter) && letter != '.')
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Removes what spreadsheets put around a number: a currency, a sign or an accountant's brackets, and marks that force text.</summary>
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> text, out int sign)
    {
        const string Padding = "$€£¥ \u00A0\u202F";
        text = text is ['=', '"', .. var quoted, '"'] ? quoted : text.TrimStart('\'');
        text = text.Trim(Padding);
        sign = text is ['-' or '−', ..] or ['(', .., ')'] ? -1 : 1;
        text = text is ['(', .. var inner, ')'] ? inner : text is ['-' or '−' or '+', .. var rest] ? rest : text;
        return text.Trim(Padding);
    }

    /// <summary>Group marks must fall every three digits, or in the Indian pattern, and never after a leading zero.</summary>
    private static double Read(ReadOnlySpan<char> text, char decimalMark, char groupMark)
    {
        Span<char> plain = stackalloc char[text.Length];
        int length = 0, run = 0, groups = 0, at = 0;
        for (; at < text.Length && text[at] != decimalMark && text[at] is not ('e' or 'E'); at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                (plain[length++], run) = (text[at], run + 1);
            }
            else if ((text[at] == groupMark || text[at] is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’') && run <= 3 && run >= (groups == 0 ? 1 : 2) && text[0] != '0')
            {
                (groups, run) = (groups + 1, 0);
            }
            else
            {
                return double.NaN;
            }
        }

        var rest = text[at..];
        if (rest.Contains(groupMark) || (groups > 0 && (run != 3 || rest.ContainsAny('e', 'E'))))
        {
            return double.NaN;
        }

        rest.Replace(plain[length..], decimalMark, '.');
        var styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..(length + rest.Length)], styles, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : double.NaN;
    }
}
