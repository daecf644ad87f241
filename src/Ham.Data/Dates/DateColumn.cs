namespace Ham.Data;

/// <summary>A column of dates, whose ambiguous cells are settled by the whole column.</summary>
internal sealed class DateColumn(string source, string formatFlag = "--date-format")
{
    private const int TextsKept = 2000;

    /// <summary>Excel's number for 1982. R's and Stata's day numbers stay below it for decades yet.</summary>
    private const int OnlyExcel = 30_000;

    /// <summary>No record of prices starts after this year, while Stata's weeks have had such numbers since 2000.</summary>
    private const int LatestFirstYear = 2080;

    /// <summary>Stata's months, quarters and weeks stay below this until 2036.</summary>
    private const int LargestStataPeriod = 4000;
    private readonly Dictionary<string, TimeOfDay?> knownTimes = [];
    private readonly List<DateToken> tokens = [];
    private readonly Dictionary<int, string> texts = [];
    private (int Row, string Text)? firstTriple;
    private bool hasNumbers, hasShortYears;
    private double largest;

    /// <summary>Whether the rows are a panel's, so that their order and their repeats say nothing of how to read a date.</summary>
    public bool IsPanel { get; init; }

    /// <summary>Whether whole numbers run on from three digits to four, as periods do and the years of a record do not.</summary>
    public bool PassesAThousand => tokens.Exists(token => token is { Shape: DateShape.Whole, Value: 999 })
        && tokens.Exists(token => token is { Shape: DateShape.Whole, Value: 1000 });

    public string FormatFlag => formatFlag;

    /// <summary>Each cell's time of day, as far as the last cell that has one.</summary>
    public List<TimeOfDay?> Times { get; } = [];

    /// <summary>Whether the format that was given decided how any cell was read.</summary>
    public bool UsedFormat { get; private set; }

    public TimeOfDay? TimeAt(int index) => index < Times.Count ? Times[index] : null;

    /// <param name="time">The cell of a separate column of times, if there is one.</param>
    public void Add(string text, int row, string? time = null)
    {
        var token = DateToken.Parse(text);
        AddTime(time is null ? TimeOfDay.Within(text) : time);
        var triple = token.Shape is DateShape.Triple or DateShape.NamedTriple;
        if (tokens.Count < TextsKept || (token.Shape == DateShape.None && texts.Count < 2 * TextsKept))
        {
            texts[tokens.Count] = text;
        }

        firstTriple ??= triple && token.Number / 100 != token.Number % 100 ? (row, text) : null;
        hasNumbers |= token.Shape is DateShape.YearAndPart or DateShape.Whole;
        largest = token.Shape == DateShape.Whole ? Math.Max(largest, Math.Abs(token.Value)) : largest;
        hasShortYears |= HasShortYear(token);
        tokens.Add(token);
    }

    public string? TextAt(int index) => texts.GetValueOrDefault(index);

    /// <summary>The day number that holds each cell's period, or -1 where it is not a whole number in range.</summary>
    public int[] AsPeriods() =>
    [
        .. tokens.Select(token => token is { Shape: DateShape.Whole, Value: >= Frequencies.LeastPeriod and <= Frequencies.GreatestPeriod }
            ? Frequency.Numbered.StartOf((int)token.Value).DayNumber
            : -1),
    ];

