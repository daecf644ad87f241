using System.Collections.Immutable;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Samples like a fit's own that its model makes at a given point: with the same dates, groups, outside series and missing cells,
/// and prepared as the data were. Any number of threads may use it.
/// </summary>
/// <param name="truth">The model that makes them, and the rows that it replays.</param>
/// <param name="theta">Its free parameters.</param>
public sealed class SimulatedData(EstimationProblem truth, IReadOnlyList<double> theta)
{
    /// <summary>Errors below this share of a series' spread are those of arithmetic: the model has no noise.</summary>
    private const double Noiseless = 1e-4;

    /// <summary>Other problems that are to be fitted to the same data. Their rows end where the truth's do.</summary>
    public IReadOnlyList<EstimationProblem> Others { get; init; } = [];

    /// <summary>The study's rows, over which a market's trends were taken; by default the truth's own.</summary>
    public Sample Span { get => field ?? truth.Sample; init; }

    private ConfiguredModel Model => truth.Model;

    private IEnumerable<EstimationProblem> Problems => Others.Prepend(truth);

    /// <summary>Why a problem's model cannot make such samples at any point, as a clause; null if it may.</summary>
    public static string? Refuse(EstimationProblem problem) =>
        !problem.Model.Parts.Simulator.Exists ? "the model has no simulator"
        : problem.Sample.LooksAhead ? $"the {problem.Sample.Alignment!.Name} alignment cannot be simulated, as its returns answer to later data. Set alignment to stated"
        : null;

    /// <summary>Why the model cannot make them at an estimate, as a clause; null if it can.</summary>
    public string? Refuse(Estimate estimate, WorkContext context)
    {
        if (Refuse(truth) is { } refusal)
        {
            return refusal;
        }

        if (estimate.Warnings.FirstOrDefault(warning => warning.Code == OmittedParameters.NotEstimated) is { } kept
            && kept.Parameters.Any(name => !Model.Fixed.ContainsKey(name) || !Model.Parts.OutsideLikelihood().ContainsKey(name)))
        {
            return $"the model cannot be simulated, since nothing estimates {string.Join(" or ", kept.Parameters)}. Fix it at a value";
        }

        return HasNoNoise(context) ? "the model has no noise, so it would fit its own simulated markets exactly. Give it noise" : null;
    }

    /// <summary>One draw: the truth's sample, and then each of the <see cref="Others"/>'.</summary>
    /// <exception cref="HamException">The simulation failed.</exception>
    public Sample[] Draw(WorkContext context) => Draw(context, keepsTrends: false);

    private Sample[] Draw(WorkContext context, bool keepsTrends)
    {
        var all = Model.Expand([.. theta]);
        var layout = GroupParameters.Of(Model.AllParameters, truth.Sample);
        Sample[] DrawGroup(SampleGroup group, int g)
        {
            var span = RowsOf(group, Span);
            var periods = PeriodsFor(group, span);
            var random = context.Random(truth.Sample.IsPanel ? $"group {g}" : "market");
            var request = Model.RequestLike(SimulatedSample.Lengthen(group.Rows, periods), layout.Select(all, g), periods, random);
            var path = Model.SimulateData(request with { Cancellation = context.Cancellation });
            var replaced = Problems.Select(problem => RowsOf(group, problem.Sample));
            if (!Model.Parts.IsMarket)
            {
                return [.. replaced.Select(rows => SystemRows(path, periods, rows))];
            }

            var market = new SimulatedSample(path, keepsTrends ? span with { IsDetrended = false } : span);
            return [.. replaced.Select(market.InPlaceOf)];
        }

        var groups = truth.Sample.EachGroup.Select(DrawGroup).ToList();
        Sample Panel(int problem) => Samples.Stack([.. truth.Sample.Groups.Zip(groups, (group, drawn) => (group.Name, drawn[problem]))]);
        return truth.Sample.IsPanel ? [.. Problems.Select((_, index) => Panel(index))] : groups[0];
    }

    /// <summary>A group's rows in another sample, or its own if that sample lacks it.</summary>
    private static Sample RowsOf(SampleGroup group, Sample sample) =>
        sample.IsPanel ? sample.Groups.FirstOrDefault(other => other.Name == group.Name)?.Rows ?? group.Rows : sample;

    /// <summary>Enough for every problem's rows and lags, and for a market's span after its moving average.</summary>
    private int PeriodsFor(SampleGroup group, Sample span)
    {
        int Lags(EstimationProblem problem) => Math.Max(0, problem.Model.Parts.Lags?.Invoke(span.MovingAverage) ?? 0);
        var fitted = Problems.Max(problem => RowsOf(group, problem.Sample).Length + Lags(problem));
        return Model.Parts.IsMarket ? Math.Max(fitted, span.Length + span.MovingAverage) : fitted;
    }

    /// <summary>The path's last rows stand for those of <paramref name="own"/>, and the ones before them are their lags.</summary>
    private static Sample SystemRows(SimulatedMarket path, int periods, Sample own)
    {
        var lead = periods - own.Length;
        Sample Rows(int from, int end)
        {
            var places = Enumerable.Range(from, end - from);
            double Cell(string name, int period)
            {
                var observed = own.Series[name][Math.Max(0, period - lead)];
                var isMissing = period >= lead && double.IsNaN(observed);
                return !isMissing && path.Series.TryGetValue(name, out var simulated) ? simulated[period] : observed;
            }

            var series = own.Series.Keys.ToDictionary(name => name, name => places.Select(period => Cell(name, period)).ToImmutableArray());
            return Samples.OfSeries([.. places.Select(period => own.Dates[Math.Max(0, period - lead)])], series) with
            {
                Time = own.Time,
                Conventions = own.Conventions,
                MovingAverage = own.MovingAverage,
                EarlierRows = count => from == 0 ? null : Rows(Math.Max(0, from - count), from),
            };
        }

        return Rows(lead, periods) with { SpanLength = own.SpanLength };
    }

    private bool HasNoNoise(WorkContext context)
    {
        if (!Model.Parts.Fitted.Serves(truth.Sample))
        {
            return false;
        }

        try
        {
            // Detrending would add errors of its own.
            var sample = Draw(context, keepsTrends: true)[0];
            var fitted = FittedSeries.Of(Model, sample, theta);
            bool IsExact(FittedEquation equation)
            {
                var shared = FittedSeries.SharedRows(sample, [fitted with { Return = equation.Expected }]);
                var rows = shared.Where(t => double.IsFinite(equation.Actual[t])).ToList();
                double[] actual = [.. rows.Select(t => equation.Actual[t])];
                double[] errors = [.. rows.Select(t => equation.Actual[t] - equation.Expected[t])];
                return rows.Count > 1 && Series.StandardDeviation(errors) <= Noiseless * Series.StandardDeviation(actual);
            }

            var equations = Model.Parts.IsMarket ? [new("r", sample.Return, fitted.Return)] : fitted.Equations;
            return equations.Count > 0 && equations.All(IsExact);
        }
        catch (HamException)
        {
            // One market that explodes says nothing of the rest. The draws count such failures.
            return false;
        }
    }
}
