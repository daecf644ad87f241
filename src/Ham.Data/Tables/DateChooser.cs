namespace Ham.Data;

/// <summary>Finds the column or columns that hold a table's dates.</summary>
internal sealed class DateChooser(Layout layout, Columns columns, DataSpec spec, string source)
{
    /// <summary>Of several series side by side, each with its dates, the one in column <paramref name="value"/> has the nearest on its left.</summary>
    public (int[] Columns, bool IsQuarter) Choose(int? value)
    {
        if (spec["date"] is { } asked)
        {
            int[] parts = columns.Matches(asked).Count > 0 ? [] : [.. asked.Split('+', StringSplitOptions.TrimEntries).SelectMany(columns.Matches)];
            return parts.Length is 2 or 3 && parts.Length == asked.Count('+') + 1 ? (parts, parts.Length == 2 && ColumnNames.Quarters.Contains(columns.Keys[parts[1]])) : ([columns.Asked("date")!.Value], false);
        }

        int Named(string[] names) => Array.FindIndex(columns.Keys, names.Contains);
        var (year, month, quarter, day) = (Named(ColumnNames.Years), Part(ColumnNames.Months, 12), Part(ColumnNames.Quarters, 4), Named(ColumnNames.Days));
        month = Math.Max(month, quarter) < 0 && year >= 0 && layout.Cells(year).Distinct().Count() < layout.Sample.Count ? Part(["period"], 12) : month;
        var named = ColumnNames.Dates.Select(name => columns.Where(j => columns.Keys[j] == name && HoldsDates(j))).FirstOrDefault(found => found.Count > 0);
        if (named is [var only] && only == year && Math.Max(month, quarter) >= 0)
        {
            return month < 0 ? ([year, quarter], true) : (day < 0 ? [year, month] : [year, month, day], false);
        }

        if (named is [var leftmost, ..] && value is { } place)
        {
            named = TwinBetween(leftmost, place) is { } twin ? [twin] : named.FindAll(j => j < place) is [_] before ? before : named;
        }

        var dated = named ?? columns.Where(j => layout.IsMostly(j, Layout.IsDate));
        if (dated.Count == 0 && columns.Where(j => j < 2 && !ColumnNames.IsUsual(layout.Header[j]) && HoldsDates(j)) is [var first, ..])
        {
            dated = [first];
        }

        return ([columns.One("date", dated) ?? throw NoDates()], false);
    }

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

    private bool HoldsDates(int column) =>
        layout.IsMostly(column, cell => DateToken.Parse(cell) is { Shape: not DateShape.None } token && !(token.Shape == DateShape.Whole && Math.Abs(token.Value) < 1000));

    private HamException NoDates()
    {
        var example = Array.FindIndex(layout.Header, ColumnNames.IsDate) is var unread and >= 0
            ? $" Column '{layout.Header[unread]}' holds '{Names.Clip(layout.Cells(unread).First())}', which is not a date that Ham reads."
            : "";
        return new HamException($"{source} has no column of dates.{example} Dates go down one column, written such as 1991-01 or 1991-01-31. {columns.Listing}");
    }
}