    /// <summary>Each cell's day number, or -1 where it is not a date.</summary>
    public int[] Settle(string? format, List<string> notes)
    {
        var allowed = format is null ? [] : DateReading.Allowed(format);
        DateReading[] Candidates(DateReading[] all) => Array.FindAll(all, allowed.Contains) is [_, ..] chosen ? chosen : all;
        var hasTriples = tokens.Exists(token => token.Shape is DateShape.Triple or DateShape.NamedTriple);
        var hasPairs = !hasTriples && hasShortYears && 2 * tokens.Count(token => token.Shape == DateShape.Pair) > tokens.Count;
        var order = hasTriples || hasPairs ? ChooseOrder(Candidates(hasTriples ? DateReading.Orders : DateReading.Pairs)) : null;
        var numbers = hasNumbers ? Candidates(DateReading.Numbers).Where(r => largest >= r.Least || allowed.Contains(r)).MinBy(r => Misfit(Read(order, r))) : null;
        if (format is null && numbers?.Name == "excel" && largest < OnlyExcel)
        {
            throw new HamException($"{source}: day numbers such as '{TextAt(0)}' may count from 1900, 1960 or 1970. Set {formatFlag} to excel, stata (which is SAS's too) or r.");
        }

        RefuseStataPeriods(numbers, format);
        var days = Read(order, numbers);
        UsedFormat = allowed.Contains(order) || allowed.Contains(numbers);
        if (numbers is { HasTimes: true })
        {
            Times.Clear();
            Times.AddRange(tokens.Select((token, i) => token.Shape == DateShape.Whole && days[i] >= 0 ? numbers.TimeOf(token) : (TimeOfDay?)null));
        }

        var how = new[] { firstTriple is null ? null : order?.Note, numbers?.Note, hasShortYears ? "two-digit years, the last between 1950 and 2049" : null }.OfType<string>().ToList();
        if (how.Count > 0 && Array.FindIndex(days, day => day >= 0) is var first and >= 0)
        {
            notes.Add($"{source}: the dates were read as {string.Join(", with ", how)}; '{TextAt(first)}' is {DateOnly.FromDayNumber(days[first]):O}.");
        }

        return days;
    }

    private void AddTime(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return;
        }

