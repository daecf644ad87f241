using Ham.Numerics;

namespace Ham.Engine;

/// <summary>An estimate's way into a result and back. Diagnostics get the restored one, so the two directions stand side by side.</summary>
internal static class StoredEstimate
{
    private const int MinimaKept = 10;

    /// <summary>The covariance of up to this many parameters is written out, which takes about a megabyte.</summary>
    private const int MostWrittenOut = 200;

    private static readonly (double Lower, double Upper) NoInterval = (double.NaN, double.NaN);

    public static SearchResult NoSearch { get; } = new(Starts: 0, Evaluations: 0, Converged: true, DistinctMinima: 0, LocalMinima: []);

    /// <summary>The result with all that the estimator gave.</summary>
    public static FitResult Store(FitResult fit, Estimate estimate, ConfiguredModel model) => fit with
    {
        Status = estimate.Status,
        Reason = estimate.Reason,
        Parameters = estimate.Status == FitStatus.Ok ? StoreParameters(estimate, model) : [],
        Covariance = Compact(estimate) is null ? estimate.Covariance : [],
        GroupCovariance = Compact(estimate),
        Test = estimate.Test,
        SumOfSquares = estimate.SumOfSquares,
        Simulation = estimate.Simulation,
        Likelihood = estimate.Likelihood,
        Series = estimate.Series,
        Search = estimate.Search is { } search ? Store(search, model) : NoSearch,
        Moments = estimate.Moments,
        LagWindow = estimate.Window,
        TuningAndChoices = TuningAndChoices(estimate),
        Paths = estimate.Paths.Count > 0 ? estimate.Paths : null,
        Draws = estimate is { Status: FitStatus.Ok, Draws: { } draws } ? DrawsResult.Of(draws, model.Parameters.Select(free => free.Name)) : null,
        Warnings = estimate.Warnings,
        Tables = estimate.Tables,
        Figures = estimate.Figures,
    };

    public static Estimate Restore(FitResult fit)
    {
        var free = fit.Parameters.Where(parameter => !parameter.Fixed).ToList();
        var intervals = free.ConvertAll(parameter => fit.HasOwnInterval(parameter) ? (parameter.Lower, parameter.Upper) : NoInterval);
        return new Estimate
        {
            Status = fit.Status,
            Reason = fit.Reason,
            Values = free.ConvertAll(parameter => parameter.Estimate),
            Intervals = free.Exists(fit.HasOwnInterval) ? intervals : [],
            Covariance = fit.GroupCovariance?.AsRows() ?? fit.Covariance,
            Test = fit.Test,
            SumOfSquares = fit.SumOfSquares,
            Simulation = fit.Simulation,
            Likelihood = fit.Likelihood,
            Series = fit.Series,
            Search = Restore(fit.Search, free),
            Moments = fit.Moments,
            Window = fit.LagWindow,
            Tuning = fit.Tuning,
            Paths = fit.Paths ?? new Dictionary<string, HiddenPath>(),
            Choices = fit.Choices,
            Draws = fit.Draws?.Unpack(free.ConvertAll(parameter => parameter.Name)),
            Warnings = fit.Warnings,
            Tables = fit.Tables,
            Figures = fit.Figures,
        };
    }

    public static Dictionary<string, Cell> TuningAndChoices(Estimate estimate) =>
        estimate.Tuning.Select(number => KeyValuePair.Create(number.Key, (Cell)number.Value))
            .Concat(estimate.Choices.Select(word => KeyValuePair.Create(word.Key, (Cell)word.Value)))
            .DistinctBy(entry => entry.Key)
            .ToDictionary();

    private static GroupCovariance? Compact(Estimate estimate) =>
        estimate.Covariance.Count > MostWrittenOut ? GroupCovariance.Behind(estimate.Covariance) : null;

    private static ParameterResult[] StoreParameters(Estimate estimate, ConfiguredModel model)
    {
        var places = model.Parameters.Index().ToDictionary(free => free.Item.Name, free => free.Index);
        return [.. model.AllParameters.Select(parameter => Store(parameter, places.GetValueOrDefault(parameter.Name), estimate, model))];
    }

    private static ParameterResult Store(Parameter parameter, int index, Estimate estimate, ConfiguredModel model)
    {
        var family = parameter.Group is null ? null : parameter.Family;
        if (model.Fixed.TryGetValue(parameter.Name, out var held))
        {
            return new(parameter.Name, held, double.NaN, double.NaN, double.NaN, AtBound: false, Fixed: true)
            {
                Symbol = parameter.Symbol,
                Family = family,
                Group = parameter.Group,
            };
        }

        var (value, error) = (estimate.Values[index], estimate.StandardError(index));
        var own = OwnInterval(estimate, index, parameter);
        var (lower, upper) = own ?? (value - (Normal.Z95 * error), value + (Normal.Z95 * error));
        return new(parameter.Name, value, error, lower, upper, parameter.IsAtBound(value), Fixed: false)
        {
            Symbol = parameter.Symbol,
            Family = family,
            Group = parameter.Group,
            OwnInterval = own is not null,
            LowerBound = double.IsFinite(parameter.Lower) ? parameter.Lower : null,
            UpperBound = double.IsFinite(parameter.Upper) ? parameter.Upper : null,
        };
    }

    /// <summary>JSON has no infinity, so an open end stops at the parameter's bound.</summary>
    private static (double Lower, double Upper)? OwnInterval(Estimate estimate, int index, Parameter parameter)
    {
        var (lower, upper) = estimate.Intervals.Count > index ? estimate.Intervals[index] : NoInterval;
        if (double.IsNaN(lower) && double.IsNaN(upper))
        {
            return null;
        }

        return (double.IsNegativeInfinity(lower) ? parameter.Lower : lower, double.IsPositiveInfinity(upper) ? parameter.Upper : upper);
    }

    private static SearchResult Store(SearchSummary search, ConfiguredModel model)
    {
        Dictionary<string, double> ByName(IReadOnlyList<double> values) =>
            values.Index().ToDictionary(value => model.Parameters[value.Index].Name, value => value.Item);
        var lowest = search.Minima.Take(MinimaKept).Select(minimum => new MinimumResult(minimum.Criterion, minimum.Starts, ByName(minimum.Values)));
        return new(search.Starts, search.Evaluations, search.Converged, search.Minima.Count, [.. lowest]);
    }

    private static SearchSummary? Restore(SearchResult search, List<ParameterResult> free)
    {
        if (search is { Starts: 0, Evaluations: 0, Converged: true, DistinctMinima: 0 })
        {
            return null;
        }

        LocalMinimum InOrder(MinimumResult minimum) =>
            new(free.ConvertAll(parameter => minimum.Parameters[parameter.Name]), minimum.Criterion, minimum.Starts);
        return new(search.Starts, search.Evaluations, search.Converged, [.. search.LocalMinima.Select(InOrder)]);
    }
}
