using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>One command for <c>ham pipe</c>.</summary>
/// <param name="Id">Marks the lines that begin and end the reply.</param>
/// <param name="Folder">The command's current folder; null for the one in which the pipe started.</param>
/// <param name="Output">A file for the result, where nothing that a plugin prints can reach it; null for standard output.</param>
internal sealed record PipeRequest(string Id, string[] Arguments, string? Folder, string? Output)
{
    public const string Example = """{"id": "1", "arguments": ["models", "list"]}""";

    /// <summary>Null if the line is no request.</summary>
    public static PipeRequest? Parse(string line)
    {
        try
        {
            return JsonNode.Parse(line) is JsonObject request && request["arguments"] is JsonArray words
                ? new(Names.Printable($"{request["id"]}"), [.. words.Select(word => (string?)word ?? "")], (string?)request["folder"], (string?)request["output"])
                : null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }
}
