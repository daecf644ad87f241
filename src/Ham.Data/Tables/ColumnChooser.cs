namespace Ham.Data;

/// <summary>The columns to read. Dates take one column, or several for a year, a month or quarter, and a day.</summary>
internal sealed record ColumnChoice(int[] Date, bool IsQuarter, Dictionary<string, int> Values);

/// <summary>Finds each role's column by its name, and refuses to guess between real candidates.</summary>
internal sealed class ColumnChooser(Layout layout, DataSpec spec, string source, List<string> notes)
{
    private readonly string[] header = layout.Header;
    private readonly string[] keys = Array.ConvertAll(layout.Header, ColumnNames.Key);
    private readonly List<int> taken = [];

    /// <summary>Shiller's files call the nominal series P and D, and those adjusted for inflation Price and Dividend.</summary>
    private bool IsShiller => keys.Contains("p") && keys.Contains("d") && keys.Contains("cpi");

    /// <summary>Quotes by day. Any dividends in them are single payments, not the level that a fundamental needs.</summary>
    private bool IsQuotes => keys.Contains("open") && keys.Contains("close");

    public static ColumnChoice ForPrices(ColumnChooser chooser) => chooser.Choose(chooser.PriceAndFundamental);

    public static ColumnChoice ForJoin(ColumnChooser chooser) => chooser.Choose(chooser.Joined);

    private ColumnChoice Choose(Func<Dictionary<string, int>> values)
    {
        var (date, isQuarter) = DateColumns();
        taken.AddRange(date);
        return new ColumnChoice(date, isQuarter, values());
    }

    private (int[] Columns, bool IsQuarter) DateColumns()
    {
        if (Asked("date") is { } asked)
        {
            return ([asked], false);
        }

        bool HoldsDates(int j) => layout.IsMostly(j, cell => DateToken.Parse(cell) is { Shape: not DateShape.None } token && !(token.Shape == DateShape.Whole && token.Value < 1000));
        int Named(params string[] names) => Array.FindIndex(keys, names.Contains);
        var (year, month, quarter, day) = (Named("year", "yr", "jahr"), Named("month", "mo", "monat"), Named("quarter", "qtr"), Named("day", "tag"));
        var named = ColumnNames.Dates.Select(name => Where(j => keys[j] == name && HoldsDates(j))).FirstOrDefault(found => found.Count > 0);
        if (named is [var only] && only == year && Math.Max(month, quarter) >= 0)
        {
            return month < 0 ? ([year, quarter], true) : (day < 0 ? [year, month] : [year, month, day], false);
        }

        var dated = named ?? Where(j => layout.IsMostly(j, Layout.IsDate));
        if (dated.Count == 0 && Where(j => j < 2 && !ColumnNames.IsUsual(header[j]) && HoldsDates(j)) is [var first, ..])
        {
            dated = [first];
        }

        var example = Array.FindIndex(header, ColumnNames.IsDate) is var unread and >= 0 ? $" Column '{header[unread]}' holds '{Names.Clip(layout.Cells(unread).First())}', which is not a date that Ham reads." : "";
        return ([One("date", dated) ?? throw new HamException($"{source} has no column of dates.{example} Dates go down one column, written such as 1991-01 or 1991-01-31. {Listing()}")], false);
    }

