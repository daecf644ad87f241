using System.Globalization;

namespace Ham.Data;

/// <summary>The rows that <c>where</c> keeps: those that have, in each column named, one of the values given for it.</summary>
internal sealed class RowFilter
{
    private const int ValuesShown = 30;
    private readonly Dictionary<int, List<string>> wanted = [];
    private readonly Dictionary<int, HashSet<string>> passedOver = [];
    private readonly Layout layout;
    private readonly string source;
    private bool keptAny;

    public RowFilter(Layout layout, DataSpec spec, string source)
    {
        (this.layout, this.source) = (layout, source);
        var columns = new Columns(layout, spec, source);
        foreach (var (name, value) in spec.Conditions)
        {
            var matches = columns.Matches(name);
            if (matches.Count == 0 && spec.IsSecond)
            {
                // A second file may hold one series for the whole panel.
                continue;
            }

            var column = columns.One("where", matches)
                ?? throw new HamException($"{source} has no column '{Names.Clip(name)}' for --where. {Names.Suggest(name, layout.Header)}");
            wanted.TryAdd(column, []);
            wanted[column].Add(value);
            passedOver[column] = [];
        }
    }

    public IEnumerable<int> Places => wanted.Keys;

    public string Description => string.Join(" and ", wanted.Select(condition =>
        $"'{layout.Header[condition.Key]}' is {string.Join(" or ", condition.Value.Select(value => $"'{Names.Clip(value)}'"))}"));

    public bool Keeps(IRows row)
    {
        foreach (var (column, values) in wanted)
        {
            var cell = row[column];
            if (!IsAmong(cell, values))
            {
                if (cell.Length > 0 && passedOver[column].Count <= ValuesShown)
                {
                    passedOver[column].Add(Names.Clip(cell));
                }

                return false;
            }
        }

        keptAny = true;
        return true;
    }

    public void RequireRows()
    {
        if (wanted.Count == 0 || keptAny)
        {
            return;
        }

        var column = wanted.Keys.LastOrDefault(place => passedOver[place].Count > 0, wanted.Keys.First());
        var choices = Names.Suggest(wanted[column][0], passedOver[column]);
        throw new HamException($"{source} has no row where {Description}. Check --where for '{layout.Header[column]}'. {choices}");
    }

    /// <summary>Programs write the code 1690 as 001690 or 1690.0.</summary>
    private static bool IsAmong(string cell, List<string> values)
    {
        var number = AsNumber(cell);
        return values.Exists(value => value.Equals(cell, StringComparison.OrdinalIgnoreCase) || (number is not null && number == AsNumber(value)));
    }

    private static decimal? AsNumber(string text) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : null;
}
