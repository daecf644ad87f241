namespace Ham.Estimators.SimulatedMoments;

/// <summary>Screens many points on a few samples, scouts and then descends from the best, and polishes the best ends on all the samples.</summary>
internal sealed class StagedSearch(EstimationProblem problem, Target target, int paths, WorkContext context)
{
    /// <summary>The samples behind the first two stages.</summary>
    private const int RoughPaths = 16;

    /// <summary>For 100 starts, 256 points are screened, 16 scouted and 4 descents made.</summary>
    private const double ScreenedPerStart = 2.56, ScoutsPerStart = 0.16, DescentsPerStart = 0.04;

    private const int Polished = 2, MostRoughSteps = 12, MostFineSteps = 12;

    /// <summary>Ends that lie within this share of every range are one minimum.</summary>
    private const double SamePlace = 0.02;

    /// <summary>The share of a fit's work that is done after each stage.</summary>
    private const double AfterScreening = 0.2, AfterFirstStep = 0.3, AfterScouting = 0.35, AfterDescents = 0.5, AfterPolishing = 0.9;

    private readonly Criterion rough = NewCriterion(problem, target, Math.Min(RoughPaths, paths), HasDescentsToSpare(problem), context);
    private readonly Criterion fine = NewCriterion(problem, target, paths, isOneSided: false, context);

    /// <summary>The minima, lowest first; none if every point tried was rejected.</summary>
    public (SearchSummary Summary, double[] Steps) Run()
    {
        var (known, screened) = ChooseStarts();
        context.Report(AfterScreening);
        var wanted = Math.Max(1, Descents(problem) - known.Count);
        List<Descent> starts = [.. known, .. Scout(screened, wanted)];
        var descents = DescendAll(rough, starts, MostRoughSteps, AfterScouting, AfterDescents);

        // Few samples can flatter a point, or miss that it explodes, so all are judged again before the best go on.
        var judged = fine.At([.. descents.Select(descent => descent.End.Place)], context);
        var promising = descents.Zip(judged, (descent, point) => descent with { End = point }).OrderBy(descent => descent.End.J).ToList();
        var chosen = promising.Where(descent => descent.End.Errors is not null).Take(Polished).ToList();
        var polished = DescendAll(fine, chosen.Count > 0 ? chosen : Fallback([.. known, .. screened]), MostFineSteps, AfterDescents, AfterPolishing);
        var ends = polished.OrderBy(descent => descent.End.J).ToList();
        var summary = new SearchSummary(starts.Count, rough.Evaluations + fine.Evaluations, ends.Count > 0 && ends[0].Converged, Distinct(ends));
        return (summary, ends.FirstOrDefault()?.Steps ?? []);
    }

    private static int Descents(EstimationProblem problem) => (int)Math.Ceiling(DescentsPerStart * problem.Starts);

    /// <summary>A one-sided slope now and then sends a descent astray, which only a search that drops some can afford.</summary>
    private static bool HasDescentsToSpare(EstimationProblem problem) => Descents(problem) > Polished;

    private static Criterion NewCriterion(EstimationProblem problem, Target target, int paths, bool isOneSided, WorkContext context)
    {
        var samples = new SimulatedSamples(problem, target.List, paths, context.Random("search"));
        return new(problem.Model.Parameters, target, samples) { IsOneSided = isOneSided };
    }

    /// <summary>
    /// The points that the user gave, the model's own, and the best of a Latin hypercube. The first two kinds go on whatever their J:
    /// a deep valley has steep sides, so a point near it can look worse than any on a wide, shallow plain.
    /// </summary>
    private (List<Descent> Known, List<Descent> Screened) ChooseStarts()
    {
        var random = Math.Max(0, problem.Starts - problem.StartingPoints.Count);
        var centre = rough.ToPlace(MultiStart.Centre(problem));
        List<double[]> places = [.. problem.StartingPoints.Take(Polished).Select(rough.ToPlace)];
        var known = Sound(rough.At(random > 0 ? [.. places, centre] : places, context));
        if (random == 0)
        {
            return (known.Count > 0 ? known : Sound([rough.At(centre, context)]), []);
        }

        var spread = WithSuggested(Hypercube((int)Math.Ceiling(ScreenedPerStart * random)), centre);
        var screened = Sound(rough.At(spread, context).OrderBy(point => point.J));
        return (known, [.. screened.Take((int)Math.Ceiling(ScoutsPerStart * random))]);
    }

    /// <summary>A screened point's own J says little of the valley below it. All take a step downhill, and the better half another.</summary>
    private List<Descent> Scout(List<Descent> screened, int wanted)
    {
        static List<Descent> Best(Descent[] descents, int count) => [.. descents.OrderBy(descent => descent.End.J).Take(count)];

        var first = DescendAll(rough, screened, mostSteps: 1, AfterScreening, AfterFirstStep);
        var betterHalf = Best(first, Math.Max(wanted, first.Length / 2));
        return Best(DescendAll(rough, betterHalf, mostSteps: 1, AfterFirstStep, AfterScouting), wanted);
    }

    private static List<Descent> Sound(IEnumerable<Point> points) =>
        [.. points.Where(point => point.Errors is not null).Select(LevenbergMarquardt.StartAt)];

    /// <summary>Every other point takes the values that the model reads off the data. They need not suit these statistics, so the rest do not.</summary>
    private double[][] WithSuggested(IEnumerable<double[]> places, double[] centre)
    {
        var suggested = problem.Model.SuggestStart(problem.Sample);
        double[] Suggested(double[] place) => [.. problem.Model.Parameters.Select((parameter, j) => suggested.ContainsKey(parameter.Name) ? centre[j] : place[j])];
        return [.. places.Select((place, i) => i % 2 == 0 ? Suggested(place) : place)];
    }

    private IEnumerable<double[]> Hypercube(int count)
    {
        var random = context.Random("starts");
        var strata = problem.Model.Parameters.Select(_ => Enumerable.Range(0, count).OrderBy(_ => random.NextUniform()).ToArray()).ToList();
        return [.. Enumerable.Range(0, count).Select(i => strata.Select(order => (order[i] + random.NextUniform()) / count).ToArray())];
    }

    /// <summary>Descents tend to end at the edge of explosion. Where more samples put them all beyond it, their starts may still be sound.</summary>
    private List<Descent> Fallback(List<Descent> starts) =>
    [
        .. fine.At([.. starts.Select(start => start.End.Place)], context)
            .Where(point => point.Errors is not null).OrderBy(point => point.J).Take(Polished).Select(LevenbergMarquardt.StartAt),
    ];

    private Descent[] DescendAll(Criterion criterion, List<Descent> starts, int mostSteps, double doneBefore, double doneAfter)
    {
        var (ends, finished) = (new Descent[starts.Count], 0);
        context.For(ends.Length, index =>
        {
            ends[index] = LevenbergMarquardt.Descend(criterion, starts[index], mostSteps, context);
            context.Report(doneBefore + ((doneAfter - doneBefore) * Interlocked.Increment(ref finished) / ends.Length));
        });
        return ends;
    }

    private List<LocalMinimum> Distinct(List<Descent> ends)
    {
        bool AreClose(Descent a, Descent b) => a.End.Place.Zip(b.End.Place, (x, y) => Math.Abs(x - y)).Max() < SamePlace;
        return [.. ends.GroupBy(end => ends.First(other => AreClose(other, end))).Select(same => new LocalMinimum(fine.ToValues(same.Key.End.Place), same.Key.End.J, same.Count()))];
    }
}
