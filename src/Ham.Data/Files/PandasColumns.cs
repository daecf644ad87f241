using System.Text.Json.Nodes;

namespace Ham.Data;

/// <summary>What pandas records about a Parquet file's dates, which the format itself has no place for: time zones and periods.</summary>
internal sealed class PandasColumns
{
    private static readonly DateOnly Epoch = new(1970, 1, 1);

    private readonly Dictionary<string, string> periodTypes = [];

    public PandasColumns(string? json)
    {
        var columns = json is null ? null : JsonNode.Parse(json)?["columns"] as JsonArray;
        foreach (var column in columns?.OfType<JsonObject>() ?? [])
        {
            var name = (column["field_name"] ?? column["name"])?.ToString() ?? "";
            if (column["metadata"]?["timezone"]?.ToString() is { } zone)
            {
                Zones[name] = zone;
            }

            if (column["numpy_type"]?.ToString() is { } type && type.StartsWith("period[", StringComparison.Ordinal))
            {
                periodTypes[name] = type;
            }
        }
    }

    public Dictionary<string, string> Zones { get; } = [];

    public bool IsPeriod(string column) => periodTypes.ContainsKey(column);

    /// <summary>A period's first day. One of another kind stays a text that is no date, lest its number be read as a day.</summary>
    public object Period(string column, long ordinal)
    {
        var type = periodTypes[column];
        try
        {
            var count = checked((int)ordinal);
            return type switch
            {
                "period[D]" => Epoch.AddDays(count),
                "period[M]" => Epoch.AddMonths(count),
                "period[Q-DEC]" => Epoch.AddMonths(checked(3 * count)),
                "period[A-DEC]" or "period[Y-DEC]" => Epoch.AddYears(count),
                _ => type,
            };
        }
        catch (Exception exception) when (exception is ArgumentOutOfRangeException or OverflowException)
        {
            return type;
        }
    }
}
