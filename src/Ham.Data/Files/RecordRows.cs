using System.Globalization;

namespace Ham.Data;

/// <summary>The rows of a file with named and typed columns. The names come first, as row 0, so that row n is the nth record.</summary>
internal abstract class RecordRows(string[] names) : IRows
{
    public int Number { get; private set; } = -1;

    public int Count => names.Length;

    public string this[int column]
    {
        get
        {
            if (column >= Count)
            {
                return "";
            }

            return Number == 0 ? names[column] : CellText.Of(Value(column));
        }
    }

    public bool Read() => ++Number == 0 || ReadRecord();

    public double? Typed(int column) => Number > 0 && column < Count ? Value(column) as double? : null;

    public bool IsMidnight(int column) => Number > 0 && column < Count && Value(column) is DateTime { TimeOfDay.Ticks: 0 };

    public abstract void Dispose();

    /// <summary>The decimal that a single-precision number was saved from: 75.51, not 75.51000213623047.</summary>
    protected static double Widen(float number) => double.Parse(number.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    protected abstract bool ReadRecord();

    /// <summary>A double, a DateOnly, a time stamp, a time of day or a text; null where the value is missing.</summary>
    protected abstract object? Value(int column);
}
