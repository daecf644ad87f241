using System.Globalization;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>A statistic with its number, under the name that results give it.</summary>
internal sealed record ChosenStatistic(string Name, IStatistic Statistic, double? Argument)
{
    public int Reach => Statistic.Reach(Argument);

    public double Of(ReturnSeries returns) =>
        Statistic is BuiltInStatistic builtIn ? builtIn.Compute(returns, Argument) : Statistic.Compute(returns[Transform.Plain], Argument);
}

/// <summary>Reads the option <c>statistics</c>.</summary>
internal static class StatisticList
{
    public const string Option = "statistics", ForDays = "franke-westerhoff", ForMonths = "monthly";

    /// <summary>Rows that lie less than this many days apart on average are trading days.</summary>
    private const double DailySpacing = 3;

    private static readonly Dictionary<string, string> Sets = new()
    {
        [ForDays] = "smooth-acf:1 hill:0.05 mean-abs smooth-abs-acf:1 smooth-abs-acf:5 smooth-abs-acf:10 smooth-abs-acf:25 smooth-abs-acf:50 smooth-abs-acf:100",
        [ForMonths] = "mean sd mean-abs acf:1 acf:2 variance-ratio:6 variance-ratio:12 abs-acf:1 smooth-abs-acf:4",
    };

    /// <exception cref="HamException">A statistic is unknown, repeated, or has the wrong number.</exception>
    public static ChosenStatistic[] Of(EstimationProblem problem)
    {
        var dates = problem.Sample.Dates;
        var isDaily = dates[^1].DayNumber - dates[0].DayNumber < DailySpacing * (dates.Length - 1);
        var text = problem.Options.Has(Option) ? problem.Options.Text(Option) : isDaily ? ForDays : ForMonths;
        var known = problem.Components.OfType<IStatistic>().Concat(BuiltInStatistic.All).DistinctBy(statistic => statistic.Name).ToList();
        ChosenStatistic[] chosen = [.. Words(text).SelectMany(word => Words(Sets.GetValueOrDefault(word, word))).Select(word => Parse(word, known))];
        if (chosen.CountBy(statistic => statistic.Name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new HamException($"the statistic {repeated} is listed twice");
        }

        return chosen.Length > 0 ? chosen : throw new HamException($"'{Option}' names no statistic");
    }

    private static string[] Words(string text) => text.ToLowerInvariant().Replace(": ", ":").Split([',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries);

    private static ChosenStatistic Parse(string word, List<IStatistic> known)
    {
        var parts = word.Split(':', 2);
        var statistic = known.Find(statistic => statistic.Name == parts[0]) ?? throw new HamException(
            $"there is no statistic '{parts[0]}'; the sets are {string.Join(" and ", Sets.Keys)}, and the statistics {string.Join(", ", known.Select(other => other.Name))}");
        double? argument = parts.Length == 1 ? null
            : double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : throw new HamException($"in the statistic '{word}', a number must follow the colon");
        return statistic.Refuse(argument) is { } reason
            ? throw new HamException($"the statistic '{word}' cannot be used: {reason}")
            : new ChosenStatistic(argument is null ? statistic.Name : $"{statistic.Name}:{argument}", statistic, argument);
    }
}
