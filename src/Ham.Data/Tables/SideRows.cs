namespace Ham.Data;

/// <summary>Finds the rows that are no part of the series: notices of events among them, and further tables below them.</summary>
internal sealed class SideRows(Layout layout, int valueColumn, string source, ReadLog log)
{
    private static readonly string[] EventWords = ["dividend", "split", "distribution", "capital gain"];
    private string firstDate = "", lastDate = "";
    private bool afterTitle, afterHeader;
    private int events, firstEvent;

    /// <summary>Quote pages list a payment or a split in a row of its own, such as "0.22 Dividend".</summary>
    public bool IsEvent(IRows row, string date, string value)
    {
        var isPlainNumber = value.Length > 0 && char.IsAsciiDigit(value[0]) && char.IsAsciiDigit(value[^1]);
        if (isPlainNumber || NumberText.Parse(value).IsNumber || DateToken.Parse(date).Shape == DateShape.None)
        {
            return false;
        }

        var cells = Enumerable.Range(0, row.Count).Select(j => row[j]);
        if (!cells.Any(cell => cell.AsSpan().ContainsAnyInRange('0', '9') && NamesEvent(cell)))
        {
            return false;
        }

        firstEvent = events++ == 0 ? row.Number : firstEvent;
        return true;
    }

    /// <summary>Under a new title, dates that start again or shrink to years are another table's. Any others go on with this one.</summary>
    public bool StartsAnotherTable(IRows row, string date, string value)
    {
        var isDated = date.Length > 0 && value.Length > 0 && (char.IsAsciiDigit(date[0]) || DateToken.Parse(date).Shape != DateShape.None);
        if (!isDated)
        {
            afterHeader |= value == layout.Header[valueColumn];
            afterTitle |= value.Length == 0 && row[0].Any(char.IsLetter) && DateToken.Parse(row[0]).Shape == DateShape.None;
            return false;
        }

        var startsAgain = afterHeader && date == firstDate;
        var shrinksToYears = date.Length == 4 && lastDate.Length > 4;
        if (afterTitle && (startsAgain || shrinksToYears))
        {
            log.Notes.Add($"{source}: another table starts at row {row.Number}. Only the first was read.");
            return true;
        }

        firstDate = firstDate.Length == 0 ? date : firstDate;
        (lastDate, afterTitle, afterHeader) = (date, false, false);
        return false;
    }

    public void NoteEvents()
    {
        if (events > 0)
        {
            log.Notes.Add($"{source}: rows that announce a dividend or a split were ignored ({events}, from row {firstEvent}).");
        }
    }

    private static bool NamesEvent(string cell) => Array.Exists(EventWords, word => cell.Contains(word, StringComparison.OrdinalIgnoreCase));
}
