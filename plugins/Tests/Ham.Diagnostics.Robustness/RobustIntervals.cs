using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.Robustness;

/// <summary>Stock and Wright (2000): the criterion at the true parameters is χ² on the number of moments, however weak the identification.</summary>
internal sealed class RobustIntervals : IFitDiagnostic, IIntervalMethod
{
    private static readonly SetReport Report = new(
        "robust",
        "A robust set holds each value at which some setting of the other parameters passes the test of all moments. "
        + "Projection makes it conservative.");

    public string Name => "robust-intervals";

    public string Description => "Stock-Wright S sets, projected on each parameter: confidence sets that hold under weak identification";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Number("level", 0.95, 0.5, 0.9999, "The confidence level"),
        OptionSpec.Count("grid", 41, 5, 2001, "Evenly spaced points over each parameter's bounds; smm takes a sixth of them"),
        OptionSpec.Count("searches", 4, 0, 1000, "Random starts at each point, besides those from its neighbours and the fit's minima; smm makes none"),
        MomentProfiler.Quick,
    ];

    /// <summary>The problem does not tell its estimator, and any model with a simulator may have one that profiles its own criterion.</summary>
    public string? Refuse(EstimationProblem problem, OptionValues options) => problem.Model.Parts.Simulator.Exists ? null : Cue.Refuse(problem);

    public bool Covers(Fit fit, int parameter, double value, OptionValues options, WorkContext context) =>
        Profiler(fit, options, context).Covers(parameter, value, context);

    public double Length(Fit fit, int parameter, OptionValues options, WorkContext context) =>
        Profiler(fit, options, context).Scan(parameter, context).Length;

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Estimator is IProfilingEstimator)
        {
            return fit.Problem.Model.Parameters.Count == 0
                ? new Findings { NotApplicable = "No parameter is free." }
                : Report.Describe(fit, fit, Profiler(fit, options, context), options, context);
        }

        if (Cue.Refuse(fit.Problem) is { } refusal)
        {
            return new Findings { NotApplicable = $"Refused: {refusal}." };
        }

        var inMoments = OmittedParameters.HoldOutsideMoments(fit);
        return MomentProfiler.FindObstacle(inMoments) is { } obstacle
            ? new Findings { NotApplicable = obstacle }
            : Report.Describe(fit, inMoments, Profiler(inMoments, options, context), options, context);
    }

    private Profiler Profiler(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Estimator is IProfilingEstimator estimator)
        {
            return new EstimatorProfiler(fit, estimator, options, context);
        }

        return Cue.Refuse(fit.Problem) is { } refusal
            ? throw new HamException($"{Name} is refused: {refusal}.")
            : new MomentProfiler(fit, options, cue => ChiSquared.InvCDF(cue.Moments.Moments.Count, options.Number("level")));
    }
}
