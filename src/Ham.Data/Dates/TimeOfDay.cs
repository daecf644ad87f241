using System.Globalization;
using System.Text.RegularExpressions;

namespace Ham.Data;

/// <summary>The time in a date's cell, in seconds from midnight, and its offset from UTC in seconds if it states one.</summary>
internal readonly partial record struct TimeOfDay(int Seconds, int? Offset)
{
    public const int Hour = 3600, Day = 24 * Hour;

    /// <summary>No date with a day is shorter, which tells 1991:01:31 from a time.</summary>
    private const int ShortestDate = 6;

    /// <summary>The part of a cell from its time on; empty if it has none.</summary>
    public static ReadOnlySpan<char> Within(ReadOnlySpan<char> cell)
    {
        var colon = cell.IndexOf(':');
        if (colon < ShortestDate)
        {
            return [];
        }

        // SAS joins the date to its time with a colon.
        var start = cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return colon - start > 2 || start < ShortestDate ? cell[(colon + 1)..] : cell[start..];
    }

    /// <summary>Whether a cell is a time with colons and no date. One with seconds would pass for a date too.</summary>
    public static bool IsClock(string cell) => cell.IndexOf(':') is 1 or 2 && Parse(cell) is { Seconds: <= Day };

    /// <summary>Reads 9:30, 09:30:00.5 PM, 09:30Z, 09:30+01:00 or 093000.</summary>
    public static TimeOfDay? Parse(string text)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        bool Has(string group) => match.Groups[group].Success;
        int Number(string group) => Has(group) ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var hour = Has("am") || Has("pm") ? Number("hour") % 12 : Number("hour");
        var seconds = ((hour + (Has("pm") ? 12 : 0)) * Hour) + (60 * Number("minute")) + Number("second");
        var offset = ((Number("hours") * Hour) + (60 * Number("minutes"))) * (Has("west") ? -1 : 1);
        return new TimeOfDay(seconds, Has("utc") || Has("hours") ? offset : null);
    }

    [GeneratedRegex(
        """
        ^(?<hour>[0-9]{1,2}):?(?<minute>[0-9]{2})(:?(?<second>[0-9]{2})([.,][0-9]+)?)?(?![0-9])
        \s*((?<am>AM)|(?<pm>PM))? \s*(?<utc>Z|UTC|GMT)?
        \s*((\+|(?<west>-))(?<hours>[0-9]{1,2}):?(?<minutes>[0-9]{2})?)?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