    private Dictionary<string, int> PriceAndFundamental()
    {
        var (price, dividend, fundamental) = (Asked("price"), spec.JoinedRole is null ? Asked("dividend") : null, spec.JoinedRole is null ? Asked("fundamental") : null);
        taken.AddRange(new[] { price, dividend, fundamental }.OfType<int>());
        if (dividend is null && fundamental is null && spec.JoinedRole is null)
        {
            List<int> Usual(string role, string[] names) => spec[role] is null ? Free(names) : [];
            var dividends = IsQuotes ? [] : Usual("dividend", IsShiller ? ["d"] : ColumnNames.Dividends);
            var fundamentals = Usual("fundamental", ColumnNames.Fundamentals);
            if (dividends.Count > 0 && fundamentals.Count > 0)
            {
                throw new HamException($"{source} has both a dividend, '{header[dividends[0]]}', and a fundamental, '{header[fundamentals[0]]}'. Choose with --dividend or --fundamental.");
            }

            // A nominal dividend must not be paired in silence with a real price.
            var unusual = price is { } p && (IsShiller ? keys[p] != "p" : keys[p].Contains("real"));
            (dividend, fundamental) = (One("dividend", unusual && dividends.Count > 0 ? Akin("div", dividends) : dividends), One("fundamental", fundamentals));
            taken.AddRange(new[] { dividend, fundamental }.OfType<int>());
        }

        var chosen = new Dictionary<string, int> { ["price"] = price ?? FindPrice(dividend is { } d && (IsShiller ? keys[d] != "d" : keys[d].Contains("real"))) };
        if ((dividend ?? fundamental) is { } second)
        {
            chosen[dividend is null ? "fundamental" : "dividend"] = second;
        }

        return chosen;
    }

    private int FindPrice(bool unusualDividend)
    {
        var candidates = Free(IsShiller ? ["p"] : IsQuotes && keys.Contains("adjclose") ? ["adjclose"] : ColumnNames.Prices);
        if (candidates is [var adjusted] && keys[adjusted] == "adjclose" && keys.Contains("close"))
        {
            notes.Add($"{source}: the price is '{header[adjusted]}', which includes reinvested dividends; --price Close leaves them out.");
        }

        candidates = candidates.Count > 0 ? (unusualDividend ? Akin("price", candidates) : candidates) : Free(ColumnNames.VaguePrices) is [_, ..] vague ? vague : Numeric();
        return One("price", candidates) ?? throw new HamException($"{source} has no column of numbers for the price; name it with --price. {Listing()}");
    }

    private Dictionary<string, int> Joined()
    {
        var role = spec.JoinedRole!;
        var usual = Free(role == "fundamental" ? ColumnNames.Fundamentals : IsShiller ? ["d"] : ColumnNames.Dividends);
        return new() { [role] = Asked(role) ?? One(role, usual.Count > 0 ? usual : Numeric()) ?? throw new HamException($"{source} has no column of numbers for the {role}. {Listing()}") };
    }

    private int? Asked(string role)
    {
        if (spec[role] is not { } name)
        {
            return null;
        }

        if (name is ['#', .. var digits] && int.TryParse(digits, out var place) && place >= 1 && place <= header.Length)
        {
            return place - 1;
        }

        var matches = Where(j => header[j] == name) is [_] exact ? exact : Where(j => Names.Fold(header[j]) == Names.Fold(name)) is [_, ..] folded ? folded : Where(j => keys[j] == Names.Fold(name));
        return matches.Count > 0 || (role is "dividend" or "fundamental" && Names.Fold(name) == "none")
            ? One(role, matches)
            : throw new HamException($"{source} has no column '{Names.Clip(name)}' for the {role}. {Names.Suggest(name, header)}");
    }

    private int? One(string role, List<int> candidates) => candidates switch
    {
        [] => null,
        [var only] => only,
        _ => throw new HamException($"{source}: the {role} could be any of {string.Join(", ", candidates.Take(20).Select(j => $"'{header[j]}'"))}. Choose with --{role}, or '{role}:' under data in a study."),
    };

    private List<int> Akin(string word, List<int> usual) => Where(j => !taken.Contains(j) && (usual.Contains(j) || keys[j].Contains(word)));

    private List<int> Free(string[] names) => Where(j => names.Contains(keys[j]) && !taken.Contains(j) && !layout.IsCounter(j));

    private List<int> Numeric() => Where(j => j < layout.Width && !taken.Contains(j) && !layout.IsCounter(j) && !ColumnNames.IsUsual(header[j]) && layout.IsMostly(j, cell => NumberText.Parse(cell).IsNumber));

    private List<int> Where(Func<int, bool> test) => [.. Enumerable.Range(0, header.Length).Where(test)];

    private string Listing() => $"The columns are: {string.Join(", ", header.Take(30).Select(Names.Clip))}.";
}
