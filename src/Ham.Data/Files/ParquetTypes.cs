using System.Globalization;
using Parquet;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Ham.Data;

/// <summary>
/// The meanings of a Parquet file's whole numbers: dates, times and decimals.
/// Parquet.Net decodes those types from only some encodings, so it is given them as plain integers.
/// </summary>
internal sealed class ParquetTypes
{
    private const long Millis = 1_000, Micros = 1_000_000, Nanos = 1_000_000_000;

    private readonly Dictionary<SchemaElement, Func<long, object>> meanings = new(ReferenceEqualityComparer.Instance);
    private readonly PandasColumns pandas;
    private readonly ArrowSchema arrow;

    /// <summary>Takes the types off the reader's columns, so it must come before the reader's schema is asked for.</summary>
    public ParquetTypes(ParquetReader reader)
    {
        pandas = new PandasColumns(reader.CustomMetadata.GetValueOrDefault("pandas"));
        arrow = new ArrowSchema(reader.CustomMetadata.GetValueOrDefault("ARROW:schema"));
        foreach (var column in reader.Metadata!.Schema)
        {
            if (column.Type is Physical.INT32 or Physical.INT64 && FindMeaning(column) is { } meaning)
            {
                meanings[column] = meaning;
                (column.LogicalType, column.ConvertedType) = (null, null);
            }
            else if (column is { Type: Physical.FIXED_LEN_BYTE_ARRAY, ConvertedType: null, LogicalType.DECIMAL: null })
            {
                // Such as half-precision numbers, whose type would stop the reader.
                column.LogicalType = null;
            }
        }
    }

    /// <summary>Bytes of a fixed length, unless they are a decimal, cannot be a date or a price.</summary>
    public static bool IsOpaque(SchemaElement column) => column is { Type: Physical.FIXED_LEN_BYTE_ARRAY, ConvertedType: null, LogicalType: null };

    public Func<long, object>? MeaningOf(SchemaElement column) => meanings.GetValueOrDefault(column);

    private Func<long, object>? FindMeaning(SchemaElement column)
    {
        var name = column.Name;
        return column switch
        {
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => InRange(days => DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(days))),
            { LogicalType.TIMESTAMP: { } stamp } => Stamp(name, PerSecond(stamp.Unit), stamp.IsAdjustedToUTC),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => Stamp(name, Millis, isUtc: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => Stamp(name, Micros, isUtc: true),
            { LogicalType.TIME: { } time } => Clock(PerSecond(time.Unit)),
            { ConvertedType: ConvertedType.TIME_MILLIS } => Clock(Millis),
            { ConvertedType: ConvertedType.TIME_MICROS } => Clock(Micros),
            { LogicalType.DECIMAL: { } number } => Scaled(number.Scale),
            { ConvertedType: ConvertedType.DECIMAL } => Scaled(column.Scale ?? 0),
            _ when pandas.IsPeriod(name) => ordinal => pandas.Period(name, ordinal),
            _ when IsTimeOfDay(name) && arrow.Durations.TryGetValue(name, out var perSecond) => Clock(perSecond),
            _ => null,
        };
    }

    private Func<long, object> Stamp(string column, long perSecond, bool isUtc)
    {
        DateTime Time(long count) => DateTime.UnixEpoch + Elapsed(count, perSecond);
        if (!isUtc)
        {
            return InRange(count => Time(count));
        }

        var zone = FindZone(pandas.Zones.GetValueOrDefault(column)) ?? FindZone(arrow.Zones.GetValueOrDefault(column)) ?? TimeZoneInfo.Utc;
        return InRange(count => LocalDates.InZone(Time(count), zone));
    }

    private static bool IsTimeOfDay(string column) => ColumnNames.Times.Contains(ColumnNames.Key(column));

    private static Func<long, object> Clock(long perSecond) => InRange(count => Elapsed(count, perSecond));

    private static Func<long, object> Scaled(int scale) => count => double.Parse($"{count}e{-scale}", CultureInfo.InvariantCulture);

    private static TimeSpan Elapsed(long count, long perSecond) => new(checked((long)((Int128)count * TimeSpan.TicksPerSecond / perSecond)));

    private static long PerSecond(TimeUnit unit) => unit.MILLIS is not null ? Millis : unit.MICROS is not null ? Micros : Nanos;

    /// <summary>A count that names no date, such as a database's infinity, becomes a text, which is a fault of its own row only.</summary>
    private static Func<long, object> InRange(Func<long, object> read) => count =>
    {
        try
        {
            return read(count);
        }
        catch (Exception exception) when (exception is ArgumentOutOfRangeException or OverflowException)
        {
            return "a time out of range";
        }
    };

    private static TimeZoneInfo? FindZone(string? name)
    {
        if (name is ['+' or '-', ..] && TimeSpan.TryParse(name.TrimStart('+'), CultureInfo.InvariantCulture, out var offset))
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        return name is null ? null : LocalDates.FindZone(name);
    }
}
