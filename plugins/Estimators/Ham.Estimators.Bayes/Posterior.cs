using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>A log posterior over the open space, and its peaks.</summary>
/// <param name="Particles">The filter's, while sampling; null for an exact likelihood.</param>
internal sealed record Posterior(NoisyFunction LogDensity, IReadOnlyList<Peak> Peaks, int? Particles, int Starts, long Evaluations)
{
    /// <summary>A filter's noise at which chains give the most for their cost (Doucet, Pitt, Deligiannidis and Kohn 2015).</summary>
    public const double FilterSd = 1;

    private const int MostPeaks = 6;

    /// <summary>A peak with this much less mass than the largest, in logs, is left out.</summary>
    private const double NegligibleMass = 12;

    /// <summary>Peaks within this many standard deviations of each other are one.</summary>
    private const double SamePeak = 2;

    public static Posterior Find(EstimationProblem problem, Prior prior, WorkContext context) =>
        Likelihoods.IsFiltered(problem.Model, problem.Sample) ? ByFilter(problem, prior, context) : Exactly(problem, prior, context);

    private static Posterior ByFilter(EstimationProblem problem, Prior prior, WorkContext context)
    {
        // Points spread over the bounds would miss a narrow prior.
        var centre = prior.ToPoint(MultiStart.Centre(problem));
        var plausible = prior.Plausible(centre);
        var guided = plausible.SequenceEqual(centre) ? problem : problem with { StartingPoints = [.. problem.StartingPoints, prior.ToValues(plausible)] };
        var search = new FilterSearch(guided, prior.InOpenSpace, context) { Coordinates = prior };
        var climbs = search.Run(share => context.Report(Sampler.AfterPeaks * share));
        var particles = climbs.Count == 0 ? FilterLikelihood.FewestParticles : search.Particles(prior.ToValues(climbs[0].Centre), FilterSd);
        static Peak PeakOf(QuadraticClimb climb) =>
            new(Vector<double>.Build.DenseOfEnumerable(climb.Centre), Matrix<double>.Build.DenseOfRowArrays(climb.Axes), 1);
        var peaks = Distinct(climbs.Where(climb => double.IsFinite(climb.Value)).Select(climb => (PeakOf(climb), climb.Value)));
        return new(search.On(particles), peaks, particles, climbs.Count, climbs.Sum(climb => climb.Evaluations));
    }

    /// <summary>The likelihood's own maxima, and points that the prior favours in case it is far from them, are climbed to the posterior's.</summary>
    private static Posterior Exactly(EstimationProblem problem, Prior prior, WorkContext context)
    {
        Deviance NewDeviance() => new(Likelihoods.CreateLogDensity(problem.Model, problem.Sample));
        var idle = new ConcurrentBag<(Deviance, PriorPass)>();
        double LogDensity(IReadOnlyList<double> point, SeededRandom _)
        {
            var (deviance, pass) = idle.TryTake(out var spare) ? spare : (NewDeviance(), new PriorPass(prior));
            double[] at = [.. point];
            var logDensity = pass.Forward(at) - (deviance.Value(pass.Values) / 2) + pass.Backward(at, new double[at.Length]);
            idle.Add((deviance, pass));
            return logDensity;
        }

        var search = MultiStart.Minimize(problem, NewDeviance, context.Watched(share => context.Report(Sampler.AfterPeaks * share)));
        var starts = search.Minima.Take(MostPeaks).Select(minimum => prior.ToPoint(minimum.Values)).ToList();
        starts.Add(prior.Plausible(prior.ToPoint(MultiStart.Centre(problem))));
        starts.AddRange([.. prior.AtPoles(starts[0])]);
        if (prior.Levels.Count > 0)
        {
            Standardiser.Refit(prior, Target.Of(problem, prior), starts);
        }

        var (ends, evaluations) = (new (Peak, double)?[starts.Count], search.Evaluations);
        context.For(ends.Length, index =>
        {
            var climb = new GradientClimb(Target.Of(problem, prior), prior, context.Cancellation);
            ends[index] = climb.From(starts[index]);
            Interlocked.Add(ref evaluations, climb.Evaluations);
        });
        return new(LogDensity, Distinct(ends.OfType<(Peak, double)>()), null, search.Starts, evaluations);
    }

    private static List<Peak> Distinct(IEnumerable<(Peak Peak, double Height)> ends)
    {
        var found = ends.Select(end => (end.Peak, LogMass: end.Height + end.Peak.LogVolume)).OrderByDescending(item => item.LogMass).ToList();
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
