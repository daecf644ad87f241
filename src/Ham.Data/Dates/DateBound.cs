using System.Globalization;

namespace Ham.Data;

/// <summary>One end of a sample as a user writes it: a year, a quarter, a month, a day or the number of a period.</summary>
internal readonly record struct DateBound(DateOnly First, DateOnly Last, Frequency Precision)
{
    public const string Forms = "1991, 1991-Q1, 1991-01 or 1991-01-31";

    /// <summary>The whole number that was written, if one was. Only the data tell whether 1991 is a year.</summary>
    public int? Number { get; private init; }

    public static DateBound? Parse(string text)
    {
        var digits = text.Trim() is [.. var whole, '.', '0'] ? whole : text;
        var isPeriod = int.TryParse(digits, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            && number is >= Frequencies.LeastPeriod and <= Frequencies.GreatestPeriod;
        return isPeriod ? (ParseDate(text) ?? OfPeriod(number)) with { Number = number } : ParseDate(text);
    }

    /// <summary>The bound for data of that frequency; null if it is a date and they are numbered, or the reverse.</summary>
    public DateBound? In(Frequency frequency)
    {
        if (frequency == Frequency.Numbered)
        {
            return Number is { } period ? OfPeriod(period) : null;
        }

        return Precision == Frequency.Numbered ? null : this;
    }

    public bool IsAfter(DateBound other) => Number is not null && other.Number is not null
        ? Number > other.Number
        : Precision != Frequency.Numbered && other.Precision != Frequency.Numbered && First > other.Last;

    private static DateBound OfPeriod(int period) =>
        new(Frequency.Numbered.StartOf(period), Frequency.Numbered.StartOf(period), Frequency.Numbered) { Number = period };

    private static DateBound? ParseDate(string text)
    {
        // R writes a year as 1995.0.
        var upper = text.Trim().ToUpperInvariant() is var typed && typed is [_, _, _, _, '.', '0'] ? typed[..4] : typed;
        var parts = upper.Split(['-', '/', 'Q', 'M', ' '], StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(parts, part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : 0);
        if (parts.Length == 0 || parts[0].Length != 4 || numbers[0] == 0)
        {
            return null;
        }

        return (numbers, upper.Contains('Q')) switch
        {
            ([var year], false) => Months(year, 1, 12, Frequency.Annual),
            ([var year, >= 1 and <= 4], true) => Months(year, (3 * numbers[1]) - 2, 3 * numbers[1], Frequency.Quarterly),
            ([var year, >= 1 and <= 12], false) => Months(year, numbers[1], numbers[1], Frequency.Monthly),
            ([var year, >= 1 and <= 12, >= 1], false) when numbers[2] <= DateTime.DaysInMonth(year, numbers[1]) =>
                new DateBound(new(year, numbers[1], numbers[2]), new(year, numbers[1], numbers[2]), Frequency.Daily),
            _ => null,
        };
    }

    public override string ToString() => Precision.Format(First);

    private static DateBound Months(int year, int first, int last, Frequency precision) =>
        new(new(year, first, 1), new(year, last, DateTime.DaysInMonth(year, last)), precision);
}
