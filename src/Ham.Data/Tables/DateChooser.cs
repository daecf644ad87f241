namespace Ham.Data;

/// <summary>The columns that tell a row's time. With none, the rows are numbered.</summary>
internal sealed record TimeColumns(int[] Columns, bool IsQuarter = false, bool IsNumbered = false);

/// <summary>Finds the column or columns that hold a table's dates.</summary>
internal sealed class DateChooser(Layout layout, Columns columns, DataSpec spec, string source)
{
    private readonly int? group = columns.Group;

    private bool CountsPeriods => spec["date-format"] == DateReading.Period;

    /// <summary>Of several series side by side, each with its dates, the one in column <paramref name="value"/> has the nearest on its left.</summary>
    public TimeColumns Choose(int? value)
    {
        if (spec["date"] is { } asked)
        {
            if (Names.Fold(asked) == "none" && columns.Matches(asked).Count == 0)
            {
                return new([], IsNumbered: true);
            }

            int[] parts = columns.Matches(asked).Count > 0 ? [] : [.. asked.Split('+', StringSplitOptions.TrimEntries).SelectMany(columns.Matches)];
            return parts.Length is 2 or 3 && parts.Length == asked.Count('+') + 1
                ? new(parts, parts.Length == 2 && ColumnNames.Quarters.Contains(columns.Keys[parts[1]]))
                : InOne(columns.Asked("date")!.Value);
        }

        int Named(string[] names) => Array.FindIndex(columns.Keys, names.Contains);
        var (year, month, quarter, day) = (Named(ColumnNames.Years), Part(ColumnNames.Months, 12), Part(ColumnNames.Quarters, 4), Named(ColumnNames.Days));
        month = Math.Max(month, quarter) < 0 && year >= 0 && layout.Cells(year).Distinct().Count() < layout.Sample.Count ? Part(["period"], 12) : month;
        var candidates = WithoutTimes(columns.Where(j => ColumnNames.Dates.Contains(columns.Keys[j]) ? HoldsDates(j) : layout.IsMostly(j, Layout.IsDate)));
        candidates.RemoveAll(j => j == group);
        var named = ColumnNames.Dates.Select(name => candidates.FindAll(j => columns.Keys[j] == name)).FirstOrDefault(found => found.Count > 0);
        if (named is [var only] && only == year && Math.Max(month, quarter) >= 0)
        {
            return month < 0 ? new([year, quarter], IsQuarter: true) : new(day < 0 ? [year, month] : [year, month, day]);
        }

        if (named is [var leftmost, ..] && value is { } place)
        {
            named = TwinBetween(leftmost, place) is { } twin ? [twin] : named.FindAll(j => j < place) is [_] before ? before : named;
        }

        var dated = named ?? candidates;
        if (dated.Count == 0)
        {
            // A panel's identifiers come before its dates. After a count of periods, large numbers are prices.
            var leading = columns.Where(MayLead).Take(2);
            var first = leading.FirstOrDefault(j => !ColumnNames.IsUsual(layout.Header[j]) && (HoldsDates(j) || MayCountPeriods(j)), -1);
            var dates = leading.Where(j => !ColumnNames.IsUsual(layout.Header[j]) && HoldsDates(j));
            var isCount = first >= 0 && !HoldsDates(first) && layout.Header[first][0] != '#';
            dated = isCount && !dates.Any(layout.IsRising) ? [] : [.. dates.Take(1)];

            // Beside a column of periods, large numbers in no order are a measurement.
            var isDoubtful = dated is [var guess] && (spec.IsGeneral || !layout.IsMonotone(guess));
            dated = isDoubtful && NamedPeriods() is not null ? [] : dated;
        }

        return columns.One("date", dated) is { } date ? InOne(date) : WithoutDates();
    }

    private TimeColumns InOne(int column) =>
        new([column], IsNumbered: CountsPeriods || (spec["date-format"] is null && !HoldsDates(column) && HoldsWholeNumbers(column)));

    private TimeColumns WithoutDates()
    {
        var counts = layout.Header.Length > 1 && group is null && MayLead(0) && !ColumnNames.IsUsual(layout.Header[0]) && MayCountPeriods(0);
        if ((NamedPeriods() ?? (counts ? 0 : null)) is { } periods)
        {
            return new([periods], IsNumbered: true);
        }

        // Numbering the rows would hide dates that are only unreadable, and with them the rows' order. A second file is joined by its dates.
        var hasUnreadDates = columns.Where(j => j != group && !IsSeries(j) && (ColumnNames.IsDate(layout.Header[j]) || (j == 0 && LooksDated(j)))).Count > 0;
        return hasUnreadDates || spec.IsSecond || spec["date-format"] is not null ? throw NoDates() : new([], IsNumbered: true);
    }

    private int? NamedPeriods() => ColumnNames.Periods
        .SelectMany(name => columns.Where(j => columns.Keys[j] == name && j != group && HoldsWholeNumbers(j)))
        .Where(j => !spec.SeriesHere.Any(series => series.IsObserved && IsColumnOf(series, j)))
        .Select(j => (int?)j)
        .FirstOrDefault();

    /// <summary>Whether a column may hold dates that its name does not announce. In a panel those repeat, as codes do.</summary>
    private bool MayLead(int column) => column != group && !ColumnNames.IsIdentifier(layout.Header[column])
        && (spec.IsGeneral ? !IsSeries(column) && !HoldsFractions(column) : !layout.IsCode(column));

    private bool IsSeries(int column) => spec.SeriesHere.Any(series => IsColumnOf(series, column));

