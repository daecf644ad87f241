using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>A log posterior over the open space, and its peaks.</summary>
/// <param name="Particles">The filter's, while sampling; null for an exact likelihood.</param>
internal sealed record Posterior(NoisyFunction LogDensity, IReadOnlyList<Peak> Peaks, int? Particles, int Starts, long Evaluations)
{
    /// <summary>A filter's noise at which chains give the most for their cost (Doucet, Pitt, Deligiannidis and Kohn 2015).</summary>
    private const double FilterSd = 1;

    private const int MostPeaks = 6, MostRounds = 30;

    /// <summary>A peak with this much less mass than the largest, in logs, is left out.</summary>
    private const double NegligibleMass = 12;

    /// <summary>Peaks within this many standard deviations of each other are one.</summary>
    private const double SamePeak = 2;

    public static Posterior Find(EstimationProblem problem, Prior prior, OpenSpace space, WorkContext context) =>
        Likelihoods.IsFiltered(problem.Model) ? ByFilter(problem, prior, space, context) : Exactly(problem, prior, space, context);

    private static Posterior ByFilter(EstimationProblem problem, Prior prior, OpenSpace space, WorkContext context)
    {
        var search = new FilterSearch(problem, point => prior.InOpenSpace(space, point), context);
        var climbs = search.Run(_ => { });
        var particles = climbs.Count == 0 ? FilterLikelihood.FewestParticles : search.Particles(space.ToValues(climbs[0].Centre), FilterSd);
        return new(search.On(particles), PeaksOf(climbs), particles, climbs.Count, climbs.Sum(climb => climb.Evaluations));
    }

    /// <summary>The likelihood's own maxima, and the typical point in case the prior is far from them, are climbed to the posterior's.</summary>
    private static Posterior Exactly(EstimationProblem problem, Prior prior, OpenSpace space, WorkContext context)
    {
        Deviance NewDeviance() => new(Likelihoods.CreateLogDensity(problem.Model, problem.Sample));
        var idle = new ConcurrentBag<Deviance>();
        double LogDensity(IReadOnlyList<double> point, SeededRandom _)
        {
            var deviance = idle.TryTake(out var spare) ? spare : NewDeviance();
            var logLikelihood = -deviance.Value(space.ToValues(point)) / 2;
            idle.Add(deviance);
            return logLikelihood + prior.InOpenSpace(space, point);
        }

        var search = MultiStart.Minimize(problem, NewDeviance, context);
        var starts = search.Minima.Take(MostPeaks).Select(minimum => minimum.Values).Append(MultiStart.Centre(problem)).ToList();
        var climbs = new QuadraticClimb[starts.Count];
        context.For(climbs.Length, index =>
        {
            var climb = climbs[index] = new QuadraticClimb(LogDensity, space.ToPoint(starts[index]), context.Part($"climb {index}"));
            for (int round = 0, settled = 0; round < MostRounds && settled < 3; round++)
            {
                climb.Round(LogDensity, radius: 1.5, pointsPerTerm: 2, noise: 0);
                settled = climb.IsSettled ? settled + 1 : 0;
            }
        });
        return new(LogDensity, PeaksOf(climbs), null, search.Starts, search.Evaluations + climbs.Sum(climb => climb.Evaluations));
    }

    private static List<Peak> PeaksOf(IEnumerable<QuadraticClimb> climbs)
    {
        var found = climbs.Where(climb => double.IsFinite(climb.Value))
            .Select(climb => (Peak: new Peak(Vector<double>.Build.DenseOfEnumerable(climb.Centre), Matrix<double>.Build.DenseOfRowArrays(climb.Axes), 1), climb.Value))
            .Select(item => (item.Peak, LogMass: item.Value + item.Peak.LogVolume))
            .OrderByDescending(item => item.LogMass).ToList();
        var peaks = new List<Peak>();
        foreach (var (peak, logMass) in found.TakeWhile(item => item.LogMass > found[0].LogMass - NegligibleMass))
        {
            if (peaks.TrueForAll(known => known.Distance(peak.Centre) > SamePeak))
            {
                peaks.Add(peak with { Weight = Math.Exp(logMass - found[0].LogMass) });
            }
        }

        return peaks;
    }
}
