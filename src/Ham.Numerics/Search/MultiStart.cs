using System.Collections.Concurrent;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A local search from one start. It may keep buffers, but its result must depend on the start alone.</summary>
public delegate LocalResult LocalSearch(IReadOnlyList<double> start);

/// <summary>
/// Seeded local searches from many starts, on all free threads. Half the starts spread over the bounds; the rest,
/// in rounds, scatter around the lowest minima so far, because a narrow lowest basin tends to lie near wider ones.
/// Where the lowest minima nearly tie, the best search then goes on by a <see cref="ValleyWalk"/>.
/// Under <see cref="EstimationProblem.AdaptiveStarts"/>, the <see cref="StoppingRule"/> may end it during the first half.
/// </summary>
public static class MultiStart
{
    private const int Rounds = 3;

    /// <summary>A caller that asks for fewer random starts wants a quick search, which a walk's probes would outweigh.</summary>
    private const int FewestStartsForWalk = 20;

    /// <summary>A garbage collection packs two threads' buffers into shared cache lines, which can halve their speed. New ones lie apart.</summary>
    private const int UsesOfOneSearch = 500;

    /// <summary>Minimises an objective, of which <paramref name="createObjective"/> makes one for each thread.</summary>
    public static SearchSummary Minimize(EstimationProblem problem, Func<IObjective> createObjective, WorkContext context) =>
        Run(problem, () =>
        {
            var (minimizer, objective) = (new BoundedMinimizer(problem.Model.Parameters), createObjective());
            return start => minimizer.Minimize(objective, start, context.Cancellation);
        }, context);

    /// <summary>Runs a local search of the caller's own from each start. There are no minima if no start had a finite value.</summary>
    public static SearchSummary Run(EstimationProblem problem, Func<LocalSearch> createSearch, WorkContext context)
    {
        var space = new SearchSpace(problem.Model.Parameters);
        var starts = new StartingPoints(problem, space, context.Random("starts"));
        var firstBatch = problem.AdaptiveStarts ? problem.StartingPoints.Count + StoppingRule.SearchesNeeded(1) : problem.Starts;
        var progress = new SearchProgress(context, problem.Starts, firstBatch);

        // A bag gives a thread back the search that it last used, whose buffers are still in that core's cache.
        var idle = new ConcurrentBag<UsedSearch>();
        LocalResult[] SearchFrom(IReadOnlyList<IReadOnlyList<double>> points)
        {
            var found = new LocalResult[points.Count];
            context.For(points.Count, index =>
            {
                var (search, uses) = idle.TryTake(out var spare) && spare.Uses < UsesOfOneSearch ? spare : new UsedSearch(createSearch(), 0);
                found[index] = search(points[index]);
                idle.Add(new(search, uses + 1));
                progress.CountStart();
            });
            return found;
        }

        if (problem.Model.Parameters.Count == 0)
        {
            var only = SearchFrom([[]]);
            return new SearchSummary(1, only[0].Evaluations, only[0].Converged, DistinctMinima.Of(only, space, context.Cancellation));
        }

        var random = Math.Max(0, problem.Starts - problem.StartingPoints.Count);
        var perRound = random / (2 * Rounds);
        IReadOnlyList<double>[] first = [.. problem.StartingPoints, .. starts.Spread(random - (Rounds * perRound))];

        // The batches depend on the results alone, so any number of threads stops at the same start.
        var results = new List<LocalResult>();
        var lacking = problem.AdaptiveStarts ? firstBatch : first.Length;
        while (lacking > 0 && results.Count < first.Length)
        {
            results.AddRange(SearchFrom([.. first.Skip(results.Count).Take(lacking)]));
            lacking = problem.AdaptiveStarts ? StoppingRule.SearchesLacking(results, problem.StartingPoints.Count, space, context.Cancellation) : 1;
        }

        for (var round = 0; round < Rounds && perRound > 0 && lacking > 0; round++)
        {
            var minima = DistinctMinima.Of(results, space, context.Cancellation);
            results.AddRange(SearchFrom(minima.Count == 0 ? starts.Spread(perRound) : starts.Around(minima, perRound)));
        }

        var evaluations = results.Sum(result => (long)result.Evaluations);
        var distinct = DistinctMinima.Of(results, space, context.Cancellation);
        var walk = new ValleyWalk(space, SearchFrom, context.Cancellation);
        if (random >= FewestStartsForWalk && walk.FindLower(distinct) is { } lower)
        {
            return new SearchSummary(results.Count, evaluations + walk.Evaluations, Converged: true, DistinctMinima.MoveBest(distinct, lower, space));
        }

        var best = results.MinBy(result => result.Criterion);
        var converged = results.Exists(result => result.Converged && result.Criterion <= best?.Criterion + 1e-6);
        return new SearchSummary(results.Count, evaluations + walk.Evaluations, converged, distinct);
    }

    /// <summary>A point that is typical of the problem: the model's suggestion, and elsewhere each parameter's typical value.</summary>
    public static IReadOnlyList<double> Centre(EstimationProblem problem) =>
        new StartingPoints(problem, new SearchSpace(problem.Model.Parameters), new SeededRandom(0)).Centre();

    /// <summary>A Latin hypercube over the bounds, except in the parameters that the model reads off the data.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> Spread(EstimationProblem problem, int count, SeededRandom random) =>
        new StartingPoints(problem, new SearchSpace(problem.Model.Parameters), random).Spread(count);

    /// <summary>
    /// The first point at which <paramref name="isDefined"/> holds, of the centre, the problem's own starting points,
    /// and as many more over the bounds as it has starts; null if there is none.
    /// </summary>
    public static IReadOnlyList<double>? FindDefined(EstimationProblem problem, Func<IReadOnlyList<double>, bool> isDefined)
    {
        var starts = new StartingPoints(problem, new SearchSpace(problem.Model.Parameters), new SeededRandom(0));
        return problem.StartingPoints.Prepend(starts.Centre()).FirstOrDefault(isDefined) ?? starts.Spread(problem.Starts).FirstOrDefault(isDefined);
    }

    private sealed record UsedSearch(LocalSearch Search, int Uses);
}
