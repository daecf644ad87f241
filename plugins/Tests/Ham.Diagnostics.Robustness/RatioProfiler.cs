using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.Robustness;

/// <summary>Profiles the likelihood ratio statistic, by running the fit's own estimator with one parameter held.</summary>
internal sealed class RatioProfiler(Fit fit, OptionValues options) : Profiler(fit)
{
    /// <summary>Each half a standard error up to four, which also draws a smooth figure.</summary>
    private static readonly double[] NearEstimate = [.. Enumerable.Range(-8, 17).Select(halves => halves / 2.0)];

    private readonly RatioCriterion criterion = new(fit);

    public override double Critical { get; } = ChiSquared.InvCDF(1, options.Number("level"));

    protected override Pace Pace { get; } = new(options.Count("grid"), NearEstimate, SecondLook.Edges, Bisections: 7, InterpolatesEdges: true);

    public override bool Covers(int parameter, double value, WorkContext context) =>
        Explore(parameter, value, Fit.Estimate.Values, mayBeEdge: true, context).Criterion <= Critical;

    /// <summary>Only a point that would end the set is worth a wider search.</summary>
    protected override LocalMinimum Explore(int parameter, double value, IReadOnlyList<double>? neighbour, bool mayBeEdge, WorkContext context)
    {
        var near = Descend(parameter, value, [neighbour ?? Fit.Estimate.Values], context);
        var wide = mayBeEdge && near.Criterion > Critical ? Lowest(parameter, value, [.. KnownMinima], options.Count("searches"), context) : near;
        return wide.Criterion < near.Criterion ? wide : near;
    }

    protected override LocalMinimum Descend(int parameter, double value, IReadOnlyList<double>[] from, WorkContext context) =>
        Lowest(parameter, value, from, randomStarts: 0, context);

    private LocalMinimum Lowest(int held, double value, IReadOnlyList<double>[] from, int randomStarts, WorkContext context)
    {
        var model = Fit.Problem.Model;
        var problem = Fit.Problem with { Model = model.WithFixed(model.Parameters[held].Name, value) };
        try
        {
            var best = criterion.Lowest(problem, [.. from.Select(point => point.Where((_, j) => j != held).ToArray())], randomStarts, context.Part($"{value:R}"));
            return new([.. best.Values.Take(held), value, .. best.Values.Skip(held)], best.Criterion - criterion.AtEstimate, 1);
        }
        catch (HamException)
        {
            return new(from[0], double.PositiveInfinity, 0);
        }
    }
}
