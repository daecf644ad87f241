using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A fit's derived quantities: over its draws where it has any, and otherwise by the delta method.</summary>
internal sealed class DerivedEstimates(EstimationProblem problem, Estimate estimate, CancellationToken cancellation)
{
    public const string Undefined = "undefined-derived";

    private readonly ConfiguredModel model = problem.Model;

    public List<DerivedResult> Results { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>The model's own quantities, and then the entry's. Trouble with them must not cost the user the fit.</summary>
    public static DerivedEstimates Of(ModelEntry entry, EstimationProblem problem, Estimate estimate, CancellationToken cancellation)
    {
        var (derived, own) = (new DerivedEstimates(problem, estimate, cancellation), problem.Model.Parts.Derived);
        Func<Sample, IDerivedQuantities>?[] sources = estimate.Status == FitStatus.Ok ? [own.Exists ? own.Create : null, entry.Derived?.Create] : [];
        foreach (var create in sources.OfType<Func<Sample, IDerivedQuantities>>())
        {
            try
            {
                derived.Add(create(problem.Sample));
            }
            catch (HamException exception)
            {
                derived.Warnings.Add(new(Undefined, $"Derived quantities are left out. {exception.Message}"));
            }
        }

        return derived;
    }

    private void Add(IDerivedQuantities source)
    {
        var values = At(source, [.. estimate.Values]);
        var drawn = estimate.Draws is { Count: > 0 } draws ? Enumerable.Range(0, draws.Count).Select(draw => At(source, draws.At(draw))).ToList() : null;
        var slopes = drawn is null ? Slopes(source) : [];
        foreach (var (i, quantity) in source.Quantities.Index())
        {
            var result = drawn is null
                ? ByDeltaMethod(quantity.Name, values[i], [.. slopes.Select(slope => slope[0][i])])
                : OverDraws(quantity.Name, values[i], drawn.ConvertAll(draw => draw[i]));
            Results.Add(result with { Symbol = quantity.Symbol });
        }
    }

    private double[] At(IDerivedQuantities source, ReadOnlySpan<double> free)
    {
        cancellation.ThrowIfCancellationRequested();
        var values = new double[source.Quantities.Count];
        source.Evaluate(model.Expand(free), values);
        return values;
    }

    /// <summary>Each quantity is taken relative to its size, so that a large one does not make a small one's slope pass for rounding.</summary>
    private SeriesMatrix[] Slopes(IDerivedQuantities source)
    {
        double[] sizes = [.. At(source, [.. estimate.Values]).Select(value => double.IsNormal(value) ? Math.Abs(value) : 1)];
        void Relative(ReadOnlySpan<double> free, SeriesMatrix values)
        {
            foreach (var (i, value) in At(source, free).Index())
            {
                values[0][i] = value / sizes[i];
            }
        }

        var slopes = Derivatives.ByRow(Relative, 1, sizes.Length, model.Parameters, estimate.Values);
        foreach (var slope in slopes)
        {
            for (var i = 0; i < sizes.Length; i++)
            {
                slope[0][i] *= sizes[i];
            }
        }

        return slopes;
    }

    private DerivedResult ByDeltaMethod(string name, double value, double[] slopes)
    {
        if (!double.IsFinite(value))
        {
            return WithoutValue(name);
        }

        int[] moving = [.. Enumerable.Range(0, slopes.Length).Where(j => slopes[j] is not 0)];
        double Covariance(int i, int j) => estimate.Covariance.Count == 0 ? double.NaN : estimate.Covariance[i][j];
        var variance = moving.Sum(i => moving.Sum(j => slopes[i] * Covariance(i, j) * slopes[j]));
        var error = moving.Length == 0 ? double.NaN : Math.Sqrt(variance);
        if (moving.Length > 0 && !double.IsFinite(error))
        {
            var lacking = moving.Where(j => !double.IsFinite(estimate.StandardError(j))).Select(j => model.Parameters[j].Name).ToList();
            var cause = lacking.Count > 0 ? $"it depends on {Wording.List(lacking)}, for which there is none" : "its slope or its parameters' covariance is no number";
            Warn(name, $"{name} has no standard error, since {cause}.");
        }

        var margin = Clusters.Critical(problem) * error;
        return new(name, value, error, value - margin, value + margin);
    }

    private DerivedResult OverDraws(string name, double value, List<double> draws)
    {
        var defined = draws.FindAll(double.IsFinite);
        var summary = DrawSummary.Of(defined);
        var centre = estimate.IsPosterior ? summary.Mean : value;
        if (!double.IsFinite(centre))
        {
            return WithoutValue(name);
        }

        if (defined.Count < draws.Count)
        {
            Warn(name, $"{name} is no finite number in {draws.Count - defined.Count} of {draws.Count} draws. Its error and interval are of the others.");
        }

        return summary.Sd > 0 ? new(name, centre, summary.Sd, summary.Lower, summary.Upper) : new(name, centre, double.NaN, double.NaN, double.NaN);
    }

    private DerivedResult WithoutValue(string name)
    {
        Warn(name, $"{name} is no finite number at the estimate. Look for a division by zero, or the log or root of a negative number.");
        return new(name, double.NaN, double.NaN, double.NaN, double.NaN);
    }

    private void Warn(string name, string message) => Warnings.Add(new(Undefined, message) { Parameters = [name] });
}
