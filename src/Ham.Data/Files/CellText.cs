using System.Globalization;

namespace Ham.Data;

/// <summary>A typed cell as a text file would hold it, with dates in ISO 8601.</summary>
internal static class CellText
{
    public static string Of(object? value) => value switch
    {
        null => "",
        DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
        DateTime { TimeOfDay.Ticks: 0 } midnight => Of(DateOnly.FromDateTime(midnight)),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        DateTimeOffset instant => instant.ToString("yyyy-MM-dd HH:mm:sszzz", CultureInfo.InvariantCulture),
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
