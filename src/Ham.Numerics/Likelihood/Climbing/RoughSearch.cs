using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>Where some rough climbs ended, and the one of them that went furthest.</summary>
internal sealed class RoughPeak(ScoreClimb climb, bool isSettled)
{
    public ScoreClimb Climb => climb;

    public bool IsSettled => isSettled;

    public int Starts { get; set; } = 1;
}

/// <summary>Finds the peaks of a filter's likelihood on few particles: one climb for each start, or as many as seem needed.</summary>
internal sealed class RoughSearch(
    EstimationProblem problem, FilterSurface surface, ICoordinates coordinates, int? givenParticles, WorkContext context)
{
    /// <summary>While the peak is far, many noisy runs are worth more than a few precise ones. This is for each thousand rows.</summary>
    private const double RoughVariance = 4, UsualRows = 1000;

    private const int MostRoughParticles = 512, MostComparingParticles = 8192, Screened = 40, MostSteps = 30;

    /// <summary>Left to itself, the search stops when this many climbs have reached the best peak, and one more for each other peak.</summary>
    private const int Agreeing = 3, MostClimbs = 10;

    /// <summary>A climb ends with this much left to gain.</summary>
    private const double NearPeak = 0.5;

    /// <summary>A point within this many standard errors of a peak, for each coordinate, leads to it.</summary>
    private const double SamePeak = 2;

    /// <summary>Few particles can put a peak this far too low, in log likelihood, beside what their measured noise explains.</summary>
    private const double Misjudged = 10;

    private const int MostCompared = 4;

    private readonly List<RoughPeak> peaks = [];

    public static bool IsSamePeak(ScoreClimb peak, Vector<double> point) => peak.DistanceTo(point) < SamePeak * Math.Sqrt(point.Count);

    /// <summary>The peaks, highest first; none if the filter failed at every start.</summary>
    public List<RoughPeak> Run(Action<double> report)
    {
        var own = problem.StartingPoints.Count;
        var most = Math.Max(own, problem.AdaptiveStarts ? Math.Min(problem.Starts, own + MostClimbs) : problem.Starts);
        foreach (var (index, start) in Screen(Math.Max(Screened, most)).Take(most).Index())
        {
            Climb(new ScoreClimb(surface, start, context.Part($"climb {index}")));
            Sort();
            report((index + 1.0) / most);
            if (problem.AdaptiveStarts && index + 1 >= own && IsEnough())
            {
                break;
            }
        }

        Compare();
        return peaks;
    }

    private bool IsEnough()
    {
        // On a ridge, or a flat likelihood, climbs end far apart and are yet as good as each other.
        const double AsHigh = 2;
        var isAsHigh = peaks.ToLookup(peak => peak.Climb.Value >= peaks[0].Climb.Value - AsHigh);
        return isAsHigh[true].Sum(peak => peak.Starts) >= Agreeing + isAsHigh[false].Count();
    }

    /// <summary>The user's own points first, and then the best of the model's typical point and others over the bounds.</summary>
    private IEnumerable<double[]> Screen(int count)
    {
        var spread = MultiStart.Spread(problem, count, context.Random("starts"));
        double[][] points = [.. problem.StartingPoints.Append(MultiStart.Centre(problem)).Concat(spread).Select(coordinates.ToPoint)];
        var vectors = Array.ConvertAll(points, Vector<double>.Build.DenseOfArray);
        var sweep = surface.Apart(vectors, FilterLikelihood.FewestParticles, seeds: 1, context.Part("screen"));
        if (!Enumerable.Range(0, points.Length).Any(sweep.IsSound))
        {
            sweep = surface.Apart(vectors, MostComparingParticles / 4, seeds: 1, context.Part("second screen"));
        }

        return Enumerable.Range(0, points.Length)
            .Where(sweep.IsSound)
            .OrderBy(i => Math.Min(i, problem.StartingPoints.Count)).ThenByDescending(sweep.Value)
            .Select(i => points[i]);
    }

    private void Climb(ScoreClimb climb)
    {
        const int StepsToJudge = 4;
        var (values, isSettled) = (new List<double>(), false);
        while (values.Count < MostSteps && !isSettled)
        {
            climb.Step();
            values.Add(climb.Value);
            if (peaks.Find(peak => peak.IsSettled && IsSamePeak(peak.Climb, climb.Centre)) is { } known)
            {
                known.Starts++;
                return;
            }

            isSettled = climb.IsWithin(NearPeak) && !climb.LeaveTails();
            if (values.Count > StepsToJudge && !(climb.Value > values[^(StepsToJudge + 1)] + NearPeak))
            {
                break;
            }

            var wanted = climb.NoisePerParticle / (RoughVariance * Math.Max(1, problem.Sample.Length / UsualRows));
            var most = double.IsFinite(wanted) ? MostRoughParticles : MostComparingParticles / 4;
            climb.Particles = Particles(Math.Min(wanted, 2 * climb.Particles), most);
        }

        peaks.Add(new RoughPeak(climb, isSettled));
    }

    /// <summary>A filter's bias differs between peaks, so those that may be the best are climbed on with more particles.</summary>
    private void Compare()
    {
        static double AtBest(ScoreClimb climb) => climb.Value + Misjudged + (climb.NoisePerParticle / climb.Particles);
        bool IsRival(RoughPeak peak) => AtBest(peak.Climb) > peaks[0].Climb.Value && !IsSamePeak(peaks[0].Climb, peak.Climb.Centre);
        var rivals = peaks.Skip(1).Where(IsRival).Take(MostCompared - 1).ToList();
        if (rivals.Count == 0)
        {
            return;
        }

        foreach (var climb in rivals.Append(peaks[0]).Select(peak => peak.Climb))
        {
            climb.Particles = Math.Max(climb.Particles, Particles(climb.NoisePerParticle, MostComparingParticles));
            climb.Step();
            climb.Step();
        }

        Sort();
    }

    private int Particles(double wanted, int most) =>
        FilterLikelihood.RoundUp(Math.Min(Math.Clamp(wanted, FilterLikelihood.FewestParticles, most), givenParticles ?? most));

    private void Sort() => peaks.Sort((a, b) => b.Climb.Value.CompareTo(a.Climb.Value));
}