        if (!knownTimes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var time))
        {
            time = TimeOfDay.Parse(text.ToString());
            if (knownTimes.Count < TextsKept)
            {
                knownTimes[text.ToString()] = time;
            }
        }

        while (Times.Count < tokens.Count)
        {
            Times.Add(null);
        }

        Times.Add(time);
    }

    /// <summary>Stata's weeks would pass for years to come, and any of its periods for days of the 1960s without a weekend.</summary>
    private void RefuseStataPeriods(DateReading? numbers, string? format)
    {
        const int Week = 7;
        if (numbers is null || largest >= LargestStataPeriod || 2 * tokens.Count(token => token.Shape == DateShape.Whole) < tokens.Count)
        {
            return;
        }

        var counts = tokens.Where(token => token.Shape == DateShape.Whole).Select(token => token.Value).Distinct().ToList();
        if (counts.Count <= Week)
        {
            return;
        }

        if (format is null && counts.Min() > LatestFirstYear)
        {
            throw new HamException($"{source}: numbers such as '{TextAt(0)}' may be years or Stata's weeks. Set {formatFlag} to yyyy or stata-week, or to period if they only count.");
        }

        if (numbers.Name == "stata" && counts.Max() - counts.Min() == counts.Count - 1)
        {
            throw new HamException(
                $"{source}: numbers such as '{TextAt(0)}' run on without a weekend, so they are not Stata's days. Set {formatFlag} to {DateReading.StataPeriods}.");
        }
    }

    private static bool HasShortYear(DateToken token) => token.Shape is DateShape.ShortYear or DateShape.Pair || (token.Shape is DateShape.Triple or DateShape.NamedTriple && token.Year < 100);

    /// <summary>The order under which the column is a clearly more regular series than under any other.</summary>
    private DateReading ChooseOrder(DateReading[] candidates)
    {
        var ranked = candidates.Select(reading => (Reading: reading, Days: Read(reading, null))).Select(r => (r.Reading, r.Days, Misfit: Misfit(r.Days))).OrderBy(r => r.Misfit).ToList();
        var best = ranked[0];
        foreach (var rival in ranked.Skip(1).Where(rival => !rival.Days.AsSpan().SequenceEqual(best.Days)))
        {
            var (refutesRival, refutesBest) = (OnlyValidIn(best.Days, rival.Days), OnlyValidIn(rival.Days, best.Days));
            if (refutesRival >= 0 && refutesBest >= 0 && !rival.Reading.IsYearFirst && !best.Reading.IsYearFirst)
            {
                throw new HamException($"{source} mixes day-first and month-first dates, such as {Show(refutesRival)} and {Show(refutesBest)}. Write them all one way.");
            }

            if (refutesRival < 0 && rival.Misfit <= 3 * best.Misfit)
            {
                var (row, text) = firstTriple ?? (0, TextAt(0) ?? "");
                throw new HamException(
                    $"{source}, row {row}: '{text}' may be {best.Reading.Note} or {rival.Reading.Note}, and the column fits both. Set {formatFlag} to {best.Reading.Name} or {rival.Reading.Name}.");
            }
        }

        return best.Reading;
    }

    private string Show(int index) => $"'{TextAt(index) ?? $"{tokens[index].Number / 100}/{tokens[index].Number % 100}/{tokens[index].Year}"}'";

    private static int OnlyValidIn(int[] valid, int[] invalid) => Enumerable.Range(0, valid.Length).FirstOrDefault(i => valid[i] >= 0 && invalid[i] < 0, -1);

    /// <summary>How far the days are from a regular series: cells that are no date, and steps that repeat, skip or turn back.</summary>
    private long Misfit(int[] days)
    {
        var valid = Array.FindAll(days, day => day >= 0);
        long misfit = 2L * (days.Length - valid.Length);
        valid = IsPanel ? [.. valid.Distinct().Order()] : valid;
        var direction = valid.Length > 1 && valid[0] > valid[^1] ? -1 : 1;
        var frequency = Spacing.Infer(valid, out _);
        for (var i = 1; i < valid.Length; i++)
        {
            var (earlier, later) = direction > 0 ? (valid[i - 1], valid[i]) : (valid[i], valid[i - 1]);
            misfit += frequency is { } known && Spacing.Steps(known, earlier, later, everyDay: false) == 1 ? 0 : 1;
        }

        return misfit;
    }

    private int[] Read(DateReading? order, DateReading? numbers)
    {
        var (days, pairs) = (new int[tokens.Count], DateReading.Pairs.Contains(order));
        for (var i = 0; i < days.Length; i++)
        {
            days[i] = tokens[i].Shape switch
            {
                DateShape.Known or DateShape.ShortYear => tokens[i].Number,
                DateShape.Triple or DateShape.NamedTriple => order?.Read(tokens[i]) ?? -1,
                DateShape.Pair when pairs => order!.Read(tokens[i]),
                DateShape.YearAndPart or DateShape.Whole => numbers?.Read(tokens[i]) ?? -1,
                _ => -1,
            };
        }

        if (hasShortYears)
        {
            PlaceCenturies(days);
        }

        return days;
    }

    /// <summary>Puts each two-digit year in the century nearest the row before. With no full year to start from, the last falls in 1950 to 2049.</summary>
    private void PlaceCenturies(int[] days)
    {
        var rows = Enumerable.Range(0, days.Length).Where(i => days[i] >= 0).ToList();
        int[] years = [.. rows.Select(i => DateOnly.FromDayNumber(days[i]).Year)];
        var anchor = rows.FindIndex(i => !HasShortYear(tokens[i]));
        void Follow(int k, int neighbour) => years[k] += HasShortYear(tokens[rows[k]]) ? 100 * (int)Math.Round((years[neighbour] - years[k]) / 100.0) : 0;
        for (var k = Math.Max(anchor, 0) + 1; k < years.Length; k++)
        {
            Follow(k, k - 1);
        }

        for (var k = anchor - 1; k >= 0; k--)
        {
            Follow(k, k + 1);
        }

        var shift = anchor >= 0 || years.Length == 0 ? 0 : 100 * (int)Math.Floor((2049 - years.Max()) / 100.0);
        for (var k = 0; k < years.Length; k++)
        {
            var date = DateOnly.FromDayNumber(days[rows[k]]);
            days[rows[k]] = DateToken.Day(years[k] + shift, date.Month, date.Day);
        }
    }
}
