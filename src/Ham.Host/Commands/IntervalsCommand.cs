using System.CommandLine;
using System.Text.Json.Nodes;

namespace Ham.Host;

internal sealed class IntervalsCommand : HamCommand
{
    private readonly Argument<string> results = new("RESULTS") { Description = "A study's results.json, or the JSON of a fit" };
    private readonly Option<string> level = new("--level") { HelpName = "P", Description = "The intervals' coverage, such as 0.9", Required = true };
    private readonly Option<bool> json = new("--json") { Description = "Print the intervals as JSON" };

    public IntervalsCommand()
        : base("intervals", "Give saved estimates' intervals at another level.", computes: false) => Declare(results, level, json);

    protected override int Execute(ParseResult args, Session session)
    {
        var coverage = new Mistakes().Number(new TextNode(level.Name, args.GetRequiredValue(level)), "level") is > 0 and < 1 and var given
            ? given
            : throw new HamException($"{level.Name} must be between 0 and 1, such as 0.9.");
        var fits = SavedFile.Read(args.GetRequiredValue(results)).Results.Fits;
        var table = new Table(
            "intervals",
            $"Intervals at {100 * coverage:G6}%, not cut at the parameters' bounds",
            ["sample", "model", "estimator", "parameter", "estimate", "lower", "upper"],
            [.. fits.SelectMany(fit => Rows(fit, new OtherLevel(fit, coverage)))]);
        if (args.GetValue(json))
        {
            session.Print(new JsonArray([.. table.Rows.Select(row => ToJson(table.Columns, row))]).ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            TerminalReport.Table(session.Output, table);
        }

        return ExitStatus.Done;
    }

    private static IEnumerable<Cell[]> Rows(FitResult fit, OtherLevel intervals) =>
        from parameter in intervals.Rows
        let ends = intervals.Of(parameter)
        select new Cell[] { fit.Sample.Name, fit.Label, fit.EstimatorLabel, parameter.Name, parameter.Estimate, ends.Lower, ends.Upper };

    private static JsonObject ToJson(IReadOnlyList<string> columns, IReadOnlyList<Cell> row) =>
        new(columns.Zip(row, (column, cell) => KeyValuePair.Create(column, cell.Number is { } number ? number : (JsonNode?)cell.Text)));
}
