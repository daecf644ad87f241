using System.Text.Json.Serialization;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A simulated figure and its Monte Carlo standard error.</summary>
internal sealed record Measured(double Value, double Error)
{
    public static Measured Mean(double[] values) => new(Series.Mean(values), Series.StandardDeviation(values) / Math.Sqrt(values.Length));

    public static Measured Share(int count, int total) => new((double)count / total, Math.Sqrt((double)count * (total - count) / total) / total);
}

/// <summary>Coverage is by "wald", which is the interval that a fit reports, and by each interval method's label.</summary>
internal sealed record ParameterPerformance(string Name, double Truth, double Median, Measured Bias, Measured Rmse, Dictionary<string, Measured> Coverage)
{
    /// <summary>By the same names, over the measured markets in which the interval exists; null if no market was measured.</summary>
    public Dictionary<string, double>? MedianLength { get; init; }
}

/// <summary>
/// How an estimator does on a model's own markets. Bias and RMSE are over the replications with an estimate. Coverage is over all,
/// with a missing interval as a miss, and does not exist if none has an estimate.
/// Size is over those with a test or infeasible, which counts as a rejection.
/// </summary>
internal sealed record MonteCarloResult(string Model, string Estimator, int Periods, int Replications, int Failed, int Infeasible, Measured? Size)
{
    public int FormatVersion { get; init; } = StudyResults.CurrentVersion;

    /// <summary>The groups of each simulated panel, each of which has the periods.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Groups { get; init; }

    public required IReadOnlyList<ParameterPerformance> Parameters { get; init; }

    /// <summary>Whether the estimator gave intervals of its own, which then stand under "wald".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OwnIntervals { get; init; }

    [JsonIgnore]
    public bool HasEstimates => Failed + Infeasible < Replications;

    /// <summary>In how many markets the intervals' lengths were measured.</summary>
    public int Lengths { get; init; }

    /// <summary>How many replications ended without an estimate for each reason.</summary>
    public required Dictionary<string, int> Failures { get; init; }

    /// <summary>How many replications drew each warning.</summary>
    public required Dictionary<string, int> Warnings { get; init; }

    public static MonteCarloResult Of(Experiment experiment, List<Replication> all)
    {
        var (good, infeasible) = (all.FindAll(r => r.Status == FitStatus.Ok), all.Count(r => r.Status == FitStatus.Infeasible));
        var tested = good.Count(r => r.PValue is not null) + infeasible;
        var lengths = good.Select(r => r.Lengths).OfType<Dictionary<string, double[]>>().ToList();
        Measured Coverage(int count) => good.Count == 0 ? new(double.NaN, double.NaN) : Measured.Share(count, all.Count);
        ParameterPerformance Performance(Parameter parameter, int j)
        {
            var truth = experiment.Model.At![j];
            double[] errors = [.. good.Select(r => r.Estimates[j] - truth).Order()];
            var squares = Measured.Mean([.. errors.Select(error => error * error)]);
            bool IsCovered(Replication r) => r.CoveredByOwn?[j] ?? Math.Abs(r.Estimates[j] - truth) <= Normal.Z95 * r.StdErrors[j];
            var coverage = experiment.Methods.Select(method => (method.Label, Count: good.Count(r => r.Covered[method.Label][j])))
                .Prepend((Label: "wald", Count: good.Count(IsCovered)))
                .DistinctBy(method => method.Label).ToDictionary(method => method.Label, method => Coverage(method.Count));
            var rmse = new Measured(Math.Sqrt(squares.Value), squares.Error / (2 * Math.Sqrt(squares.Value)));
            double MedianLength(string method) => Median(lengths.Select(market => market[method][j]));
            return new(parameter.Name, truth, truth + Median(errors), Measured.Mean(errors), rmse, coverage)
            {
                MedianLength = lengths.Count == 0 ? null : coverage.Keys.ToDictionary(method => method, MedianLength),
            };
        }

        var size = tested == 0 ? null : Measured.Share(good.Count(r => r.PValue < 0.05) + infeasible, tested);
        return new(experiment.Model.Label, experiment.Estimator.Label, experiment.Spec.Periods, all.Count, all.Count - good.Count - infeasible, infeasible, size)
        {
            Parameters = [.. experiment.Model.Model.Parameters.Select(Performance)],
            Groups = experiment.Spec.Groups,
            OwnIntervals = good.Exists(r => r.CoveredByOwn is not null),
            Lengths = lengths.Count,
            Failures = all.Where(r => r.Status != FitStatus.Ok).CountBy(r => r.Reason ?? "no reason given").ToDictionary(),
            Warnings = good.SelectMany(r => r.Warnings).CountBy(code => code).OrderBy(count => count.Key, StringComparer.Ordinal).ToDictionary(),
        };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
