using System.Globalization;

namespace Ham.Data;

internal enum DateShape : byte
{
    None,

    /// <summary>Only one reading: <c>Number</c> is the day.</summary>
    Known,

    /// <summary>A month or a quarter with a two-digit year: <c>Number</c> is its day in the years from 2000.</summary>
    ShortYear,

    /// <summary>Two numbers and then a year, or three two-digit numbers: <c>Number</c> is 100 · first + second, and <c>Year</c> the third.</summary>
    Triple,

    /// <summary>As a triple, but the second is a month's name.</summary>
    NamedTriple,

    /// <summary>A year and the number of a month or a quarter. With a decimal mark between them, <c>Value</c> is the fraction.</summary>
    YearAndPart,

    /// <summary>A month and a two-digit year, in either order: <c>Number</c> is the first, and <c>Year</c> the second.</summary>
    Pair,

    /// <summary>One number, <c>Value</c>.</summary>
    Whole,
}

/// <summary>A date cell, taken apart as far as it can be without the rest of its column.</summary>
internal readonly record struct DateToken(DateShape Shape, short Year = 0, int Number = 0, double Value = double.NaN)
{
    public static DateToken Parse(ReadOnlySpan<char> text)
    {
        text = text is ['=', '"', .. var quoted, '"'] ? quoted : text.TrimStart('\'');
        if (text is ['-', _, ..] && long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var negative))
        {
            return new(DateShape.Whole, Value: negative);
        }

        text = DateParts.WithoutInnerTime(text);
        Span<DatePart> parts = stackalloc DatePart[DateParts.Most];
        var count = text.Length > 48 ? 0 : DateParts.Split(text, parts);
        return parts[..count] switch
        {
            [{ Kind: 'n' } only] when only.Digits == text.Length => new(DateShape.Whole, Value: only.Value),
            [{ IsYear: true } year] => Known(year.Int, 1, 1),
            [{ Kind: 'n', Digits: >= 5 } whole, { Kind: 'n' }] when text[whole.Digits] is '.' or ',' => new(DateShape.Whole, Value: whole.Value),
            [{ IsYear: true } year, { Kind: 'n' } part] => new(
                DateShape.YearAndPart, (short)year.Int, part.Digits <= 2 ? part.Int : 0, text[4] is '.' or ',' ? part.Value / Math.Pow(10, part.Digits) : double.NaN),
            [{ IsYear: true } year, { Kind: 'w' } week] when week.Value >= 1 && year.Value is > 1 and < 9999 && week.Value <= ISOWeek.GetWeeksInYear(year.Int) =>
                new(DateShape.Known, Number: DateOnly.FromDateTime(ISOWeek.ToDateTime(year.Int, week.Int, DayOfWeek.Monday)).DayNumber),
            [{ IsYear: true } year, { IsPeriod: true } period] => Known(year.Int, period.Month, 1),
            [{ IsPeriod: true } or { IsSmall: true }, { IsYear: true } year] => Known(year.Int, parts[0].Month, 1),
            [{ IsPeriod: true } period, { Kind: 'n', Digits: 2 } year] => Short(year, period),
            [{ IsSmall: true } year, { IsPeriod: true } period] => Short(year, period),
            [{ IsSmall: true } first, { Kind: 'n', Digits: 2 } second] when text[first.Digits] is '/' or '-' => new(DateShape.Pair, (short)second.Int, first.Int),
            [{ IsYear: true } year, { IsSmall: true } or { Kind: 'm' }, { IsSmall: true } day] => Known(year.Int, parts[1].Int, day.Int),
            [{ IsSmall: true } day, { Kind: 'm' } month, { IsYear: true } year] => Known(year.Int, month.Int, day.Int),
            [{ Kind: 'm' } month, { IsSmall: true } day, { IsYear: true } year] => Known(year.Int, month.Int, day.Int),
            [{ IsSmall: true } first, { Kind: 'm' } month, { IsSmall: true } last] => Three(DateShape.NamedTriple, first, month, last),
            [{ Kind: 'm' } month, { IsSmall: true } day, { IsSmall: true } year] => Three(DateShape.NamedTriple, day, month, year),
            [{ IsSmall: true } first, { IsSmall: true } second, { IsSmall: true } or { IsYear: true }] => Three(DateShape.Triple, first, second, parts[2]),
            _ => default,
        };
    }

    /// <summary>The number of a day, or -1 if there is no such day.</summary>
    public static int Day(long year, long month, long day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? new DateOnly((int)year, (int)month, (int)day).DayNumber
            : -1;

    private static DateToken Known(int year, int month, int day) => Day(year, month, day) is var number and >= 0 ? new(DateShape.Known, Number: number) : default;

    private static DateToken Short(DatePart year, DatePart period) => Day(2000 + year.Int, period.Month, 1) is var number and >= 0 ? new(DateShape.ShortYear, Number: number) : default;

    private static DateToken Three(DateShape shape, DatePart first, DatePart second, DatePart third) => new(shape, (short)third.Int, (100 * first.Int) + second.Int);
}
