using System.Globalization;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>A statistic of some of the <see cref="Measurements"/>, under the name that results give it.</summary>
/// <param name="Reach">The longest lag that it looks at.</param>
/// <param name="Of">Its value on a sample of all the series.</param>
internal sealed record ChosenStatistic(string Name, int Reach, Func<ReturnSeries[], double> Of);

/// <summary>Reads the option <c>statistics</c>, and the series of the data that they are taken of.</summary>
internal sealed class StatisticList
{
    public const string Option = "statistics", ForDays = "franke-westerhoff", ForMonths = "monthly";

    private const string Cross = "cross";

    /// <summary>Rows that lie less than this many days apart on average are trading days.</summary>
    private const double DailySpacing = 3;

    /// <summary>A series gets this many autocorrelations by default, at the first lags that it has: 3 and 6 for quarters among months.</summary>
    private const int DefaultLags = 2, LongestDefaultLag = 24;

    /// <summary>By default, a lag needs pairs of cells for this share of the sparser series' cells.</summary>
    private const double LeastPaired = 0.25;

    private static readonly Dictionary<string, string> Sets = new(StringComparer.OrdinalIgnoreCase)
    {
        [ForDays] = "smooth-acf:1 hill:0.05 mean-abs smooth-abs-acf:1 smooth-abs-acf:5 smooth-abs-acf:10 smooth-abs-acf:25 smooth-abs-acf:50 smooth-abs-acf:100",
        [ForMonths] = "mean sd mean-abs acf:1 acf:2 variance-ratio:6 variance-ratio:12 abs-acf:1 smooth-abs-acf:4",
    };

    private readonly EstimationProblem problem;
    private readonly List<IStatistic> known;
    private readonly IReadOnlyList<string> leftSides;
    private readonly Dictionary<string, string> own;

