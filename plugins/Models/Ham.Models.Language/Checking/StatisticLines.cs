namespace Ham.Models.Language;

/// <summary>Translates a file's <c>statistic</c> lines, each to the series that it is the mean of.</summary>
internal sealed class StatisticLines(Declarations file, Translator translator, Mistakes mistakes)
{
    /// <summary>Why a series cannot be computed from the data alone, as a clause; null if it can.</summary>
    public static string? WhyNotData(Node series, Declarations file) =>
        Dependencies.Of([series]).FirstOrDefault(node => node.Op == Op.Parameter || Dependencies.IsShock(node)) switch
        {
            null => null,
            { Op: Op.Parameter } parameter => $"it depends on the parameter {file.Parameters[parameter.Index].Name}",
            var shock => $"it depends on the hidden variable {shock.Variable!.Name}",
        };

    public Dictionary<string, Node> Translate() => file.Statistics.Values.ToDictionary(line => line.Name, Translate);

    private Node Translate(StatisticStatement line)
    {
        var series = translator.Translate(line.Series);
        if (WhyNotData(series, file) is { } reason)
        {
            mistakes.Add(line.Series.Place, $"a statistic must be made from the data alone, and {reason}.");
        }

        return series;
    }
}
