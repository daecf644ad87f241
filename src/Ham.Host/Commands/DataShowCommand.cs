using System.CommandLine;
using System.Text.Json.Nodes;

namespace Ham.Host;

internal sealed class DataShowCommand : HamCommand
{
    private const int FaultsShown = 50, RowsShown = 3;
    private readonly DataFlags flags = new();
    private readonly Option<string[]> observed = new("--observed")
    {
        HelpName = "NAME,...",
        Description = "Read these columns as a system does: with no price, and with empty cells as missing observations",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print it as JSON" };

    public DataShowCommand()
        : base("show", "Show what Ham reads from a file: columns, dates, frequency, gaps and other faults.", computes: false) => Declare([.. flags.Symbols, observed, json]);

    protected override int Execute(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var spec = DataBinder.Bind(flags.ToNode(args), "", required: true, mistakes);
        mistakes.ThrowIfAny();
        string[] names = [.. (args.GetValue(observed) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
        var data = names.Length > 0 ? DataReader.Read(spec.Observing(names) with { NeedsPrice = false }) : ReadPrices(spec);
        if (args.GetValue(json))
        {
            session.Print(ToJson(data).ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            Write(session.Output, data);
        }

        return ExitStatus.Done;
    }

    private static MarketData ReadPrices(DataSpec spec)
    {
        try
        {
            return DataReader.Read(spec);
        }
        catch (HamException doubt) when (doubt.Message.Contains("--price", StringComparison.Ordinal) && spec["price"] is null)
        {
            throw new HamException($"{doubt.Message}\nFor the series of a system, name them with --observed.", doubt);
        }
    }

    private static string? GroupAt(MarketData data, int row) => data.Groups.FirstOrDefault(group => (row -= group.Data.Length) < 0)?.Name;

    private static IEnumerable<(string Name, int Count)> MissingCells(MarketData data) =>
        data.Series.Select(series => (Name: series.Key, Count: series.Value.Count(double.IsNaN))).Where(series => series.Count > 0);

    private static IEnumerable<(string Name, double[] Values)> Levels(MarketData data)
    {
        (string Name, double[]? Values)[] roles = [("price", data.Price), ("dividend", data.Dividend), ("fundamental", data.Fundamental)];
        return roles.Where(role => role.Values is [_, ..]).Select(role => (role.Name, role.Values!));
    }

    private static IEnumerable<(string Name, double[] Values)> Further(MarketData data) => data.Series.Select(series => (series.Key, series.Value));

    private static JsonObject Row(MarketData data, int t)
    {
        KeyValuePair<string, JsonNode?> Cell((string Name, double[] Values) series) =>
            new(series.Name, double.IsFinite(series.Values[t]) ? series.Values[t] : null);
        var row = new JsonObject([new("date", data.DateAt(t)), .. Levels(data).Select(Cell)]);
        if (GroupAt(data, t) is { } group)
        {
            row["group"] = group;
        }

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
        string[] labels = data.IsPanel ? ["group", "date"] : ["date"];
        string[] Cells(int t) =>
        [
            .. data.IsPanel ? [Names.Clip(GroupAt(data, t)!)] : Array.Empty<string>(),
            data.DateAt(t),
            .. series.Select(s => double.IsFinite(s.Values[t]) ? $"{s.Values[t]:G10}" : Numbers.Missing),
        ];
        writer.Table([.. labels, .. series.Select(s => s.Name)], rows.Select(Cells), 1, 2);
        if (data.IsPanel)
        {
            var (shortest, longest) = (data.Groups.Min(group => group.Data.Length), data.Groups.Max(group => group.Data.Length));
            var lengths = shortest == longest ? $"{longest:N0}" : $"{shortest:N0} to {longest:N0}";
            writer.Paragraph($"{GroupNames.Heading([.. data.Groups.Select(group => group.Name)])}. Rows in each: {lengths}.");
        }

        if (MissingCells(data).Any())
        {
            writer.Paragraph($"Empty cells: {string.Join(", ", MissingCells(data).Select(one => $"{one.Count:N0} of {one.Name}"))}.");
        }

        foreach (var note in data.Notes)
        {
            writer.Paragraph($"note: {note}");
        }

        foreach (var warning in data.AllWarnings())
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
            ["from"] = data.Frequency.Format(data.Dates.Min()),
            ["to"] = data.Frequency.Format(data.Dates.Max()),
            ["rows"] = data.Length,
            ["groups"] = new JsonArray([.. data.Groups.Select(group => new JsonObject
            {
                ["name"] = group.Name,
                ["from"] = group.Data.DateAt(0),
                ["to"] = group.Data.DateAt(group.Data.Length - 1),
                ["rows"] = group.Data.Length,
            })]),
            ["missing"] = new JsonObject(MissingCells(data).Select(one => KeyValuePair.Create(one.Name, (JsonNode?)one.Count))),
            ["first"] = Row(data, 0),
            ["last"] = Row(data, data.Length - 1),
            ["notes"] = Texts(data.Notes),
            ["warnings"] = new JsonArray([.. data.AllWarnings().Select(warning =>
                new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message })]),
            ["faultCount"] = data.Faults.Count,
            ["gaps"] = Faults(gaps: true),
            ["faults"] = Faults(gaps: false),
        };
    }
}
