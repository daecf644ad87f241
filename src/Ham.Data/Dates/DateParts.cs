namespace Ham.Data;

/// <summary>A number (n), a month (m), a quarter (q) or a week (w) within a date.</summary>
internal readonly record struct DatePart(char Kind, double Value, int Digits)
{
    public int Int => (int)Value;

    public bool IsYear => Kind == 'n' && Digits == 4;

    public bool IsSmall => Kind == 'n' && Digits <= 2;

    public bool IsPeriod => Kind is 'm' or 'q';

    public int Month => Kind == 'q' ? (3 * Int) - 2 : Int;
}

/// <summary>Splits a date into its numbers and names, dropping weekdays, ordinal endings and the time of day.</summary>
internal static class DateParts
{
    public const int Most = 3;

    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of three letters or more that fits one month will do.</summary>
    private static readonly string[][] Months = Array.ConvertAll(
        [
            "january januar jänner janvier enero gennaio janeiro januari", "february februar février fevrier febrero febbraio fevereiro februari",
            "march märz maerz mrz mars marzo março maart mrt", "april avril abril aprile", "may mai mayo maggio maio mei", "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho", "august août aout agosto augustus", "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro", "november novembre noviembre novembro", "december dezember décembre decembre diciembre dicembre dezembro",
        ],
        (string names) => names.Split(' '));

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>The number of parts, or 0 if the text is no date.</summary>
    public static int Split(ReadOnlySpan<char> text, Span<DatePart> parts)
    {
        var (count, pending) = (0, 'n');
        for (var at = 0; at < text.Length;)
        {
            var start = at;
            if (count == Most)
            {
                return IsTimeOfDay(text[at..]) ? count : 0;
            }

            if (char.IsAsciiDigit(text[at]))
            {
                double value = 0;
                for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
                {
                    value = (10 * value) + (text[at] - '0');
                }

                (parts[count++], pending) = (new DatePart(pending, value, at - start), 'n');
            }
            else if (char.IsLetter(text[at]))
            {
                for (; at < text.Length && char.IsLetter(text[at]); at++)
                {
                }

                if (!ReadWord(text[start..at].ToString().ToLowerInvariant(), parts, ref count, ref pending))
                {
                    return 0;
                }
            }
            else if (text[at++] is not ('-' or '/' or '.' or ',' or ':' or '_' or ' ' or '\'' or '\u00A0' or '–' or '‑') || start == 0)
            {
                return 0;
            }
        }

        return pending == 'n' ? count : 0;
    }

    /// <summary>Cuts a time that follows fewer than three parts, as in <c>19900101 16:00</c> and <c>Mon Jan 01 16:00:00 1990</c>.</summary>
    public static ReadOnlySpan<char> WithoutInnerTime(ReadOnlySpan<char> text)
    {
        var start = text.IndexOf(':') is var colon and > 8 ? text[..colon].LastIndexOfAny(' ', 'T') : -1;
        return start == 8 && !text[..start].ContainsAnyExceptInRange('0', '9') ? text[..start]
            : start > 3 && char.IsLetter(text[0]) && text[(start - 4)..start].ContainsAnyExceptInRange('0', '9') && text[^5] == ' ' && start < text.Length - 5 && !text[^4..].ContainsAnyExceptInRange('0', '9') ? string.Concat(text[..start], text[^5..])
            : text;
    }

    private static bool IsTimeOfDay(ReadOnlySpan<char> rest) => rest is "." or "Z" or "日" or "일" || (rest[0] is ' ' or 'T' or ':' or ',' or '+' && rest.Contains(':'));

    private static bool ReadWord(string word, Span<DatePart> parts, ref int count, ref char pending)
    {
        if (word == "q" && count == 1 && parts[0].Digits == 1)
        {
            parts[0] = parts[0] with { Kind = 'q' };
        }
        else if (word is "q" or "qtr" or "m" or "w")
        {
            pending = word[0];
        }
        else if (word is "年" or "년")
        {
            return count == 1;
        }
        else if (MonthNamed(word) is var month and > 0)
        {
            parts[count++] = new DatePart('m', month, 0);
        }
        else
        {
            return word is "st" or "nd" or "rd" or "th" or "de" or "of" or "月" or "월" || (word.Length >= 3 && Array.Exists(Weekdays, day => day.StartsWith(word, StringComparison.Ordinal)));
        }

        return true;
    }

    private static int MonthNamed(string word)
    {
        bool Fits(string[] names) => Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal));
        var first = word.Length < 3 ? -1 : Array.FindIndex(Months, Fits);
        return first >= 0 && first == Array.FindLastIndex(Months, Fits) ? first + 1 : 0;
    }
}
