using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The parameters in which a criterion is a step function, such as a regime's threshold or a quantile, with their 95% intervals.
/// A slope says nothing of them, so they are scanned, and an interval holds the values that the criterion's profile does not reject.
/// </summary>
public sealed class Thresholds
{
    /// <summary>The code of the warning that a parameter was treated so.</summary>
    public const string Code = "threshold";

    /// <summary>A scan covers a threshold's whole range, so it needs far fewer starts than a descent.</summary>
    private const int MostStarts = 12;

    /// <summary>In a search's coordinates: a minimum this near the best in its smooth parameters is another step of the same valley.</summary>
    private const double SameValley = 0.5;

    private readonly Threshold[] all;

    private Thresholds(IEnumerable<Threshold> all) => this.all = [.. all];

    /// <summary>The 95% point of the likelihood ratio for a threshold between regimes, 7.35 (Hansen 2000). It is not χ².</summary>
    public static double RegimeCriticalValue { get; } = -2 * Math.Log(1 - Math.Sqrt(0.95));

    /// <summary>The 95% point of χ²(1). A moment's mean smooths its rows' steps, so the estimate is normal (Pakes and Pollard 1989).</summary>
    public static double MomentCriticalValue => Normal.Z95 * Normal.Z95;

    /// <summary>Those of a smooth criterion.</summary>
    public static Thresholds None { get; } = new([]);

    /// <summary>
    /// Looks for steps at the best point of <paramref name="search"/>, and searches again if there are any. With no search, it looks at
    /// the problem's given point. An interval ends where the objective, on a χ² scale, has risen by <paramref name="criticalRise"/>.
    /// </summary>
    public static (Thresholds Thresholds, SearchSummary? Search) Search(
        EstimationProblem problem, Func<IObjective> createObjective, SearchSummary? search, double criticalRise, WorkContext context)
    {
        var (parameters, objective) = (problem.Model.Parameters, createObjective());

        // Every start may have put a threshold beyond all the data, where a moment is constant and its criterion undefined.
        var theta = search?.Minima is [var first, ..] ? first.Values : problem.At ?? MultiStart.Centre(problem);
        var steps = Jumps.Find(objective, parameters, theta);
        if (steps.Count == 0)
        {
            return (None, search);
        }

        Threshold Describe(int j, StepScan profile)
        {
            var level = profile.Lowest + criticalRise;
            return new(parameters[j].Name, j, parameters[j].At(profile.Edge(level, -1)), parameters[j].At(profile.Edge(level, 1)));
        }

        var own = new StepSearch(objective, problem.Model, steps, context.Cancellation);
        if (search is null)
        {
            return (new(steps.Select(j => Describe(j, own.Profile(theta, j).Scan))), null);
        }

        var starts = Math.Clamp(problem.Starts, 1, MostStarts);
        var runnersUp = search.Minima.Skip(1).Take((starts - 1) / 2).Select(minimum => minimum.Values);
        var again = problem with { Starts = starts, StartingPoints = [theta, .. runnersUp] };
        LocalSearch NewSearch() => new StepSearch(createObjective(), problem.Model, steps, context.Cancellation).Descend;
        var scanned = MultiStart.Run(again, NewSearch, context.Part("thresholds"));
        if (scanned.Minima is not [var lowest, ..])
        {
            return (None, search);
        }

        var (best, profiles) = own.Settle(new LocalResult(lowest.Values, lowest.Criterion, scanned.Converged, Evaluations: 0));
        var thresholds = new Thresholds(steps.Zip(profiles, Describe));
        var evaluations = search.Evaluations + scanned.Evaluations + own.Evaluations;
        return (thresholds, new SearchSummary(scanned.Starts, evaluations, best.Converged, thresholds.Minima(best, scanned.Minima, parameters)));
    }

    /// <summary>Whether the free parameter at this place is one.</summary>
    public bool Contains(int place) => Array.Exists(all, threshold => threshold.Place == place);

