using System.Collections.Concurrent;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A local search from one start. It may keep buffers, but its result must depend on the start alone.</summary>
public delegate LocalResult LocalSearch(IReadOnlyList<double> start);

/// <summary>
/// Seeded local searches from many starts, on all free threads. Half the starts spread over the bounds; the rest,
/// in rounds, scatter around the lowest minima so far, because a narrow lowest basin tends to lie near wider ones.
/// </summary>
public static class MultiStart
{
    private const int Rounds = 3;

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

        // A bag gives a thread back the search that it last used, whose buffers are still in that core's cache.
        var idle = new ConcurrentBag<UsedSearch>();
        var results = new List<LocalResult>();
        void SearchFrom(IReadOnlyList<IReadOnlyList<double>> points)
        {
            var found = new LocalResult[points.Count];
            context.For(points.Count, index =>
            {
                var (search, uses) = idle.TryTake(out var spare) && spare.Uses < UsesOfOneSearch ? spare : new UsedSearch(createSearch(), 0);
                found[index] = search(points[index]);
                idle.Add(new(search, uses + 1));
            });
            results.AddRange(found);
        }

        var random = Math.Max(0, problem.Starts - problem.StartingPoints.Count);
        var perRound = random / (2 * Rounds);
        SearchFrom([.. problem.StartingPoints, .. starts.Spread(random - (Rounds * perRound))]);
        for (var round = 0; round < Rounds && perRound > 0; round++)
        {
            var minima = Distinct(results, space);
            SearchFrom(minima.Count == 0 ? starts.Spread(perRound) : starts.Around(minima, perRound));
        }

        var best = results.MinBy(result => result.Criterion);
        var distinct = Distinct(results, space);
        var converged = results.Exists(result => result.Converged && result.Criterion <= best?.Criterion + 1e-6);
        return new SearchSummary(results.Count, results.Sum(result => (long)result.Evaluations), converged, distinct);
    }

    /// <summary>A point that is typical of the problem: the model's suggestion, and elsewhere each parameter's typical value.</summary>
    public static IReadOnlyList<double> Centre(EstimationProblem problem) =>
        new StartingPoints(problem, new SearchSpace(problem.Model.Parameters), new SeededRandom(0)).Centre();

    /// <summary>Merges the searches that ended close together, and drops those that did not converge unless they are the best.</summary>
    private static List<LocalMinimum> Distinct(List<LocalResult> results, SearchSpace space)
    {
        var minima = new List<LocalMinimum>();
        foreach (var result in results.Where(result => double.IsFinite(result.Criterion)).OrderBy(result => result.Criterion))
        {
            var same = minima.FindLastIndex(minimum =>
                result.Criterion - minimum.Criterion < 0.01 && space.Distance(minimum.Values, result.Values) < 0.05);
            if (same >= 0)
            {
                minima[same] = minima[same] with { Starts = minima[same].Starts + 1 };
            }
            else if (result.Converged || minima.Count == 0)
            {
                minima.Add(new LocalMinimum(result.Values, result.Criterion, 1));
            }
        }

        return minima;
    }

    private sealed record UsedSearch(LocalSearch Search, int Uses);
}
