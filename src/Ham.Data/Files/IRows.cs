namespace Ham.Data;

/// <summary>The rows of a text file or a sheet, one at a time.</summary>
internal interface IRows : IDisposable
{
    /// <summary>The current row's line in the file or number in the sheet, from 1.</summary>
    int Number { get; }

    int Count { get; }

    /// <summary>A trimmed cell; empty past the end of the row.</summary>
    string this[int column] { get; }

    bool Read();

    /// <summary>The cell's value where the file stores it as a number, so that no decimal mark is in doubt.</summary>
    double? Typed(int column) => null;

    /// <summary>Whether the cell is a time stamp at 00:00:00, whose text is a bare date.</summary>
    bool IsMidnight(int column) => false;
}

/// <summary>One way to see a file as a table: a separator, or a sheet.</summary>
/// <param name="Separator">Null for a sheet.</param>
internal sealed record Grid(string? Sheet, string? Separator, Func<IRows> Open)
{
    private const int HeadRows = 400;

    /// <summary>The first rows that are not empty.</summary>
    public List<NumberedRow> Head()
    {
        using var rows = Open();
        var head = new List<NumberedRow>();
        while (head.Count < HeadRows && rows.Read())
        {
            var cells = new string[rows.Count];
            for (var j = 0; j < cells.Length; j++)
            {
                cells[j] = rows[j];
            }

            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                head.Add(new(rows.Number, cells));
            }
        }

        return head;
    }
}

/// <summary>A class, since the runtime would compile each query over a tuple at every start.</summary>
internal sealed record NumberedRow(int Number, string[] Cells);
