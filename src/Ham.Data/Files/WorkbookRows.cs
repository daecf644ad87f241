using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Ham.Data;

/// <summary>The rows of one sheet of an xls or xlsx workbook.</summary>
internal sealed class WorkbookRows : IRows
{
    private readonly IExcelDataReader reader;
    private readonly string path;

    private WorkbookRows(string path, int sheet)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.path = path;
        var stream = DataFile.Open(path);
        try
        {
            reader = Guard(path, () => ExcelReaderFactory.CreateReader(stream));
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        for (var i = 0; i < sheet; i++)
        {
            Guard(path, reader.NextResult);
        }
    }

    public int Number { get; private set; }

    public int Count => reader.FieldCount;

    public string this[int column] => column >= Count ? "" : reader.GetValue(column) switch
    {
        null => "",
        DateTime date => DateOnly.FromDateTime(date).ToString("O", CultureInfo.InvariantCulture),
        double number => number.ToString("R", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    /// <summary>The sheets that are not hidden, and then those that are.</summary>
    public static List<Grid> Sheets(string path, bool zipped)
    {
        if (zipped)
        {
            CheckArchive(path);
        }

        using var book = new WorkbookRows(path, 0);
        var sheets = new List<(bool Hidden, Grid Grid)>();
        for (var more = book.reader.ResultsCount > 0; more; more = Guard(path, book.reader.NextResult))
        {
            var index = sheets.Count;
            sheets.Add((book.reader.VisibleState is "hidden" or "veryhidden", new Grid(book.reader.Name, null, () => new WorkbookRows(path, index))));
        }

        return [.. sheets.OrderBy(sheet => sheet.Hidden).Select(sheet => sheet.Grid)];
    }

    public bool Read() => ++Number <= Limits.Rows
        ? Guard(path, reader.Read)
        : throw new HamException($"{Path.GetFileName(path)} has more than the limit of {Limits.Rows:N0} rows.");

    public double? Typed(int column) => column < Count ? reader.GetValue(column) switch { double number => number, int whole => whole, _ => null } : null;

    public void Dispose() => reader.Dispose();

    /// <summary>The declared sizes can be trusted, because the archive reader stops at them.</summary>
    private static void CheckArchive(string path)
    {
        using var archive = Guard(path, () => ZipFile.OpenRead(path));
        var entries = Guard(path, () => archive.Entries);
        if (entries.Sum(entry => (double)entry.Length) is var unpacked and > Limits.UnpackedWorkbookBytes)
        {
            throw new HamException(
                $"{Path.GetFileName(path)} unpacks to {Limits.Megabytes((long)unpacked)}, over the limit of {Limits.Megabytes(Limits.UnpackedWorkbookBytes)}; save the sheet as CSV.");
        }

        if (!entries.Any(entry => entry.FullName.Contains("workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            throw new HamException($"{Path.GetFileName(path)} is a zip archive or an OpenDocument file, not an Excel workbook; unpack it, or save it as xlsx or CSV.");
        }
    }

    /// <summary>A damaged workbook can make the reader throw almost anything.</summary>
    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not (HamException or OutOfMemoryException))
        {
            throw new HamException($"{Path.GetFileName(path)} is a damaged or password-protected workbook ({exception.Message.TrimEnd('.')}); save it again, or as CSV.", exception);
        }
    }
}