    /// <summary>The same thresholds at their places in a longer list.</summary>
    public Thresholds Among(IReadOnlyList<Parameter> parameters) =>
        new(all.Select(threshold => threshold with { Place = parameters.ToList().FindIndex(parameter => parameter.Name == threshold.Name) }));

    /// <summary>The estimate with the thresholds' intervals, and a warning that says how they were made.</summary>
    public Estimate AddTo(Estimate estimate)
    {
        if (all.Length == 0)
        {
            return estimate;
        }

        var intervals = estimate.Values.Select(_ => (double.NaN, double.NaN)).ToArray();
        Array.ForEach(all, threshold => intervals[threshold.Place] = (threshold.Lower, threshold.Upper));
        string[] names = [.. all.Select(threshold => threshold.Name)];
        var errors = Array.TrueForAll(all, threshold => double.IsNaN(estimate.StandardError(threshold.Place)))
            ? "A threshold has no standard error, and the other parameters' errors take it as known."
            : "The standard errors use the moments' slope across that interval.";
        var message = $"The criterion moves in steps with {string.Join(" and ", names)}. The 95% interval of such a parameter spans "
            + $"the values that the criterion's profile does not reject, and may hold some that it does. {errors}";
        return estimate with { Intervals = intervals, Warnings = [.. estimate.Warnings, new Warning(Code, message) { Parameters = names }] };
    }

    /// <summary>The inverse information of the other parameters. A regime's threshold converges so fast that they may take it as known (Chan 1993).</summary>
    public InverseInformation InvertOthers(double[][] information, IReadOnlyList<Parameter> parameters)
    {
        double[][] Replace(double[][] matrix, Func<int, int, double> entry) =>
            [.. matrix.Select((row, i) => row.Select((own, j) => Contains(i) || Contains(j) ? entry(i, j) : own).ToArray())];
        var inverse = Information.Invert(Replace(information, (i, j) => i == j ? 1 : 0), parameters);
        return inverse with { Matrix = Replace(inverse.Matrix, (_, _) => double.NaN), Reduced = Replace(inverse.Reduced, (_, _) => 0) };
    }

    /// <summary>As <see cref="Derivatives.ByRow"/>, but a threshold's slope is taken across its interval.</summary>
    public SeriesMatrix[] Slopes(SeriesFunction function, int count, int length, IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta)
    {
        var slopes = Derivatives.ByRow(function, count, length, parameters, theta);
        var below = new SeriesMatrix(count, length);
        foreach (var (_, place, lower, upper) in all.Where(threshold => threshold.Upper > threshold.Lower))
        {
            function([.. theta.Select((own, j) => j == place ? upper : own)], slopes[place]);
            function([.. theta.Select((own, j) => j == place ? lower : own)], below);
            for (var i = 0; i < count; i++)
            {
                Series.AddScaled(below[i], -1, slopes[place][i]);
                Series.Affine(slopes[place][i], 1 / (upper - lower), 0, slopes[place][i]);
            }
        }

        return slopes;
    }

    /// <summary>Every step is a local minimum, so those that the intervals already describe are not listed.</summary>
    private List<LocalMinimum> Minima(LocalResult best, IReadOnlyList<LocalMinimum> ends, IReadOnlyList<Parameter> parameters)
    {
        var space = new SearchSpace(parameters);
        bool IsDescribed(LocalMinimum end) =>
            Array.TrueForAll(all, threshold => end.Values[threshold.Place] >= threshold.Lower && end.Values[threshold.Place] <= threshold.Upper)
            && space.Distance(best.Values, [.. end.Values.Select((value, j) => Contains(j) ? best.Values[j] : value)]) < SameValley;
        var reached = ends.Where(end => IsDescribed(end) && end.Criterion - best.Criterion < DistinctMinima.SameCriterion).Sum(end => end.Starts);
        return [new(best.Values, best.Criterion, Math.Max(1, reached)), .. ends.Where(end => !IsDescribed(end))];
    }

    private sealed record Threshold(string Name, int Place, double Lower, double Upper);
}
