namespace Ham.Data;

/// <summary>Finds the columns of the price, the dividend and the fundamental by their usual names.</summary>
internal sealed class ColumnChooser
{
    private readonly Layout layout;
    private readonly DataSpec spec;
    private readonly string source;
    private readonly List<string> notes;
    private readonly Columns columns;
    private readonly WeakNames weakNames;
    private readonly RowFilter filter;
    private readonly SeriesColumns seriesColumns;
    private readonly List<int> taken = [];

    public ColumnChooser(Layout layout, RowFilter filter, DataSpec spec, string source, List<string> notes)
    {
        (this.layout, this.filter, this.spec, this.source, this.notes) = (layout, filter, spec, source, notes);
        columns = new Columns(layout, spec, source);
        weakNames = new WeakNames(layout, columns, source);
        seriesColumns = new SeriesColumns(columns, source);
    }

    /// <summary>The columns that date a row, once they are chosen.</summary>
    public int[] Stamp { get; private set; } = [];

    private string[] Header => layout.Header;

    private string[] Keys => columns.Keys;

    private bool IsShiller => weakNames.IsShiller;

    /// <summary>Quotes by day. Any dividends in them are single payments, not the level that a fundamental needs.</summary>
    private bool IsQuotes => Keys.Contains("open") && Keys.Contains("close");

    public static ColumnChoice ForPrices(ColumnChooser chooser) => chooser.spec[Returns.Role] is null
        ? chooser.Choose("price", ColumnNames.Prices, chooser.PriceAndFundamental)
        : chooser.Choose(Returns.Role, Array.Empty<string>(), chooser.ReturnsAndFundamental);

    public static ColumnChoice ForSystems(ColumnChooser chooser) => chooser.spec.SeriesHere.FirstOrDefault() is { } first
        ? chooser.Choose(first.Role, chooser.columns.Matches(first.Column ?? first.Name), chooser.FindSeries)
        : throw new HamException($"Every series has a file of its own, so nothing is read from {chooser.source}. Name one of those files as the data.");

    public static ColumnChoice ForJoin(ColumnChooser chooser) => chooser.Choose(chooser.spec.JoinedRole!, chooser.UsualNames(chooser.spec.JoinedRole!), chooser.Joined);

    public static ColumnChoice ForSeries(ColumnChooser chooser)
    {
        var series = chooser.spec.JoinedSeries!;
        var named = chooser.columns.Matches(series.Column ?? series.Name);
        return chooser.Choose(series.Role, named, () => new() { [series.Role] = chooser.seriesColumns.Find(series, chooser.Measures()) });
    }

    private ColumnChoice Choose(string mainRole, string[] mainNames, Func<Dictionary<string, int>> chooseValues)
    {
        var likely = columns.Asked(mainRole) is { } asked ? [asked] : columns.Where(j => mainNames.Contains(Keys[j]));
        return Choose(mainRole, likely, chooseValues);
    }

    /// <param name="likely">The columns that the main role may have, by which the dates are chosen among several.</param>
    private ColumnChoice Choose(string mainRole, List<int> likely, Func<Dictionary<string, int>> chooseValues)
    {
        var dates = new DateChooser(layout, columns, spec, source);
        var (date, isQuarter, isNumbered) = dates.Choose(likely is [var usual] ? usual : null);
        var time = isNumbered ? null : dates.TimeBeside(date);
        var group = columns.Group;
        if (group is { } both && date.Contains(both))
        {
            throw new HamException($"{source}: column '{Header[both]}' cannot be both the date and the group. {columns.Listing}");
        }

        Stamp = time is null ? date : [.. date, time.Value];
        taken.AddRange([.. Stamp, .. filter.Places]);
        taken.AddRange(group is { } place ? [place] : []);
        var choice = new ColumnChoice(date, isQuarter, chooseValues()) { Time = time, IsNumbered = isNumbered, Group = group };
        foreach (var (role, j) in choice.Values)
        {
            if (date is [var only] && dates.TwinBetween(only, j) is { } twin)
            {
                choice = choice with { OtherDates = [.. choice.OtherDates, (twin, j)] };
            }

            if (SeriesSpec.IsRole(role))
            {
                // A series is taken as it is, so it may be any column, in any unit.
                continue;
            }

            if (date.Contains(j) || (role != mainRole && choice.Values[mainRole] == j))
            {
                throw new HamException($"{source}: column '{Header[j]}' cannot be both the {(date.Contains(j) ? "date" : mainRole)} and the {role}. {columns.Listing}");
            }

            if (role != Returns.Role && IsTransformed(j, role))
            {
                notes.Add(spec[role] is null
                    ? throw new HamException($"{source}: the heading '{layout.Caption(j)}' says that the {role} is not in levels. Name a column in levels with --{role}. {columns.Listing}")
                    : $"{source}: '{layout.Caption(j)}' was taken for the {role} as asked, in levels, which its heading suggests that it is not.");
            }
        }

        return choice;
    }

