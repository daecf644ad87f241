namespace Ham.Data;

/// <summary>Stata's dates, which are counts from 1960 in the unit that a variable's display format names.</summary>
internal static class StataDates
{
    private const int WeeksInYear = 52;
    private static readonly DateOnly Epoch = new(1960, 1, 1);

    /// <summary>The letter of the unit, as the m of %tm or %-tmCCYY; null if the format is not a date's.</summary>
    public static char? Unit(string format) => format.AsSpan().TrimStart("%-") switch
    {
        ['t', var unit and not 'g', ..] => unit,
        ['d', ..] => 'd',
        _ => null,
    };

    /// <summary>The start of the period. A count that names no date becomes a text, lest it be read as some other kind of date.</summary>
    public static object ToDate(char unit, double count)
    {
        try
        {
            return unit is 'c' or 'C' ? Epoch.ToDateTime(default).AddMilliseconds(count) : StartOf(unit, checked((int)Math.Floor(count)));
        }
        catch (Exception exception) when (exception is ArgumentOutOfRangeException or OverflowException)
        {
            return $"%t{unit} out of range";
        }
    }

    private static object StartOf(char unit, int count) => unit switch
    {
        'd' => Epoch.AddDays(count),
        'w' => StartOfWeek(count),
        'm' => Epoch.AddMonths(count),
        'q' => Epoch.AddMonths(checked(3 * count)),
        'h' => Epoch.AddMonths(checked(6 * count)),
        'y' => new DateOnly(count, 1, 1),
        _ => $"a day of a %t{unit} calendar",
    };

    /// <summary>Each year's first week starts on 1 January, and its last has eight or nine days.</summary>
    private static DateOnly StartOfWeek(int count)
    {
        var years = (int)Math.Floor((double)count / WeeksInYear);
        return Epoch.AddYears(years).AddDays(7 * (count - (WeeksInYear * years)));
    }
}
