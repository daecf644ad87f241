using System.Text;
using ExcelDataReader;

namespace Ham.Data;

/// <summary>The rows of one sheet of an xls or xlsx workbook.</summary>
internal sealed class WorkbookRows : IRows
{
    /// <summary>The day numbers of 1931 to 2123. A year is smaller, and 199101 is larger.</summary>
    private const double LeastDayNumber = 10_000, GreatestDayNumber = 80_000;

    private readonly IExcelDataReader reader;
    private readonly string name;
    private readonly bool from1904;
    private readonly HashSet<int> dateColumns = [];

    private WorkbookRows(FileContent content, int sheet, bool from1904)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        name = content.Name;
        this.from1904 = from1904;
        var stream = content.Open();
        try
        {
            reader = Guard(name, () => ExcelReaderFactory.CreateReader(stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        for (var i = 0; i < sheet; i++)
        {
            Guard(name, reader.NextResult);
        }
    }

    public int Number { get; private set; }

    public int Count => reader.FieldCount;

    public string this[int column] => column >= Count ? "" : CellText.Of(Value(column));

    /// <summary>The sheets that are not hidden, and then those that are.</summary>
    public static List<Grid> Sheets(FileContent content, bool zipped)
    {
        var (prepared, from1904) = zipped ? Guard(content.Name, () => Xlsx.Prepare(content)) : (content, false);
        using var book = new WorkbookRows(prepared, 0, from1904);
        var sheets = new List<(bool Hidden, Grid Grid)>();
        for (var more = book.reader.ResultsCount > 0; more; more = Guard(content.Name, book.reader.NextResult))
        {
            var index = sheets.Count;
            sheets.Add((book.reader.VisibleState is "hidden" or "veryhidden", new Grid(book.reader.Name, null, () => new WorkbookRows(prepared, index, from1904))));
        }

        return [.. sheets.OrderBy(sheet => sheet.Hidden).Select(sheet => sheet.Grid)];
    }

    public bool Read()
    {
        if (++Number > Limits.Rows)
        {
            throw new HamException($"{name} has more than the limit of {Limits.Rows:N0} rows.");
        }

        var more = Guard(name, reader.Read);
        if (more && from1904)
        {
            dateColumns.UnionWith(Enumerable.Range(0, Count).Where(j => reader.GetValue(j) is string heading && ColumnNames.IsDate(heading)));
        }

        return more;
    }

    public double? Typed(int column) => column < Count ? reader.GetValue(column) switch { double number => number, int whole => whole, _ => null } : null;

    public bool IsMidnight(int column) =>
        column < Count && reader.GetValue(column) is DateTime { TimeOfDay.Ticks: 0 } && ShowsTime(reader.GetNumberFormatString(column));

    public void Dispose() => reader.Dispose();

    /// <summary>Under a date's heading, a day number without a date format counts from 1904 too, and later steps would count it from 1900.</summary>
    private object? Value(int column)
    {
        var value = reader.GetValue(column);
        var isBareDay = value is double and >= LeastDayNumber and < GreatestDayNumber && dateColumns.Contains(column);
        return isBareDay ? new DateTime(1904, 1, 1).AddDays((double)value) : value;
    }

    private static bool ShowsTime(string? format) => format?.Contains("h:m", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A damaged workbook can make the reader throw almost anything.</summary>
    private static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not (HamException or OutOfMemoryException))
        {
            throw new HamException($"{name} is a damaged or password-protected workbook ({exception.Message.TrimEnd('.')}); save it again, or as CSV.", exception);
        }
    }
}
