using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>An objective that rises with a sum over the rows, and so with each group's part of it.</summary>
public interface IRowSum : IObjective
{
    /// <summary>Each group's part, at the point of the last <see cref="IObjective.Value"/>.</summary>
    double[] ByGroup();
}

/// <summary>
/// Where each group has several minima of its own, hardly any start finds the lowest in all of them. Given the common parameters
/// the groups are independent, so each takes its own best from all the minima found, and a search goes on from there.
/// </summary>
internal static class Regrouping
{
    private const int MostRounds = 3;

    public static SearchSummary Improve(Arrow arrow, IRowSum objective, SearchSummary search, CancellationToken cancellation)
    {
        var (minimizer, space) = (new ArrowMinimizer(arrow, objective, cancellation), new SearchSpace(arrow.Parameters));
        for (var round = 0; round < MostRounds && search.Minima.Count > 1; round++)
        {
            var found = minimizer.From(BestOfEachGroup(arrow, objective, search.Minima, cancellation));
            search = search with { Evaluations = search.Evaluations + search.Minima.Count + found.Evaluations };
            if (!(found.Criterion < search.Minima[0].Criterion - DistinctMinima.SameCriterion))
            {
                break;
            }

            var minima = DistinctMinima.MoveBest([.. search.Minima], new LocalMinimum(found.Values, found.Criterion, Starts: 1), space);
            search = search with { Minima = minima, Converged = found.Converged };
        }

        return search;
    }

    private static double[] BestOfEachGroup(Arrow arrow, IRowSum objective, IReadOnlyList<LocalMinimum> minima, CancellationToken cancellation)
    {
        double[] best = [.. minima[0].Values], lowest = [.. arrow.Own.Select(_ => double.PositiveInfinity)];
        foreach (var minimum in minima)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] point = [.. minimum.Values];
            Array.ForEach(arrow.Common, j => point[j] = best[j]);
            objective.Value(point);
            foreach (var (g, part) in objective.ByGroup().Index().Where(group => group.Item < lowest[group.Index]))
            {
                lowest[g] = part;
                Array.ForEach(arrow.Own[g], j => best[j] = point[j]);
            }
        }

        return best;
    }
}
