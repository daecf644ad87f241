using Parquet;
using Parquet.Schema;

namespace Ham.Data;

/// <summary>The rows of a Parquet file. A column of a row group is decoded when it is first asked for.</summary>
internal sealed class ParquetRows : RecordRows
{
    private readonly string name;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ParquetTypes types;
    private readonly Func<int, object?>?[] decoded;
    private int group = -1, groupRows, row;

    private ParquetRows(string name, ParquetReader reader, DataField[] fields, ParquetTypes types)
        : base(Array.ConvertAll(fields, field => field.Name))
    {
        this.name = name;
        this.reader = reader;
        this.fields = fields;
        this.types = types;
        decoded = new Func<int, object?>?[fields.Length];
    }

    public static Grid AsGrid(FileContent content) => new(null, null, () => Guard(content.Name, () => Open(content)));

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool ReadRecord()
    {
        row++;
        while (row >= groupRows)
        {
            if (++group >= reader.RowGroupCount)
            {
                return false;
            }

            (row, groupRows) = (0, (int)reader.Metadata!.RowGroups[group].NumRows);
            Array.Clear(decoded);
        }

        return true;
    }

    protected override object? Value(int column)
    {
        var values = decoded[column] ??= Decode(column);
        return values(row) switch
        {
            null or double.NaN or float.NaN => null,
            float single => Widen(single),
            IConvertible number and not (string or DateTime or bool) => number.ToDouble(null),
            var other => other,
        };
    }

    private static ParquetRows Open(FileContent content)
    {
        var stream = content.Open();
        try
        {
            var reader = ParquetReader.CreateAsync(stream, leaveStreamOpen: false).GetAwaiter().GetResult();
            var types = new ParquetTypes(reader);

            // Lists, maps and structures cannot be a date or a price.
            DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !ParquetTypes.IsOpaque(field.SchemaElement!))];
            RequireWithinLimits(reader, fields.Length, content.Name);
            return new ParquetRows(content.Name, reader, fields, types);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static void RequireWithinLimits(ParquetReader reader, int columns, string name)
    {
        var groups = reader.Metadata!.RowGroups;
        if (groups.Sum(group => Math.Abs((double)group.NumRows)) > Limits.Rows || columns > Limits.Columns)
        {
            throw new HamException($"{name} has more than the limit of {Limits.Rows:N0} rows or {Limits.Columns:N0} columns; save only what you need.");
        }

        // A constant column takes almost no room in the file, and its full size in memory.
        const double BytesOfCell = 16;
        if (groups.Any(group => Math.Max(group.TotalByteSize, BytesOfCell * group.NumRows * columns) > Limits.UnpackedTableBytes))
        {
            throw new HamException($"{name} unpacks to more than the limit of {Limits.Megabytes(Limits.UnpackedTableBytes)}; keep only the columns that you need.");
        }
    }

    /// <summary>A damaged file can make the reader throw almost anything.</summary>
    private static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not HamException)
        {
            var cause = exception.Message.TrimEnd('.');
            throw new HamException($"{name} is a Parquet file that is damaged or cannot be read ({cause}); get it again, or save it as CSV.", exception);
        }
    }

    private Func<int, object?> Decode(int column) => Guard(name, () =>
    {
        var field = fields[column];
        var stored = DecodeOrExplain(field);
        return types.MeaningOf(field.SchemaElement!) is { } meaning
            ? i => stored(i) is IConvertible count ? meaning(count.ToInt64(null)) : null
            : stored;
    });

    private Func<int, object?> DecodeOrExplain(DataField field)
    {
        try
        {
            return Decode(field);
        }
        catch (Exception exception) when (exception is NotSupportedException or NotImplementedException)
        {
            using var source = reader.OpenRowGroupReader(group);
            var encodings = string.Join(", ", source.GetMetadata(field)?.MetaData?.Encodings ?? []);
            throw new HamException(
                $"{name}: Ham cannot decode column '{Names.Clip(field.Name)}', which is stored as {encodings} ({exception.Message.TrimEnd('.')}). "
                + "Save the file without that column, or in the default encoding of pandas or polars (PARQUET_VERSION V1 in DuckDB), or as CSV.",
                exception);
        }
    }

    private Func<int, object?> Decode(DataField field)
    {
        using var source = reader.OpenRowGroupReader(group);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[groupRows];
            source.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return i => texts[i];
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Decode<double>(source, field),
            TypeCode.Single => Decode<float>(source, field),
            TypeCode.Decimal => Decode<decimal>(source, field),
            TypeCode.Int64 => Decode<long>(source, field),
            TypeCode.Int32 => Decode<int>(source, field),
            TypeCode.Int16 => Decode<short>(source, field),
            TypeCode.SByte => Decode<sbyte>(source, field),
            TypeCode.UInt64 => Decode<ulong>(source, field),
            TypeCode.UInt32 => Decode<uint>(source, field),
            TypeCode.UInt16 => Decode<ushort>(source, field),
            TypeCode.Byte => Decode<byte>(source, field),
            TypeCode.Boolean => Decode<bool>(source, field),
            TypeCode.DateTime => Decode<DateTime>(source, field),
            _ => _ => null,
        };
    }

    private Func<int, object?> Decode<T>(ParquetRowGroupReader source, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[groupRows];
            source.ReadAsync<T>(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return i => optional[i];
        }

        var required = new T[groupRows];
        source.ReadAsync<T>(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
        return i => required[i];
    }
}
