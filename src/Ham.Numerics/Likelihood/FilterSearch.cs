using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The search of a filter's likelihood: it screens many starts on few particles, and climbs from the best of them.</summary>
/// <param name="problem">A problem whose estimator declares <see cref="FilterLikelihood.Option"/>.</param>
/// <param name="logPrior">What to add at a point of the open space; null for nothing.</param>
/// <param name="context">The task's context.</param>
public sealed class FilterSearch(EstimationProblem problem, Func<IReadOnlyList<double>, double>? logPrior, WorkContext context)
{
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

    private FilterSurface Surface => field ??= new(Filter, problem.Sample.Length, Coordinates, logPrior);

    private int? GivenParticles =>
        problem.Options.Has(Likelihoods.Particles) ? FilterLikelihood.RoundUp(problem.Options.Count(Likelihoods.Particles)) : null;

    /// <summary>The rough climbs, highest first; none if the filter failed at every start.</summary>
    public IReadOnlyList<QuadraticClimb> Run(Action<double> report)
    {
        var peaks = Rough(report);
        var (climbs, evaluations) = (peaks.Sum(peak => peak.Starts), Surface.Evaluations);
        QuadraticClimb At(RoughPeak peak, int place) =>
            new(peak.Climb, peak.IsSettled, (evaluations + place) / climbs, context.Part($"after climb {place}"));
        return [.. peaks.SelectMany(peak => Enumerable.Repeat(peak, peak.Starts)).Select(At)];
    }

    /// <summary>Climbs roughly from many starts, and then precisely from the best; null if the filter failed at every start.</summary>
    /// <remarks>Its coordinates must be those of <see cref="Space"/>.</remarks>
    public FilterMaximum? Maximise(Action<double> report)
    {
        const double AfterRough = 0.4;
        var peaks = Rough(share => report(AfterRough * share));
        if (peaks is not [var best, ..])
        {
            return null;
        }

        var roughValue = best.Climb.Value;
        var (top, final) = (best.Climb, Finish(best.Climb, share => report(AfterRough + ((1 - AfterRough) * share))));
        var isSame = peaks.ToLookup(peak => peak == best || RoughSearch.IsSamePeak(top, peak.Climb.Centre));
        var others = isSame[false].ToList();
        List<(ScoreClimb Climb, double Below, int Starts)> found = [(top, 0, isSame[true].Sum(peak => peak.Starts))];
        if (SideClimb.Try(top, Surface, GivenParticles, context.Part("side climb")) is { } side
            && Finish(side, _ => { }) is var sideFinal
            && SideClimb.IsApart(top.Centre, side.Centre)
            && SideClimb.Gain(top, side) is var gain && double.IsFinite(gain))
        {
            var isSide = others.ToLookup(peak => RoughSearch.IsSamePeak(side, peak.Climb.Centre));

            // It is no new start: it carries on one of the top's, which counts for the higher of the two.
            var moved = gain > 0 ? 1 : 0;
            found = [(top, 0, found[0].Starts - moved), (side, -gain, moved + isSide[true].Sum(peak => peak.Starts))];
            others = [.. isSide[false]];
            (top, final) = gain > 0 ? (side, sideFinal) : (top, final);
        }

        // The rough values are all a little low, so the others are listed by how far below the best they were.
        found.AddRange(others.Select(peak => (peak.Climb, roughValue - peak.Climb.Value, peak.Starts)));
        var highest = found.Min(peak => peak.Below);
        LocalMinimum[] minima =
        [
            .. found.OrderBy(peak => peak.Below)
                .Select(peak => new LocalMinimum(Space.ToValues([.. peak.Climb.Centre]), -2 * (top.Value + highest - peak.Below), peak.Starts)),
        ];
        var summary = new SearchSummary(minima.Sum(minimum => minimum.Starts), Surface.Evaluations, final.IsSettled, minima);
        var (information, flat) = final.Describe();
        return new([.. top.Centre], summary)
        {
            Information = information,
            IsHessian = final.HasHessian,
            Flat = flat,
            Particles = top.Particles,
            Shortfall = final.IsSettled ? final.Tolerance : top.Gain,
            CurvatureNoise = top.Last?.Shape.CurvatureNoise ?? double.NaN,
        };
    }

    private FinalClimb Finish(ScoreClimb climb, Action<double> report)
    {
        var final = new FinalClimb(climb, problem.Model.Parameters, problem.Sample.Length, GivenParticles);
        final.Run(report);
        return final;
    }

    private List<RoughPeak> Rough(Action<double> report) => new RoughSearch(problem, Surface, Coordinates, GivenParticles, context).Run(report);
}

/// <summary>Where the search of a filter's likelihood ended.</summary>
/// <param name="Point">The place, in the search's coordinates.</param>
/// <param name="Search">What the search did.</param>
public sealed record FilterMaximum(IReadOnlyList<double> Point, SearchSummary Search)
{
    /// <summary>Minus the second derivatives, by rows; null where the filter fails too near the point.</summary>
    public double[][]? Information { get; init; }

    /// <summary>Whether those are second differences. With many parameters they are the outer product of the scores.</summary>
    public bool IsHessian { get; init; }

    /// <summary>The coordinates that take part in a direction with no downward curve.</summary>
    public IReadOnlyList<int> Flat { get; init; } = [];

    /// <summary>The particles of the last steps.</summary>
    public int Particles { get; init; }

    /// <summary>The log likelihood that the search may have left or, without convergence, that its last step still found to gain.</summary>
    public double Shortfall { get; init; }

    /// <summary>The Monte Carlo error of a curvature, as a share of it.</summary>
    public double CurvatureNoise { get; init; }
}
