using System.Text;

namespace Ham.Data;

/// <summary>The observations of a .dta file.</summary>
internal sealed class StataRows : RecordRows
{
    // Each type keeps its largest values for the missing values . and .a to .z.
    private const int LargestByte = 100, LargestInt = 32_740, LargestLong = 2_147_483_620;
    private static readonly double MissingFloat = Math.ScaleB(1, 127), MissingDouble = Math.ScaleB(1, 1023);

    private readonly StataFile file;
    private readonly StataCursor cursor;
    private readonly int[] offsets;
    private readonly char?[] dateUnits;

    private StataRows(StataFile file, StataCursor cursor)
        : base(file.Names)
    {
        this.file = file;
        this.cursor = cursor;
        offsets = new int[Count + 1];
        dateUnits = new char?[Count];
        for (var j = 0; j < Count; j++)
        {
            offsets[j + 1] = offsets[j] + file.Storage[j].Width;
            var unit = StataDates.Unit(file.Formats[j]);

            // A variable called year stays a number, so that it can be joined with a month or a quarter.
            dateUnits[j] = unit == 'y' && ColumnNames.Years.Contains(Names.Fold(file.Names[j])) ? null : unit;
        }
    }

    public static Grid AsGrid(FileContent content, Encoding legacy)
    {
        var cursor = new StataCursor(content.Name, content.ReadAll(), legacy);
        var file = StataFile.Read(cursor, content.Name);
        return new Grid(null, null, () => new StataRows(file, cursor));
    }

    public override void Dispose()
    {
    }

    protected override bool ReadRecord() => Number <= file.Observations;

    protected override object? Value(int column)
    {
        cursor.Position = file.DataStart + ((Number - 1L) * offsets[^1]) + offsets[column];
        var (type, width) = file.Storage[column];
        if (type is StataType.Text or StataType.LongText)
        {
            return type == StataType.Text ? cursor.Text(width) : LongText();
        }

        var number = ToNumber(type, cursor.Integer(width));
        if (number is null || dateUnits[column] is not { } unit)
        {
            return number is { } value && type == StataType.Float ? Widen((float)value) : number;
        }

        return StataDates.ToDate(unit, number.Value);
    }

    private static double? ToNumber(StataType type, long bits) => type switch
    {
        StataType.Byte when (sbyte)bits <= LargestByte => (sbyte)bits,
        StataType.Int when (short)bits <= LargestInt => (short)bits,
        StataType.Long when (int)bits <= LargestLong => (int)bits,
        StataType.Float when BitConverter.Int32BitsToSingle((int)bits) is var single && single < MissingFloat => single,
        StataType.Double when BitConverter.Int64BitsToDouble(bits) is var number && number < MissingDouble => number,
        _ => null,
    };

    private string? LongText()
    {
        var variableBytes = file.Release switch { 117 => 4, 118 => 2, _ => 3 };
        var start = cursor.Position;
        if (file.LongTexts.TryGetValue((cursor.Integer(variableBytes), cursor.Integer(8 - variableBytes)), out var text))
        {
            return text;
        }

        // In big-endian files, pandas 1.5 writes the two parts of the key the other way round.
        cursor.Position = start;
        var observation = cursor.Integer(8 - variableBytes);
        return file.LongTexts.GetValueOrDefault((cursor.Integer(variableBytes), observation));
    }
}
