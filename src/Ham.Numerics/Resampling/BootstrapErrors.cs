using Ham.Abstractions;
using MathNet.Numerics.Statistics;

namespace Ham.Numerics;

/// <summary>
/// Standard errors and percentile intervals from refits: of data simulated from the estimate, or of a panel's groups drawn again.
/// An estimator only declares the options and treats the choice as its default errors. The host runs the bootstrap, so that a
/// diagnostic's refits do not each run one.
/// </summary>
public static class BootstrapErrors
{
    /// <summary>The value of <see cref="Clusters.ErrorsOption"/> that asks for them, and the name under which results say how data were drawn.</summary>
    public const string Name = "bootstrap";

    /// <summary>The code of the warning that the errors are the estimator's default ones after all.</summary>
    public const string NoBootstrap = "no-bootstrap";

    /// <summary>With so many, the 2.5% quantile is the 10th.</summary>
    private const int DefaultDraws = 399;

    /// <summary>Fewer groups have too few ways to be drawn again.</summary>
    private const int FewestGroups = 5;

    /// <summary>The option by which an estimator offers them. Fewer than 39 draws have no 2.5% quantile.</summary>
    public static OptionSpec Draws { get; } = OptionSpec.Count("draws", null, 39, 100_000, $"The bootstrap's refits (default {DefaultDraws})") with
    {
        IdleBecause = options => AreChosen(options) ? null : $"{Clusters.ErrorsOption} is not {Name}",
    };

    /// <summary>Whether the estimator offers them, and the problem asks for them.</summary>
    public static bool AreAsked(IEstimator estimator, EstimationProblem problem) => estimator.Options.Contains(Draws) && AreChosen(problem.Options);

    /// <summary>Why the problem cannot have them; null if it may.</summary>
    public static string? Refuse(EstimationProblem problem) => !DrawsGroups(problem) && SimulatedData.Refuse(problem) is { } cause
        ? $"{Clusters.ErrorsOption}: {Name} refits simulated data, but {cause}"
        : null;

    /// <summary>The estimate with the bootstrap's errors, intervals and draws. Each refit is one search from the estimate.</summary>
    public static Estimate AddTo(Estimate estimate, IEstimator estimator, EstimationProblem problem, WorkContext context)
    {
        if (estimate.Status != FitStatus.Ok || estimate.Values.Count == 0)
        {
            return estimate;
        }

        double[] start = [.. problem.Model.Parameters.Zip(estimate.Values, OffBound)];
        var warm = problem with { At = null, Starts = 1, AdaptiveStarts = false, StartingPoints = [start] };
        var (groups, simulated) = (DrawsGroups(problem) ? new RedrawnGroups(warm) : null, new SimulatedData(problem, estimate.Values));
        if (groups is null && simulated.Refuse(estimate, context.Part("trial")) is { } cause)
        {
            return Without(estimate, $"That refits simulated data, but {cause}.");
        }

        IReadOnlyList<double> Refit(WorkContext draw)
        {
            var drawn = groups?.Draw(draw.Random("groups")) ?? warm with { Sample = simulated.Draw(draw)[0] };
            return Refits.Require(estimator.Estimate(drawn, draw)).Values;
        }

        var count = problem.Options.Has(Draws.Name) ? problem.Options.Count(Draws.Name) : DefaultDraws;
        var refits = new Refits(count, Refit, context);
        if (refits.Breakdown is { } breakdown)
        {
            return Without(estimate, breakdown);
        }

        double[][] draws = [.. estimate.Values.Select((_, j) => refits.Results.Select(values => values[j]).ToArray())];
        return Summarise(estimate, problem.Model.Parameters, draws, holdsOwn: groups is not null) with
        {
            Tuning = new Dictionary<string, double>(estimate.Tuning) { [Draws.Name] = count, [Refits.FailedDraws] = refits.Failed },
            Choices = new Dictionary<string, string>(estimate.Choices) { [Name] = groups is null ? "simulated" : "groups" },
            AppliedOptions = estimate.AppliedOptions?.With(Clusters.ErrorsOption, Name),
            Warnings = [.. estimate.Warnings, .. new[] { refits.Warn("the errors and intervals"), groups?.Warning }.OfType<Warning>()],
        };
    }

    /// <summary>An sd of zero has no slope in any data, so a search that started on that bound would never leave it.</summary>
    private static double OffBound(Parameter parameter, double value)
    {
        const double ShareOfWay = 0.1;
        var inside = parameter.IsAtBound(parameter.Typical) ? parameter.At(0.5) : parameter.Typical;
        return parameter.IsAtBound(value) ? value + (ShareOfWay * (inside - value)) : value;
    }

    private static bool AreChosen(OptionValues options) => options.All.GetValueOrDefault(Clusters.ErrorsOption) is Name;

    private static bool DrawsGroups(EstimationProblem problem) =>
        problem.Sample.Groups.Count >= FewestGroups && problem.Model.Parameters.Any(parameter => parameter.Group is null);

    private static Estimate Without(Estimate estimate, string cause) =>
        estimate with { Warnings = [.. estimate.Warnings, new(NoBootstrap, $"The errors are the estimator's default ones, not the bootstrap's. {cause}")] };

    private static Estimate Summarise(Estimate estimate, IReadOnlyList<Parameter> parameters, double[][] draws, bool holdsOwn)
    {
        // A search stays where it starts in a parameter that the data do not identify, which would pass for precision.
        bool IsMeasured(int j) => !(holdsOwn && parameters[j].Group is not null)
            && (double.IsFinite(estimate.StandardError(j)) || parameters[j].IsAtBound(estimate.Values[j]));
        (double, double) Interval(int j) => IsMeasured(j) && DrawSummary.Of(draws[j]) is var law ? (law.Lower, law.Upper)
            : estimate.Intervals.Count > 0 ? estimate.Intervals[j]
            : (double.NaN, double.NaN);
        double Covariance(int i, int j) => IsMeasured(i) && IsMeasured(j) ? ArrayStatistics.Covariance(draws[i], draws[j]) : double.NaN;

        var places = Enumerable.Range(0, parameters.Count).ToList();
        var hasOwn = holdsOwn && parameters.Any(parameter => parameter.Group is not null);
        return estimate with
        {
            Intervals = places.ConvertAll(Interval),
            Covariance = hasOwn
                ? RedrawnGroups.WithOwn(estimate, parameters, places.FindAll(IsMeasured), Covariance)
                : places.ConvertAll(i => places.ConvertAll(j => Covariance(i, j))),
            Draws = hasOwn ? null : new ParameterDraws(DrawKind.Bootstrap, Chains: 1, draws),
        };
    }
}