    private Dictionary<string, int> PriceAndFundamental()
    {
        var (price, dividend, fundamental) = (columns.Asked("price"), AskedHere("dividend"), AskedHere("fundamental"));
        taken.AddRange(new[] { price, dividend, fundamental }.OfType<int>());
        var seeksEither = dividend is null && fundamental is null && spec.JoinedRole is null;
        var seeksDividend = spec.NeedsDividend && dividend is null && spec.JoinedRole != "dividend";
        if (seeksEither || seeksDividend)
        {
            List<int> Usual(string role) => spec[role] is null ? InLevels(Free(UsualNames(role)), role) : [];
            var (dividends, fundamentals) = (IsQuotes ? [] : Usual("dividend"), seeksEither ? Usual("fundamental") : []);
            if (dividends.Count > 0 && fundamentals.Count > 0 && !spec.NeedsDividend)
            {
                throw new HamException($"{source} has both a dividend, '{Header[dividends[0]]}', and a fundamental, '{Header[fundamentals[0]]}'. Choose with --dividend or --fundamental.");
            }

            dividends = price is { } p && IsReal(p, "p") && dividends.Count > 0 ? Akin("div", dividends) : dividends;
            (dividend, fundamental) = (columns.One("dividend", dividends), fundamental ?? columns.One("fundamental", fundamentals));
            taken.AddRange(new[] { dividend, fundamental }.OfType<int>());
        }

        var series = FindSeries();
        taken.AddRange(series.Values);
        var chosen = new Dictionary<string, int> { ["price"] = price ?? FindPrice(dividend is { } d && IsReal(d, "d"), series) };
        if (dividend is { } found && spec["dividend"] is null)
        {
            weakNames.RequireDividend(found, chosen["price"], Numeric());
        }

        foreach (var (role, column) in new[] { ("dividend", dividend), ("fundamental", fundamental) })
        {
            if (column is not null)
            {
                chosen[role] = column.Value;
            }
        }

        return new(chosen.Concat(series));
    }

    /// <summary>Cumulated returns have no level of their own, so nothing is paired with them unasked.</summary>
    private Dictionary<string, int> ReturnsAndFundamental()
    {
        var chosen = new Dictionary<string, int>();
        foreach (var role in new[] { Returns.Role, "dividend", "fundamental" })
        {
            if (AskedHere(role) is { } column)
            {
                chosen[role] = column;
            }
        }

        return new(chosen.Concat(FindSeries()));
    }

    /// <summary>The column that the user named for a role, unless a second file supplies that role.</summary>
    private int? AskedHere(string role) => role == spec.JoinedRole ? null : columns.Asked(role);

    private Dictionary<string, int> FindSeries() => spec.SeriesHere.ToDictionary(series => series.Role, series => seriesColumns.Find(series, []));

    /// <summary>Where a series has taken the likeliest price, a less likely column must not win by default.</summary>
    private void RefuseSeriesAsPrice(Dictionary<string, int> series, string[] priceNames)
    {
        foreach (var (role, j) in series.Where(one => priceNames.Contains(Keys[one.Value])))
        {
            throw new HamException(
                $"{source}: column '{Header[j]}' is the {role}, so it was not taken for the price. Name the price with --price. {columns.Listing}");
        }
    }

