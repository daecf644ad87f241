using static Ham.Data.DateToken;

namespace Ham.Data;

/// <summary>One way to read the dates that have several. <c>Read</c> gives a day's number, or -1.</summary>
internal sealed record DateReading(string Name, string? Note, Func<DateToken, int> Read)
{
    private static readonly int ExcelEpoch = new DateOnly(1899, 12, 30).DayNumber, UnixEpoch = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>The orders of day, month and year, between which only the data or the user can choose.</summary>
    public static readonly DateReading[] Orders =
    [
        new("mm/dd/yyyy", "month first", token => token.Shape == DateShape.NamedTriple ? -1 : Day(Full(token.Year), token.Number / 100, token.Number % 100)),
        new("dd/mm/yyyy", "day first", token => Day(Full(token.Year), token.Number % 100, token.Number / 100)),
        new("yy/mm/dd", "year first", token => Day(Full(token.Number / 100), token.Number % 100, token.Year)),
    ];

    /// <summary>The meanings of one or two bare numbers. Of two that fit equally well, the earlier is the usual one.</summary>
    public static readonly DateReading[] Numbers =
    [
        new("year.month", null, token => token.Shape == DateShape.Whole ? -1 : Day(token.Year, double.IsNaN(token.Value) ? token.Number : Hundredths(token.Value), 1)),
        new("yyyymmdd", null, token => Packed(token, value => value < 10_000 ? Day(value >= 1000 ? value : 0, 1, 1)
            : value < 1_000_000 ? Day(value >= 100_000 ? value / 100 : 0, value % 100, 1)
            : Day(value >= 10_000_000 ? value / 10_000 : 0, value / 100 % 100, value % 100))),
        new("year.quarter", "a year and a quarter", token => token.Shape == DateShape.Whole
            ? Packed(token, value => Day(value is >= 10_000 and < 30_000 ? value / 10 : 0, (3 * (value % 10)) - 2, 1))
            : Day(token.Year, (3 * token.Number) - 2, 1)),
        new("year.m", "a year and an unpadded month, so that .1 is January", token => token.Shape == DateShape.Whole ? -1 : Day(token.Year, token.Number, 1)),

        // A tenth of a month allows for fractions rounded down, such as .08 for February.
        new("decimal-year", "decimal years", token => token.Shape == DateShape.Whole
            ? Packed(token, value => Day(value >= 1000 ? value : 0, 1, 1))
            : double.IsNaN(token.Value) ? -1 : Day(token.Year, (int)((12 * token.Value) + 0.1) + 1, 1)),
        new("excel", "Excel's day numbers", token => Packed(token, value => value is >= 1 and < 100_000 ? ExcelEpoch + (int)value + (value < 61 ? 1 : 0) : -1)),
        new("unix", "Unix times", token => Packed(token, value => value is < 100_000_000 or >= 10_000_000_000_000 ? -1
            : UnixEpoch + (int)(value / (value < 10_000_000_000 ? 86_400 : 86_400_000)))),
        new("ddmmyyyy", "day first", token => Packed(token, value => Day(value % 10_000 >= 1000 ? value % 10_000 : 0, value / 10_000 % 100, value / 1_000_000))),
        new("mmddyyyy", "month first", token => Packed(token, value => Day(value % 10_000 >= 1000 ? value % 10_000 : 0, value / 1_000_000, value / 10_000 % 100))),
    ];

    /// <summary>The readings that a user's format allows: one by name, or those with its order of day, month and year.</summary>
    public static DateReading[] Allowed(string format)
    {
        DateReading[] all = [.. Orders, .. Numbers];
        var lower = format.Trim().ToLowerInvariant();
        if (Array.Find(all, reading => Names.Fold(reading.Name) == Names.Fold(lower)) is { } named)
        {
            return [named];
        }

        var pattern = Names.Fold(lower) switch { "dayfirst" => "dmy", "monthfirst" => "mdy", _ => lower.Replace('b', 'm') };
        var isPattern = pattern.Split(' ')[0].All(letter => !char.IsLetter(letter) || "dmyq".Contains(letter));
        string[] names = string.Concat(pattern.Where("dmyq".Contains).Distinct()) switch
        {
            "dmy" when isPattern => ["dd/mm/yyyy", "ddmmyyyy"],
            "mdy" when isPattern => ["mm/dd/yyyy", "mmddyyyy"],
            "ymd" when isPattern => ["yy/mm/dd", "yyyymmdd"],
            "ym" or "my" or "y" when isPattern => ["year.month", "year.m", "yyyymmdd"],
            "yq" or "qy" when isPattern => ["year.quarter"],
            _ => throw new HamException($"There is no date format '{Names.Clip(format)}'. {Names.Suggest(format, all.Select(reading => reading.Name))}"),
        };
        return Array.FindAll(all, reading => names.Contains(reading.Name));
    }

    private static int Full(int year) => year < 100 ? 2000 + year : year;

    private static int Hundredths(double fraction) => Math.Abs((100 * fraction) - Math.Round(100 * fraction)) < 1e-6 ? (int)Math.Round(100 * fraction) : 0;

    private static int Packed(DateToken token, Func<long, int> read) => token.Shape == DateShape.Whole && token.Value < 1e15 ? read((long)token.Value) : -1;
}
