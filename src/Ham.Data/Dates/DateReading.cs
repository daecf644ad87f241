using static Ham.Data.DateToken;

namespace Ham.Data;

/// <summary>One way to read the dates that have several. <c>Read</c> gives a day's number, or -1.</summary>
internal sealed record DateReading(string Name, string? Note, Func<DateToken, int> Read)
{
    public const string StataPeriods = "stata-month, stata-quarter or stata-week";

    /// <summary>The format of whole numbers that only count the periods.</summary>
    public const string Period = "period";
    private const int DaySeconds = TimeOfDay.Day, StataYear = 1960;
    private static readonly int ExcelEpoch = new DateOnly(1899, 12, 30).DayNumber, UnixEpoch = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>Unless it is asked for, the reading is tried only on a column with a number this large.</summary>
    public double Least { get; private init; }

    public bool IsYearFirst => Name.StartsWith('y');

    /// <summary>For a count of time, the whole seconds in a cell's number.</summary>
    private Func<double, double>? Seconds { get; init; }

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
            : value < 1_000_000 ? Day(value is >= 100_000 and < 300_000 ? value / 100 : 0, value % 100, 1)
            : Day(value >= 10_000_000 ? value / 10_000 : 0, value / 100 % 100, value % 100))),
        new("year.quarter", "a year and a quarter", token => token.Shape == DateShape.Whole
            ? Packed(token, value => Day(value is >= 10_000 and < 30_000 ? value / 10 : 0, (3 * (value % 10)) - 2, 1))
            : Day(token.Year, (3 * token.Number) - 2, 1)),
        new("year.m", "a year and an unpadded month, so that .1 is January", token => token.Shape == DateShape.Whole ? -1 : Day(token.Year, token.Number, 1)),

        // A tenth of a month allows for fractions rounded down, such as .08 for February.
        new("decimal-year", "decimal years", token => token.Shape == DateShape.Whole
            ? Packed(token, value => Day(value >= 1000 ? value : 0, 1, 1))
            : double.IsNaN(token.Value) ? -1 : Day(token.Year, (int)((12 * token.Value) + 0.1) + 1, 1)),
        new("excel", "Excel's day numbers", token => Packed(token, value => value is >= 1 and < 100_000 ? ExcelEpoch + (int)value + (value < 61 ? 1 : 0) : -1)) { Least = 10_000 },
        DaysSince("excel-1904", 1904),
        DaysSince("r", 1970),
        DaysSince("stata", 1960),
        StataCount("month", 12, (year, month) => Day(year, month + 1, 1)),
        StataCount("quarter", 4, (year, quarter) => Day(year, (3 * quarter) + 1, 1)),
        StataCount("week", 52, (year, week) => Day(year, 1, 1) + (7 * week)),
        Clock("stata-time", "milliseconds since 1960", Day(StataYear, 1, 1), value => Math.Round(value / 1e3)) with { Least = double.PositiveInfinity },
        Unix(1), Unix(1e3), Unix(1e6), Unix(1e9),
        Clock("unix", "Unix times whose unit changes", UnixEpoch, SecondsBySize) with { Least = 1e11 },
        new("ddmmyyyy", "day first", token => Packed(token, value => Day(value % 10_000 >= 1000 ? value % 10_000 : 0, value / 10_000 % 100, value / 1_000_000))),
        new("mmddyyyy", "month first", token => Packed(token, value => Day(value % 10_000 >= 1000 ? value % 10_000 : 0, value / 1_000_000, value / 10_000 % 100))),
        new("mmyyyy", "a month and a year", token => Packed(token, value => Day(value % 10_000 >= 1000 ? value % 10_000 : 0, value / 10_000, 1))) { Least = 100_000 },
    ];

    public static readonly DateReading[] Pairs =
    [
        new("mm/yy", "month first", token => Day(2000 + token.Year, token.Number, 1)),
        new("yy/mm", "year first", token => Day(2000 + token.Number, token.Year, 1)),
    ];

    /// <summary>The readings that a user's format allows: one by name, or those with its order of day, month and year.</summary>
    public static DateReading[] Allowed(string format)
    {
        DateReading[] all = [.. Orders, .. Numbers, .. Pairs];
        var lower = format.Trim().ToLowerInvariant();
        if (Array.FindAll(all, reading => Names.Fold(reading.Name) == Names.Fold(lower)) is [_, ..] named)
        {
            return named;
        }

        var pattern = Names.Fold(lower) switch { "dayfirst" => "dmy", "monthfirst" => "mdy", _ => lower.Replace('b', 'm') };
        var isPattern = pattern.Split(' ')[0].All(letter => !char.IsLetter(letter) || "dmyq".Contains(letter));
        string[] names = string.Concat(pattern.Where("dmyq".Contains).Distinct()) switch
        {
            "dmy" when isPattern => ["dd/mm/yyyy", "ddmmyyyy"],
            "mdy" when isPattern => ["mm/dd/yyyy", "mmddyyyy"],
            "ymd" when isPattern => ["yy/mm/dd", "yyyymmdd"],
            "ym" or "y" when isPattern => ["year.month", "year.m", "yyyymmdd", "yy/mm"],
            "my" when isPattern => ["mmyyyy", "mm/yy"],
            "yq" or "qy" when isPattern => ["year.quarter"],
            _ => throw new HamException($"There is no date format '{Names.Clip(format)}'. {Names.Suggest(format, all.Select(reading => reading.Name).Distinct())}"),
        };
        return Array.FindAll(all, reading => names.Contains(reading.Name));
    }

    /// <summary>Whether the reading counts seconds or parts of them, and so has a time of day.</summary>
    public bool HasTimes => Seconds is not null;

    public TimeOfDay TimeOf(DateToken token)
    {
        var seconds = Seconds!(token.Value);
        return new TimeOfDay((int)(seconds - (DaySeconds * Math.Floor(seconds / DaySeconds))), Name == "unix" ? 0 : null);
    }

    /// <summary>Stata numbers the periods from the first of 1960, with the same count in every year.</summary>
    private static DateReading StataCount(string period, int perYear, Func<int, int, int> day)
    {
        int Read(DateToken token)
        {
            var years = Math.Floor(token.Value / perYear);
            return token.Shape == DateShape.Whole && Math.Abs(years) < 1000 ? day(StataYear + (int)years, (int)(token.Value - (years * perYear))) : -1;
        }

        return new($"stata-{period}", $"{period}s since {StataYear}", Read) { Least = double.PositiveInfinity };
    }

    private static DateReading DaysSince(string name, int year) =>
        new(name, $"days since {year}", token => token is { Shape: DateShape.Whole, Value: > -100_000 and < 100_000 } ? Day(year, 1, 1) + (int)token.Value : -1) { Least = double.PositiveInfinity };

    /// <summary>Rounding to a second first keeps a count of nanoseconds, which a double does not hold exactly, on its own day.</summary>
    private static DateReading Unix(double perSecond) =>
        Clock("unix", "Unix times", UnixEpoch, value => Math.Round(value / perSecond)) with { Least = 1e8 * perSecond };

    private static DateReading Clock(string name, string note, int epoch, Func<double, double> seconds)
    {
        int Read(DateToken token) =>
            token.Shape == DateShape.Whole && seconds(token.Value) is var count and > -1e10 and < 1e10 ? epoch + (int)Math.Floor(count / DaySeconds) : -1;
        return new(name, note, Read) { Seconds = seconds };
    }

    /// <summary>Units differ a thousandfold, so a time's size tells its unit on any date but those of early 1970 and late 1969.</summary>
    private static double SecondsBySize(double value) => Math.Round(Math.Abs(value) switch
    {
        < 1e10 => value,
        < 1e13 => value / 1e3,
        < 1e16 => value / 1e6,
        _ => value / 1e9,
    });

    private static int Full(int year) => year < 100 ? 2000 + year : year;

    private static int Hundredths(double fraction) => Math.Abs((100 * fraction) - Math.Round(100 * fraction)) < 1e-6 ? (int)Math.Round(100 * fraction) : 0;

    private static int Packed(DateToken token, Func<long, int> read) => token.Shape == DateShape.Whole && token.Value is >= 0 and < 1e15 ? read((long)token.Value) : -1;
}
