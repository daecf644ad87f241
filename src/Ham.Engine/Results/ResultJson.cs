using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ham.Engine;

/// <summary>How results are written and read.</summary>
[JsonSerializable(typeof(StudyResults))]
[JsonSerializable(typeof(TaskOutput))]
[JsonSerializable(typeof(FilteredSeries))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ResultJson : JsonSerializerContext
{
    public static ResultJson Format { get; } = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new NumberOrNull(),
            new NumbersOnOneLine(),
            new CellValue(),
            new JsonStringEnumConverter<DiagnosticStatus>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<LayerKind>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<ColumnKind>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<AxisKind>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<DrawKind>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<FitStatus>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<MomentSet>(JsonNamingPolicy.KebabCaseLower),
            new JsonStringEnumConverter<LagKernel>(JsonNamingPolicy.KebabCaseLower),
        },
    });

    /// <summary>A value that does not exist is NaN in memory and null in JSON.</summary>
    private sealed class NumberOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    /// <summary>Indenting would give each value of a long series a line of its own.</summary>
    private sealed class NumbersOnOneLine : JsonConverter<IReadOnlyList<double>>
    {
        public override IReadOnlyList<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var values = reader.TokenType == JsonTokenType.StartArray ? new List<double>() : throw new JsonException();
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                values.Add(reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble());
            }

            return values;
        }

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options) =>
            writer.WriteRawValue($"[{string.Join(", ", value.Select(number => double.IsFinite(number) ? $"{number:R}" : "null"))}]", skipInputValidation: true);
    }

    private sealed class CellValue : JsonConverter<Cell>
    {
        public override Cell Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number ? reader.GetDouble() : (Cell)reader.GetString();

        public override void Write(Utf8JsonWriter writer, Cell value, JsonSerializerOptions options)
        {
            if (value.Number is { } number)
            {
                writer.WriteNumberValue(number);
            }
            else
            {
                writer.WriteStringValue(value.Text);
            }
        }
    }
}
