using System.Buffers.Binary;
using System.Text;

namespace Ham.Data;

/// <summary>
/// The time zones and durations that Arrow's writers, such as polars, keep in a Parquet file's key ARROW:schema.
/// It holds one FlatBuffer, whose slots are numbered as in Arrow's Message.fbs and Schema.fbs.
/// </summary>
internal sealed class ArrowSchema
{
    private const int MessageHeader = 2, SchemaFields = 1, FieldName = 0, FieldTypeKind = 2, FieldType = 3, TimestampZone = 1, DurationUnit = 0;
    private const byte Timestamp = 10, Duration = 18, Milliseconds = 1;

    private readonly byte[] bytes;

    public ArrowSchema(string? base64)
    {
        bytes = Convert.FromBase64String(base64 ?? "");
        if (bytes.Length == 0)
        {
            return;
        }

        // The message follows its length, and in all but the oldest files a marker before that.
        var message = Follow(Int(0) == -1 ? 8 : 4);
        if (Child(message, MessageHeader) is not { } schema || Child(schema, SchemaFields) is not { } fields)
        {
            return;
        }

        for (var j = 1; j <= Math.Min(Int(fields), Limits.Columns); j++)
        {
            ReadField(Follow(fields + (sizeof(int) * j)));
        }
    }

    public Dictionary<string, string> Zones { get; } = [];

    /// <summary>The counts in a second of each column of durations.</summary>
    public Dictionary<string, long> Durations { get; } = [];

    private void ReadField(int field)
    {
        if (Slot(field, FieldTypeKind) is not { } kind || Child(field, FieldType) is not { } type || Child(field, FieldName) is not { } name)
        {
            return;
        }

        if (bytes[kind] == Timestamp && Child(type, TimestampZone) is { } zone)
        {
            Zones[Text(name)] = Text(zone);
        }
        else if (bytes[kind] == Duration)
        {
            var unit = Slot(type, DurationUnit) is { } place ? bytes[place] : Milliseconds;
            Durations[Text(name)] = (long)Math.Pow(1000, unit);
        }
    }

    /// <summary>Where a table's slot lies, or null if it was left at its default.</summary>
    private int? Slot(int table, int slot)
    {
        var layout = table - Int(table);
        var entry = sizeof(ushort) * (slot + 2);
        var offset = entry < Short(layout) ? Short(layout + entry) : 0;
        return offset == 0 ? null : table + offset;
    }

    private int? Child(int table, int slot) => Slot(table, slot) is { } place ? Follow(place) : null;

    private int Follow(int place) => place + Int(place);

    private string Text(int place) => Encoding.UTF8.GetString(bytes, place + sizeof(int), Int(place));

    private int Int(int place) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(place));

    private int Short(int place) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(place));
}