    private bool IsColumnOf(SeriesSpec series, int column) => columns.Matches(series.Column ?? series.Name).Contains(column);

    private bool HoldsFractions(int column) => !layout.IsMonotone(column) && !HoldsWholeNumbers(column);

    private bool HoldsWholeNumbers(int column) => layout.IsMostly(column, cell => double.IsInteger(NumberText.Parse(cell).WithPoint));

    private bool LooksDated(int column) => layout.IsMostly(column, cell => cell.Any(char.IsAsciiDigit) && !NumberText.Parse(cell).IsNumber);

    /// <summary>The last column before <paramref name="value"/> that starts another series by repeating the date column's name, as Date or as pandas' Date.1.</summary>
    public int? TwinBetween(int date, int value)
    {
        string Stem(int j) => layout.Header[j].Split('#', '.')[0].Trim();
        return columns.Where(j => j > date + 1 && j < value && Stem(j).Length > 0 && Stem(j) == Stem(date) && HoldsDates(j)) is [.., var twin] ? twin : null;
    }

    /// <summary>The column with the likeliest of the names that holds months or quarters, or -1. A q may as well be Tobin's.</summary>
    private int Part(string[] names, int most) => names.SelectMany(name => columns.Where(j => columns.Keys[j] == name)).FirstOrDefault(
        j => layout.IsMostly(j, cell => NumberText.Parse(cell) is { IsNumber: true, WithPoint: var number } ? double.IsInteger(number) && number >= 1 && number <= most : DateToken.Parse($"2000-{cell}").Shape == DateShape.Known),
        -1);

    /// <summary>A column of times of day beside the dates, as bars within a day often have. Where dates repeat, it may have any name.</summary>
    public int? TimeBeside(int[] date)
    {
        var others = columns.Where(j => !date.Contains(j));
        var named = others.FindAll(j => ColumnNames.Times.Contains(columns.Keys[j]));
        var found = named.FindAll(j => HoldsClocks(j) || HoldsStampsOfOneDay(j, date[0]) || layout.IsMostly(j, IsPackedTime));
        if (found.Count == 0 && date is [var single] && 2 * layout.Cells(single).Distinct().Count() <= layout.Sample.Count)
        {
            found = others.FindAll(j => HoldsClocks(j) && layout.Cells(j).Distinct().Skip(1).Any());
        }

        return found is [var only] ? only : null;
    }

    private static bool IsPackedTime(string cell) => TimeOfDay.Parse(cell) is not null && !Layout.IsDate(cell);

    private bool HoldsClocks(int column) =>
        layout.IsMostly(column, TimeOfDay.IsClock) && layout.Cells(column).All(cell => TimeOfDay.IsClock(cell) || !Layout.IsDate(cell));

    /// <summary>Stata and Excel keep a time of day as a stamp on the first day of their calendars. Other files repeat the row's own date.</summary>
    private bool HoldsStampsOfOneDay(int column, int date)
    {
        if (!layout.IsMostly(column, Layout.IsDate) || layout.Cells(column).All(cell => TimeOfDay.Within(cell).IsEmpty))
        {
            return false;
        }

        return HasOneDay(column) || Days(column).SequenceEqual(Days(date));
    }

    private bool HasOneDay(int column) => Days(column).Where(day => day.Shape != DateShape.None).Distinct().Count() == 1;

    private IEnumerable<DateToken> Days(int column) => layout.Cells(column).Select(cell => DateToken.Parse(cell));

    /// <summary>The columns that hold dates, of which any that hold only times of day give way to the rest.</summary>
    private List<int> WithoutTimes(List<int> dated)
    {
        bool HoldsOnlyTimes(int j) => HoldsClocks(j) || (ColumnNames.Times.Contains(columns.Keys[j]) && HasOneDay(j));
        return dated.Count > 1 && dated.FindAll(j => !HoldsOnlyTimes(j)) is [_, ..] rest ? rest : dated;
    }

    /// <summary>Small numbers are dates only under a format that counts periods, and never where they are row numbers.</summary>
    private bool HoldsDates(int column)
    {
        var countsPeriods = spec["date-format"]?.StartsWith("stata", StringComparison.OrdinalIgnoreCase) == true;
        var allowsSmall = countsPeriods && (ColumnNames.IsDate(layout.Header[column]) || MayCountPeriods(column));
        return layout.IsMostly(column, cell =>
            DateToken.Parse(cell) is { Shape: not DateShape.None } token && (allowsSmall || token.Shape != DateShape.Whole || Math.Abs(token.Value) >= 1000));
    }

    private bool MayCountPeriods(int column) => layout.IsCounter(column) && layout.Cells(column).First() is not ("0" or "1");

    private HamException NoDates()
    {
        var unread = Array.FindIndex(layout.Header, ColumnNames.IsDate);
        unread = unread >= 0 ? unread : columns.Where(MayCountPeriods).FirstOrDefault(-1);
        var example = "";
        if (unread >= 0)
        {
            var cell = layout.Cells(unread).First();
            var advice = int.TryParse(cell, out _) ? $" If it counts periods from 1960, set {spec.Flag("date-format")} to {DateReading.StataPeriods}." : "";
            example = $" Column '{layout.Header[unread]}' holds '{Names.Clip(cell)}', which is not a date that Ham reads.{advice}";
        }

        return new HamException($"{source} has no column of dates.{example} Dates go down one column, written such as 1991-01 or 1991-01-31. "
            + $"{(spec.IsSecond ? "" : "To number the rows as they stand, give --date none. ")}{columns.Listing}");
    }
}
