using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The rough search of a filter's likelihood: screens many starts on few particles, and climbs from the best of them.</summary>
/// <param name="problem">A problem whose estimator declares <see cref="FilterLikelihood.Option"/>.</param>
/// <param name="logPrior">What to add at a point of the open space; null for nothing.</param>
/// <param name="context">The task's context.</param>
public sealed class FilterSearch(EstimationProblem problem, Func<IReadOnlyList<double>, double>? logPrior, WorkContext context)
{
    /// <summary>While the peak is far, many noisy values are worth more than a few precise ones.</summary>
    private const double RoughSd = 1.3;

    private const int MostRoughParticles = 2048, MostRounds = 25, RoundsPerChoice = 4;
    private const double Radius = 2.5, PointsPerTerm = 2.5;

    /// <summary>For 100 starts, 40 points are screened, and there are 2 climbs, or up to 4 while no two agree. All grow with the starts.</summary>
    private const double ScreenedPerStart = 0.4, ClimbsPerStart = 0.04;

    /// <summary>Climbs that end within this much log likelihood of each other have found the same peak, or as good a one.</summary>
    private const double Agreement = 3;

    /// <summary>The filter.</summary>
    public FilterLikelihood Filter { get; } = new(problem.Model, problem.Sample);

    /// <summary>The logits of the parameters' places within their bounds.</summary>
    public OpenSpace Space { get; } = new(problem.Model.Parameters);

    /// <summary>The coordinates of the climbs; by default, <see cref="Space"/>.</summary>
    public ICoordinates Coordinates { get => field ?? Space; init; }

    /// <summary>The function that is climbed, on that many particles.</summary>
    public NoisyFunction On(int particles) =>
        (point, random) => Filter.At(Coordinates.ToValues(point), particles, random, context.Cancellation) + (logPrior?.Invoke(point) ?? 0);

    /// <summary>The particles that the user set, or else about as many as give that standard deviation at a point.</summary>
    public int Particles(IReadOnlyList<double> theta, double wantedSd, int from = 2 * FilterLikelihood.FewestParticles) =>
        problem.Options.Has(Likelihoods.Particles) ? problem.Options.Count(Likelihoods.Particles) : Filter.ChooseParticles(theta, wantedSd, context, from);

    /// <summary>The climbs, highest first; none if the filter failed at every start.</summary>
    public IReadOnlyList<QuadraticClimb> Run(Action<double> report)
    {
        var most = (int)Math.Ceiling(ClimbsPerStart * problem.Starts);
        var fewest = Math.Max(2, (most + 1) / 2);
        var climbs = new List<QuadraticClimb>();
        foreach (var start in Screen().Take(most))
        {
            climbs.Add(Climb(start, context.Part($"climb {climbs.Count}"), climbs.FirstOrDefault()));
            climbs.Sort((a, b) => b.Value.CompareTo(a.Value));
            report(Math.Min(1, (double)climbs.Count / fewest));
            if (climbs.Count >= fewest && climbs[0].Value - climbs[1].Value < Agreement)
            {
                break;
            }
        }

        return climbs;
    }

    /// <summary>The user's own points first, and then the best of the model's typical point and others over the bounds.</summary>
    private IEnumerable<double[]> Screen()
    {
        var spread = MultiStart.Spread(problem, (int)(ScreenedPerStart * problem.Starts), context.Random("starts"));
        double[][] points = [.. problem.StartingPoints.Append(MultiStart.Centre(problem)).Concat(spread).Select(Coordinates.ToPoint)];
        var values = new double[points.Length];
        foreach (var particles in (int[])[FilterLikelihood.FewestParticles, MostRoughParticles])
        {
            context.For(points.Length, i => values[i] = On(particles)(points[i], context.Random($"screen {i}")));
            if (Array.Exists(values, double.IsFinite))
            {
                break;
            }
        }

        return Enumerable.Range(0, points.Length)
            .Where(i => double.IsFinite(values[i]))
            .OrderBy(i => Math.Min(i, problem.StartingPoints.Count)).ThenByDescending(i => values[i])
            .Select(i => points[i]);
    }

    private QuadraticClimb Climb(double[] start, WorkContext own, QuadraticClimb? best)
    {
        var most = problem.Options.Has(Likelihoods.Particles) ? Math.Min(MostRoughParticles, problem.Options.Count(Likelihoods.Particles)) : MostRoughParticles;
        var particles = Filter.ChooseParticles(Coordinates.ToValues(start), RoughSd, own, FilterLikelihood.FewestParticles, most);
        var climb = new QuadraticClimb(On(particles), start, own);
        for (int round = 1, settled = 0; round <= MostRounds && settled < 2; round++)
        {
            climb.Round(On(particles), Radius, PointsPerTerm, RoughSd);
            settled = climb.IsSettled ? settled + 1 : 0;
            if (climb.Value > best?.Value - Agreement && climb.IsSettled)
            {
                break;
            }

            if (round % RoundsPerChoice == 0)
            {
                particles = Filter.ChooseParticles(Coordinates.ToValues(climb.Centre), RoughSd, own.Part($"round {round}"), particles, most);
            }
        }

        return climb;
    }
}