    /// <exception cref="HamException">A statistic is unknown, repeated, or has the wrong number.</exception>
    public StatisticList(EstimationProblem problem)
    {
        (this.problem, Series) = (problem, new Measurements(problem));
        known = [.. problem.Components.OfType<IStatistic>().Concat(BuiltInStatistic.All).DistinctBy(statistic => statistic.Name)];
        leftSides = problem.Model.Parts.IsMarket ? [] : Series.Defined?.LeftSides ?? problem.Model.Parts.Observed;
        own = (Series.Defined?.Statistics ?? []).ToDictionary();
        var words = problem.Options.Has(Option) ? Words(problem.Options.Text(Option)) : Defaults();
        Chosen = [.. words.SelectMany(WithSetsOpened).Select(Parse)];
        if (Chosen.CountBy(statistic => statistic.Name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new HamException($"the statistic {repeated} is listed twice");
        }

        if (Chosen.Length == 0)
        {
            throw new HamException($"'{Option}' names no statistic");
        }
    }

    public ChosenStatistic[] Chosen { get; }

    public Measurements Series { get; }

    private static string[] Words(string text) => text.Replace(": ", ":").Split([',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A point after the colon belongs to the number, as in hill:0.05.</summary>
    private static (string? Series, string Statistic) Split(string word) =>
        word.Split(':')[0].IndexOf('.') is >= 0 and var point ? (word[..point], word[(point + 1)..]) : (null, word);

    private static string Join(string? series, string statistic) => series is null ? statistic : $"{series}.{statistic}";

    private IEnumerable<string> WithSetsOpened(string word)
    {
        var (series, name) = Split(word);
        return !own.ContainsKey(word) && Sets.TryGetValue(name, out var members) ? Words(members).Select(member => Join(series, member)) : [word];
    }

    private IEnumerable<string> Defaults()
    {
        var dates = problem.Sample.EachGroup[0].Rows.Dates;
        var isDaily = dates[^1].DayNumber - dates[0].DayNumber < DailySpacing * (dates.Length - 1);
        var usual = problem.Model.Parts.IsMarket ? Words(Sets[isDaily ? ForDays : ForMonths]) : OfLeftSides();
        return usual.Union(own.Keys);
    }

    private IEnumerable<string> OfLeftSides()
    {
        bool IsPaired(string later, string earlier, int lag) => Series.PairedShare(Series.Add(later), Series.Add(earlier), lag) >= LeastPaired;
        IEnumerable<string> Own(string side) => Enumerable.Range(1, LongestDefaultLag)
            .Where(lag => IsPaired(side, side, lag)).Take(DefaultLags).Select(lag => $"{side}.acf:{lag}").Prepend($"{side}.sd");
        IEnumerable<string> Between(string side, string other) =>
            Enumerable.Range(-1, 3).Where(lag => IsPaired(side, other, lag)).Select(lag => $"{side}.{Cross}:{other}:{lag}");

        var crosses = leftSides.SelectMany((side, i) => leftSides.Skip(i + 1).SelectMany(other => Between(side, other)));
        return [.. leftSides.SelectMany(Own), .. crosses];
    }

    private ChosenStatistic Parse(string word)
    {
        if (own.TryGetValue(word, out var averaged))
        {
            var index = Series.Add(averaged);
            return new ChosenStatistic(word, 0, sample => sample[index].Centred(Transform.Plain).Mean);
        }

        var (series, rest) = Split(word);
        var parts = rest.Split(':', 2);
        if (known.Find(statistic => statistic.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return OfOneSeries(word, series, found, parts.ElementAtOrDefault(1));
        }

        var names = known.Select(other => other.Name).Append(Cross).Concat(own.Keys);
        return parts[0].Equals(Cross, StringComparison.OrdinalIgnoreCase) ? CrossCorrelation(word, series, rest) : throw new HamException(
            $"there is no statistic '{parts[0]}'; the sets are {string.Join(" and ", Sets.Keys)}, and the statistics {string.Join(", ", names)}");
    }

    private ChosenStatistic OfOneSeries(string word, string? series, IStatistic statistic, string? number)
    {
        double? argument = number is null ? null
            : double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed
            : throw new HamException($"in the statistic '{word}', a number must follow the colon");
        if (statistic.Refuse(argument) is { } reason)
        {
            throw new HamException($"the statistic '{word}' cannot be used: {reason}");
        }

        var (index, reach) = (IndexOf(series, word), statistic.Reach(argument));
        var name = Join(series, argument is null ? statistic.Name : $"{statistic.Name}:{argument}");
        if (statistic is BuiltInStatistic builtIn)
        {
            return new(name, reach, sample => builtIn.Compute(sample[index], argument));
        }

        return reach > 0 && Series[index].HasGaps
            ? throw new HamException($"the statistic '{word}' cannot be used: a plugin's statistic with lags takes neither groups nor missing cells")
            : new(name, reach, sample => statistic.Compute(sample[index].Present(), argument));
    }

    private ChosenStatistic CrossCorrelation(string word, string? series, string text)
    {
        if (text.Split(':') is not [_, var other, var number]
            || !int.TryParse(number, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var lag)
            || Math.Abs((long)lag) > BuiltInStatistic.LongestLag)
        {
            throw new HamException($"the statistic '{word}' cannot be used: it needs a second series and a whole lag, as in gap.{Cross}:inflation:2");
        }

        var (first, second) = (IndexOf(series, word), Series.Add(other));
        var (later, earlier, reach) = lag >= 0 ? (first, second, lag) : (second, first, -lag);
        return new(
            Join(series, $"{Cross}:{other}:{lag}"),
            reach,
            sample => sample[later].Centred(Transform.Plain).CrossCorrelation(sample[earlier].Centred(Transform.Plain), reach));
    }

    /// <summary>A statistic that names no series is of a market's returns, or of a system's only left side.</summary>
    private int IndexOf(string? series, string word) => (series, leftSides) switch
    {
        (not null, _) => Series.Add(series),
        (_, []) => Measurements.Returns,
        (_, [var only]) => Series.Add(only),
        _ => throw new HamException($"the statistic '{word}' must name its series, as in {leftSides[0]}.{word}"),
    };
}
