using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A filter's runs at an estimate.</summary>
/// <param name="Trace">The one that is recorded.</param>
/// <param name="Smoothed">Null if there is nothing to smooth, or no one to see it.</param>
/// <param name="Fresh">The log likelihoods of plain runs.</param>
/// <param name="Probes">Those of runs that also draw rare shocks.</param>
internal sealed record FinalRuns(FilterRecorder Trace, SmoothedPaths? Smoothed, double[] Fresh, double[] Probes)
{
    private const int FreshRuns = 16;

    /// <summary>The smoother takes one thread for about as long as all the rest, so all go side by side.</summary>
    public static FinalRuns At(FilterLikelihood filter, EstimationProblem problem, IReadOnlyList<double> theta, int particles, WorkContext context)
    {
        FilterRecorder? trace = null;
        SmoothedPaths? smoothed = null;
        double[] fresh = [], probes = [];
        Action[] parts =
        [
            () => smoothed = problem.OmitsPaths ? null : ParticleSmoother.Run(problem.Model, problem.Sample, theta, particles, context),
            () => trace = filter.Trace(theta, particles, context),
            () => probes = FilterBlindSpots.Probe(filter, theta, particles, context),
            () => fresh = filter.Repeat(theta, particles, FreshRuns, context.Part("fresh")),
        ];
        context.For(parts.Length, part => parts[part]());
        return new(trace!, smoothed, fresh, probes);
    }
}
