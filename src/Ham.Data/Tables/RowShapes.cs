namespace Ham.Data;

/// <summary>Finds the rows whose cells do not lie under the headings that they seem to, which would otherwise be read as other values.</summary>
internal sealed class RowShapes
{
    private readonly Layout layout;
    private readonly ColumnChoice choice;
    private readonly string source;
    private readonly int named, lastRead, usualFields;
    private readonly bool hasPoints;
    private readonly HashSet<string> headings;
    private string? changedHeader;

    public RowShapes(Layout layout, ColumnChoice choice, string source)
    {
        (this.layout, this.choice, this.source) = (layout, choice, source);
        named = layout.HeaderFields > 0 ? Array.FindLastIndex(layout.Header, name => name[0] != '#') + 1 : layout.Width;
        headings = [.. layout.Header.Select(Names.Fold)];
        lastRead = choice.Values.Values.Max();
        hasPoints = layout.Sample.Exists(cells => Array.Exists(cells, cell => cell.Contains('.') && NumberText.Parse(cell).IsNumber));

        // A spare separator is only a habit of the program that wrote the file if some row has it without a split number, or if all do and the last column is read.
        var wide = layout.Sample.FindAll(cells => cells.Length >= layout.HeaderFields);
        usualFields = wide.Where(cells => lastRead == named - 1 || !HasSplitNumber(j => cells.ElementAtOrDefault(j) ?? "", 0)).Select(cells => cells.Length)
            .DefaultIfEmpty(layout.HeaderFields > 0 ? layout.HeaderFields : layout.Width).Min();
    }

    /// <summary>The number of fields that the row should have, if a separator inside a value, or an empty cell between spaces, has moved its cells.</summary>
    public int? ExpectedFields(IRows row) => layout.Grid.Separator switch
    {
        null => null,
        _ when row.Count > layout.Width && HasUnnamedValue(row) => layout.Width,
        " " when row.Count < layout.Width => layout.Width,
        "," when row.Count > usualFields && HasSplitNumber(CellsOf(row), 0) => usualFields,
        "," when row.Count > named && lastRead == named - 1 && HasSplitNumber(CellsOf(row), lastRead) => named,
        _ => null,
    };

    /// <summary>Stops where files were joined end to end with their columns in another order, or side by side with dates of their own.</summary>
    public void RequireSameColumns(IRows row, string date)
    {
        if (date.Length > 0 && !char.IsAsciiDigit(date[0]) && headings.Contains(Names.Fold(date)))
        {
            changedHeader = ChangedHeading(row);
        }
        else if (changedHeader is not null && DateToken.Parse(date).Shape != DateShape.None && NumberText.Parse(row[lastRead]).IsNumber)
        {
            throw new HamException(changedHeader);
        }

        foreach (var (other, value) in choice.OtherDates)
        {
            if (row[value].Length > 0 && row[other] != date)
            {
                throw new HamException(
                    $"{source}, row {row.Number}: column '{layout.Header[value]}' has dates of its own, "
                    + $"and its '{Names.Clip(row[other])}' stands beside '{Names.Clip(date)}'. "
                    + "To join two series by date, name this file again as --dividend-file, --fundamental-file or --series-file.");
            }
        }
    }

    private string? ChangedHeading(IRows row) => choice.Values.Values
        .Where(j => row[j].Length > 0 && ColumnNames.Key(row[j]) != ColumnNames.Key(layout.Header[j]))
        .Select(j => $"{source}, row {row.Number}: a second header has '{Names.Clip(row[j])}' where the first has '{layout.Header[j]}'. Give all rows the same columns, or split the file.")
        .FirstOrDefault();

    private bool HasUnnamedValue(IRows row) => Enumerable.Range(named, Math.Max(0, row.Count - named)).Any(j => row[j].Length > 0);

    private static Func<int, string> CellsOf(IRows row) => column => row[column];

    private bool HasSplitNumber(Func<int, string> cell, int from) => Enumerable.Range(from, lastRead + 1 - from).Any(j =>
        !choice.Date.Contains(j) && cell(j).Length > 0 && cell(j + 1).Length > 0 && NumberText.Parse($"{cell(j)},{cell(j + 1)}") is var joined
        && (!double.IsNaN(joined.WithPoint) || (MayHaveDecimalComma(j) && cell(j + 1).Length <= 2 && joined.IsNumber)));

    /// <summary>Where the last column is read, decimal commas before it would push a value past the header, which is caught anyway.</summary>
    private bool MayHaveDecimalComma(int column) => !hasPoints && (lastRead < named - 1 || column == lastRead);
}
