using System.CommandLine;
using System.Text.Json.Nodes;

namespace Ham.Host;

internal sealed class DataShowCommand : HamCommand
{
    private const int FaultsShown = 50, RowsShown = 3;
    private readonly DataFlags flags = new();
    private readonly Option<bool> json = new("--json") { Description = "Print it as JSON" };

    public DataShowCommand()
        : base("show", "Show what Ham reads from a file: columns, dates, frequency, gaps and other faults.", computes: false) => Declare([.. flags.Symbols, json]);

    protected override int Execute(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var spec = DataBinder.Bind(flags.ToNode(args), "", required: true, mistakes);
        mistakes.ThrowIfAny();
        var data = DataReader.Read(spec);
        if (args.GetValue(json))
        {
            Console.Out.WriteLine(ToJson(data).ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            Write(session.Output, data);
        }

        return ExitStatus.Done;
    }

    private static IEnumerable<(string Name, double[] Values)> Levels(MarketData data)
    {
        (string Name, double[]? Values)[] roles = [("price", data.Price), ("dividend", data.Dividend), ("fundamental", data.Fundamental)];
        return roles.Where(role => role.Values is not null).Select(role => (role.Name, role.Values!));
    }

    private static IEnumerable<(string Name, double[] Values)> Further(MarketData data) => data.Series.Select(series => (series.Key, series.Value));

    private static JsonObject Row(MarketData data, int t)
    {
        KeyValuePair<string, JsonNode?> Cell((string Name, double[] Values) series) =>
            new(series.Name, double.IsFinite(series.Values[t]) ? series.Values[t] : null);
        var row = new JsonObject([new("date", data.DateAt(t)), .. Levels(data).Select(Cell)]);
        if (data.Series.Count > 0)
        {
            row["series"] = new JsonObject(Further(data).Select(Cell));
        }

        return row;
    }

    private static void Write(TerminalWriter writer, MarketData data)
    {
        var series = Levels(data).Concat(Further(data)).ToList();
        writer.Line(data.Summary);
        writer.Paragraph($"{data.Length:N0} rows. The file's columns: {string.Join(", ", data.Header)}");
        var rows = Enumerable.Range(0, data.Length).Where(t => t < RowsShown || t >= data.Length - RowsShown);
        writer.Table(["date", .. series.Select(s => s.Name)], rows.Select(t => (string[])[data.DateAt(t), .. series.Select(s => double.IsFinite(s.Values[t]) ? $"{s.Values[t]:G10}" : Numbers.Missing)]), 1, 2);
        foreach (var note in data.Notes)
        {
            writer.Paragraph($"note: {note}");
        }

        foreach (var warning in data.WarningsFor(0, data.Length - 1))
        {
            writer.Paragraph($"warning ({warning.Code}): {warning.Message}");
        }

        writer.Line(data.Faults.Count == 0 ? "No gaps, duplicate dates or bad values." : $"Faults: {data.Faults.Count}. A sample that includes one is refused.");
        foreach (var message in data.Faults.Take(FaultsShown).Select(fault => fault.Describe()).Distinct())
        {
            writer.Line($"  {message}");
        }
    }

    private static JsonObject ToJson(MarketData data)
    {
        static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
        JsonArray Faults(bool gaps) => new([.. data.Faults.Where(fault => fault.Kind == "gap" == gaps).Take(FaultsShown).Select(fault =>
            new JsonObject { ["kind"] = fault.Kind, ["from"] = data.Frequency.Format(fault.First), ["to"] = data.Frequency.Format(fault.Last), ["message"] = fault.Describe() })]);
        return new JsonObject
        {
            ["formatVersion"] = 1,
            ["columns"] = new JsonObject(data.Columns.Select(column => KeyValuePair.Create(column.Key, (JsonNode?)column.Value))),
            ["header"] = Texts(data.Header),
            ["frequency"] = data.Frequency.Name(),
            ["from"] = data.DateAt(0),
            ["to"] = data.DateAt(data.Length - 1),
            ["rows"] = data.Length,
            ["first"] = Row(data, 0),
            ["last"] = Row(data, data.Length - 1),
            ["notes"] = Texts(data.Notes),
            ["warnings"] = new JsonArray([.. data.WarningsFor(0, data.Length - 1).Select(warning =>
                new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message })]),
            ["faultCount"] = data.Faults.Count,
            ["gaps"] = Faults(gaps: true),
            ["faults"] = Faults(gaps: false),
        };
    }
}
