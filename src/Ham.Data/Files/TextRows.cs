using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Ham.Data;

/// <summary>The rows of a delimited text file. With a space as the separator, a run of spaces counts as one.</summary>
internal sealed class TextRows(FileContent content, Encoding encoding, string separator) : IRows
{
    private readonly CsvParser parser = new(
        new StreamReader(content.Open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16),
        new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = Limits.CellLength,
            BufferSize = 1 << 16,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == " " ? [] : [' '],
        });

    private string[]? words;

    public int Number { get; private set; }

    public int Count => words?.Length ?? parser.Count;

    // Some old programs end a file with Ctrl-Z, and files that were joined have a byte-order mark in the middle.
    public string this[int column] => column >= Count ? "" : (words?[column] ?? parser[column]).Trim().Trim('\u001A', '\uFEFF');

    public bool Read()
    {
        Number = parser.RawRow + 1;
        try
        {
            if (!parser.Read())
            {
                return false;
            }
        }
        catch (MaxFieldSizeException exception)
        {
            throw new HamException($"{Place}: a field is longer than the limit of {Limits.CellLength:N0} characters. Is a quotation mark left open?", exception);
        }

        // An open quote would swallow the rows up to the next one without a trace.
        if (parser.RawRow > Number && (parser.RawRecord.AsSpan().Count('"') % 2 == 1 || HoldsRows(parser.RawRecord)))
        {
            throw new HamException($"{Place}: a quotation mark is opened and never closed in its row.");
        }

        if (parser.Count > Limits.Columns)
        {
            throw new HamException($"{Place}: there are more than the limit of {Limits.Columns:N0} columns.");
        }

        words = separator == " " ? Array.FindAll(parser.Record!, word => word.Length > 0) : null;
        return true;
    }

    public void Dispose() => parser.Dispose();

    /// <summary>Whether a later line of a record has a date where its first line does, as a swallowed row has and a long note has not.</summary>
    private bool HoldsRows(string record)
    {
        var lines = Array.ConvertAll(record.Split('\r', '\n'), line => line.Split(separator, StringSplitOptions.TrimEntries));
        static bool MayBeDate(string? cell) => cell?.Length >= 4 && DateToken.Parse(cell.Trim('"')).Shape != DateShape.None;
        return Array.FindIndex(lines[0], MayBeDate) is var column and >= 0 && lines.Skip(1).Any(cells => cells.Length >= parser.Count && MayBeDate(cells.ElementAtOrDefault(column)));
    }

    private string Place => $"{content.Name}, row {Number}";
}