    private int FindPrice(bool realDividend, Dictionary<string, int> series)
    {
        string[] usualNames = IsShiller ? ["p"] : IsQuotes && Keys.Contains("adjclose") ? ["adjclose"] : ColumnNames.Prices;
        var candidates = Free(usualNames);
        if (candidates.Count == 0)
        {
            RefuseSeriesAsPrice(series, [.. usualNames, .. ColumnNames.VendorPrices]);
        }

        if (candidates is [var adjusted] && Keys[adjusted] == "adjclose" && Keys.Contains("close"))
        {
            notes.Add($"{source}: the price is '{Header[adjusted]}', which includes reinvested dividends; --price Close leaves them out.");
        }

        candidates = candidates.Count > 0 && realDividend ? Akin("price", candidates) : candidates;
        candidates = candidates.Count > 0 ? candidates : LessUsualPrices();
        if (candidates is [var only])
        {
            candidates = [.. weakNames.Rivals(only, Numeric()).Append(only).Order()];
        }

        var advice = candidates.Exists(MayBeReturns) ? $" For returns, give {Returns.Advice}." : "";
        var price = columns.One("price", candidates, advice) ?? throw NoNumbers("price");
        return ColumnNames.SaysActivity(Header[price]) ? throw NoNumbers("price") : price;
    }

    private List<int> LessUsualPrices()
    {
        if (Free(ColumnNames.VendorPrices) is [_, ..] vendors)
        {
            return vendors;
        }

        // An 'index' that only ever rises in whole numbers may be pandas' row labels.
        var vague = Free(ColumnNames.VaguePrices).FindAll(j => Keys[j] != "index" || !layout.IsRising(j));
        if (vague.Count > 0)
        {
            return vague;
        }

        var numeric = Numeric();
        var measured = numeric.FindAll(j => !(IsBeforeDates(j) && layout.IsCode(j)));
        return measured.Count > 0 ? measured : numeric;
    }

    private bool MayBeReturns(int column) => ColumnNames.SaysReturns(Header[column]) || layout.Cells(column).Any(cell => NumberText.Parse(cell).WithPoint < 0);

    private Dictionary<string, int> Joined()
    {
        var role = spec.JoinedRole!;
        return new() { [role] = columns.Asked(role) ?? columns.One(role, Free(UsualNames(role)) is [_, ..] usual ? usual : Numeric()) ?? throw NoNumbers(role) };
    }

    private string[] UsualNames(string role) => role == "fundamental" ? ColumnNames.Fundamentals : IsShiller ? ["d"] : ColumnNames.Dividends;

    /// <summary>A nominal series must not be paired in silence with one adjusted for inflation.</summary>
    private bool IsReal(int column, string shillersNominal) => IsShiller ? Keys[column] != shillersNominal : layout.Caption(column).Contains("real", StringComparison.OrdinalIgnoreCase);

    private bool IsTransformed(int column, string role) => ColumnNames.IsTransformed(layout.Caption(column), role);

    private List<int> Akin(string word, List<int> usual) => columns.Where(j => !taken.Contains(j) && (usual.Contains(j) || Keys[j].Contains(word)));

    private List<int> Free(string[] names) => columns.Where(j => names.Contains(Keys[j]) && !taken.Contains(j) && !(j == 0 && layout.IsCounter(j)));

    /// <summary>Only a role that may go unfilled is passed over like this. For any other, some unrelated column would win by default.</summary>
    private List<int> InLevels(List<int> found, string role)
    {
        notes.AddRange(found.FindAll(j => IsTransformed(j, role)).ConvertAll(j => $"{source}: '{layout.Caption(j)}' was not used, because its heading says that it is not in levels."));
        return found.FindAll(j => !IsTransformed(j, role));
    }

    /// <summary>With no dates, only the first column can be a label.</summary>
    private bool IsBeforeDates(int column) => column < (Stamp is [var first, ..] ? first : 1);

    /// <summary>Row numbers stand before the dates. After them, 100, 101, 102 may be a price.</summary>
    private List<int> Measures() => columns.Where(j =>
        j < layout.Width && !taken.Contains(j) && !(IsBeforeDates(j) && layout.IsCounter(j)) && !ColumnNames.IsDate(Header[j])
        && !ColumnNames.IsIdentifier(Header[j]) && !ColumnNames.IsRowLabel(Header[j])
        && layout.IsMostly(j, cell => NumberText.Parse(cell).IsNumber));

    /// <summary>The columns of numbers whose names give them no role.</summary>
    private List<int> Numeric() => Measures().FindAll(j => !ColumnNames.IsUsual(Header[j]));

    private HamException NoNumbers(string role) => new($"{source} has no column of numbers for the {role}; name it with --{role}. {columns.Listing}");
}
