namespace Ham.Data;

/// <summary>Gives time stamps the dates of their market, which may differ from those of UTC.</summary>
internal static class LocalDates
{
    public const string Examples = "Europe/Berlin, Asia/Tokyo or UTC";

    /// <summary>Midnight in New Zealand's summer, the earliest that a market's day starts in UTC.</summary>
    private const int EarliestMidnight = 11 * TimeOfDay.Hour;

    /// <summary>A time with no zone may be a local close, unless it is as late as this.</summary>
    private const int AfterAnyClose = 21 * TimeOfDay.Hour;

    /// <summary>Midnight has one time in winter and one in summer, and a country may have changed its zone.</summary>
    private const int MostMidnights = 4;

    public static TimeZoneInfo? FindZone(string name) => TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;

    public static string NoSuchZone(string name) => $"there is no time zone '{Names.Clip(name)}' on this system. Use a name such as {Examples}.";

    /// <summary>
    /// An instant in a zone. Libraries round the offsets of local mean time differently, and pytz keeps that time until the end of 1901.
    /// So an early stamp that falls just short of midnight was written as midnight.
    /// </summary>
    public static DateTimeOffset InZone(DateTime utc, TimeZoneInfo zone)
    {
        const int FirstAgreedYear = 1902, LastSecond = 59;
        var local = TimeZoneInfo.ConvertTime(new DateTimeOffset(utc.Ticks, TimeSpan.Zero), zone);
        var isMeanTime = local.Offset.Minutes % 15 != 0;
        var isEarly = local.Year < FirstAgreedYear && local.Offset != TimeSpan.Zero;
        var doubt = TimeSpan.FromMinutes(isEarly ? 59 : isMeanTime ? 2 : 0);
        var untilMidnight = TimeSpan.FromDays(1) - local.TimeOfDay;
        var endsItsDay = local.Second == LastSecond && !isMeanTime;
        return untilMidnight <= doubt && !endsItsDay ? local + untilMidnight : local;
    }

    /// <summary>Moves each day and time into the zone that was asked for. With none, stops if the stamps seem to be local midnights.</summary>
    public static void Settle(int[] days, DateColumn column, DataSpec spec, string source, ReadLog log)
    {
        var times = column.Times;
        if (times.Count == 0)
        {
            return;
        }

        if (spec["time-zone"] is not { } name)
        {
            RefuseLocalMidnights(days, column, source, log);
            return;
        }

        // A bare 00:00:00 is how many programs write a date.
        if (times.TrueForAll(time => time is null or { Seconds: 0, Offset: null }))
        {
            return;
        }

        var zone = FindZone(name) ?? throw new HamException($"--time-zone: {NoSuchZone(name)}");
        var unzoned = times.Exists(time => time is { Offset: null }) ? " Times that state no zone were taken for UTC." : "";
        var moved = Convert(days, times, zone);
        log.Use(spec, "time-zone");
        log.Notes.Add($"{source}: the dates are those of {Names.Clip(name)}, which changed {moved} of them.{unzoned}");
    }

    private static int Convert(int[] days, List<TimeOfDay?> times, TimeZoneInfo zone)
    {
        const int Margin = 7;
        var moved = 0;
        for (var i = 0; i < times.Count; i++)
        {
            if (times[i] is not { } time || days[i] < Margin || days[i] > DateOnly.MaxValue.DayNumber - Margin)
            {
                continue;
            }

            var utc = DateOnly.FromDayNumber(days[i]).ToDateTime(default, DateTimeKind.Utc).AddSeconds(time.Seconds - (time.Offset ?? 0));
            var local = InZone(utc, zone);
            var day = DateOnly.FromDateTime(local.DateTime).DayNumber;
            moved += day == days[i] ? 0 : 1;
            days[i] = day;
            times[i] = new TimeOfDay((int)local.TimeOfDay.TotalSeconds, (int)local.Offset.TotalSeconds);
        }

        return moved;
    }

    private static void RefuseLocalMidnights(int[] days, DateColumn column, string source, ReadLog log)
    {
        var times = column.Times;
        var rows = Enumerable.Range(0, times.Count).Where(i => days[i] >= 0 && days[i] < DateOnly.MaxValue.DayNumber).ToList();
        var late = rows.FindAll(i => MayBeMidnight(times[i]));
        if (late.Count < 2 || rows.Select(i => times[i]).Distinct().Skip(MostMidnights).Any() || HasBars(rows, days, times))
        {
            return;
        }

        int[] written = [.. rows.Select(i => days[i]).Distinct().Order()];
        int[] shifted = [.. rows.Select(i => days[i] + (MayBeMidnight(times[i]) ? 1 : 0)).Distinct().Order()];
        var example = $"{source}: times such as '{Names.Clip(column.TextAt(late[0]) ?? column.TextAt(0) ?? "")}'";
        if (FitsBetter(shifted, written))
        {
            throw new HamException(
                $"{example} seem to be local midnights saved in UTC, which puts each date a day early. "
                + $"Name the market's zone with --time-zone, such as {Examples}; UTC keeps the dates as written.");
        }

        if (times[late[0]]!.Value.Offset == 0)
        {
            log.Notes.Add(
                $"{example} are late in the day in UTC, and that day was taken. "
                + "If they stand for midnight further east, each is a day early; set --time-zone.");
        }
    }

    private static bool HasBars(List<int> rows, int[] days, List<TimeOfDay?> times) =>
        2 * rows.Zip(rows.Skip(1)).Count(pair => days[pair.First] == days[pair.Second] && times[pair.First] != times[pair.Second]) >= rows.Count;

    private static bool MayBeMidnight(TimeOfDay? time)
    {
        const int QuarterHour = TimeOfDay.Hour / 4;
        return time is { Offset: 0, Seconds: >= EarliestMidnight } or { Offset: null, Seconds: >= AfterAnyClose } && time.Value.Seconds % QuarterHour == 0;
    }

    /// <summary>Whether a day's shift takes dates off Sundays, puts them all on the first of a month, or closes gaps.</summary>
    private static bool FitsBetter(int[] shifted, int[] written)
    {
        if (Spacing.Infer(shifted, out _) is not { } frequency)
        {
            return false;
        }

        static int Weekends(int[] days) => days.Count(day => DateOnly.FromDayNumber(day).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday);
        int Irregular(int[] days) => days.Zip(days.Skip(1)).Count(pair => Spacing.Steps(frequency, pair.First, pair.Second, everyDay: false) != 1);
        if (frequency <= Frequency.Weekly)
        {
            return Weekends(written) > 2 * (Weekends(shifted) + 1);
        }

        return Array.TrueForAll(shifted, day => DateOnly.FromDayNumber(day).Day == 1) || Irregular(shifted) < Irregular(written);
    }
}
