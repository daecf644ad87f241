using System.Globalization;

namespace Ham.Data;

/// <summary>One end of a sample as a user writes it: a year, a quarter, a month or a day.</summary>
internal readonly record struct DateBound(DateOnly First, DateOnly Last, Frequency Precision)
{
    public const string Forms = "1991, 1991-Q1, 1991-01 or 1991-01-31";

    public static DateBound? Parse(string text)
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
