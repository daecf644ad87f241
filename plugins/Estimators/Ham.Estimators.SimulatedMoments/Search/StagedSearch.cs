namespace Ham.Estimators.SimulatedMoments;

/// <summary>Screens many points on a few samples, descends from the best of them, and polishes the best of those on all the samples.</summary>
internal sealed class StagedSearch(EstimationProblem problem, Target target, int paths, WorkContext context)
{
    /// <summary>The samples behind the first two stages.</summary>
    private const int RoughPaths = 16;

    /// <summary>For 100 starts, 256 points are screened and 4 descents made.</summary>
    private const double ScreenedPerStart = 2.56, DescentsPerStart = 0.04;

    private const int Polished = 2, MostRoughSteps = 12, MostFineSteps = 12;

    /// <summary>Ends that lie within this share of every range are one minimum.</summary>
    private const double SamePlace = 0.02;

    /// <summary>The share of a fit's work that is done after each stage.</summary>
    private const double AfterScreening = 0.2, AfterDescents = 0.55, AfterPolishing = 0.9;

    private readonly Criterion rough = NewCriterion(problem, target, Math.Min(RoughPaths, paths), context);
    private readonly Criterion fine = NewCriterion(problem, target, paths, context);

    /// <summary>The minima, lowest first; none if every point tried was rejected.</summary>
    public (SearchSummary Summary, double[] Steps) Run()
    {
        var starts = ChooseStarts();
        context.Report(AfterScreening);
        var descents = DescendAll(rough, starts, MostRoughSteps, AfterScreening, AfterDescents);

        // Few samples can flatter a point, or miss that it explodes, so all are judged again before the best go on.
        var judged = fine.At([.. descents.Select(descent => descent.End.Place)], context);
        var promising = descents.Zip(judged, (descent, point) => descent with { End = point }).OrderBy(descent => descent.End.J).ToList();
        var chosen = promising.Where(descent => descent.End.Errors is not null).Take(Polished).ToList();
        var polished = DescendAll(fine, chosen.Count > 0 ? chosen : Fallback(starts), MostFineSteps, AfterDescents, AfterPolishing);
        var ends = polished.OrderBy(descent => descent.End.J).ToList();
        var summary = new SearchSummary(starts.Count, rough.Evaluations + fine.Evaluations, ends.Count > 0 && ends[0].Converged, Distinct(ends));
        return (summary, ends.FirstOrDefault()?.Steps ?? []);
    }

    private static Criterion NewCriterion(EstimationProblem problem, Target target, int paths, WorkContext context) =>
        new(problem.Model.Parameters, target, new SimulatedSamples(problem, target.Statistics, paths, context.Random("search")));

    /// <summary>The points that the user gave, and the best of the model's typical point and a Latin hypercube.</summary>
    private List<Descent> ChooseStarts()
    {
        var given = rough.At([.. problem.StartingPoints.Take(Polished).Select(rough.ToPlace)], context);
        var count = (int)Math.Ceiling(ScreenedPerStart * Math.Max(0, problem.Starts - problem.StartingPoints.Count));
        var screened = rough.At([rough.ToPlace(MultiStart.Centre(problem)), .. Hypercube(count)], context).OrderBy(point => point.J);
        var wanted = Math.Max(given.Length, (int)Math.Ceiling(DescentsPerStart * problem.Starts));
        return [.. given.Concat(screened).Where(point => point.Errors is not null).Take(wanted).Select(LevenbergMarquardt.StartAt)];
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
