using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Groups the ends of local searches into minima, lowest first.</summary>
internal static class DistinctMinima
{
    /// <summary>Two searches that end this close, in the criterion and in every coordinate, have found one minimum.</summary>
    internal const double SameCriterion = 0.01, SamePlace = 0.05;

    /// <summary>Merges the searches that ended close together, and drops those that did not converge unless they are the best.</summary>
    public static List<LocalMinimum> Of(IEnumerable<LocalResult> results, SearchSpace space, CancellationToken cancellation)
    {
        var minima = new List<LocalMinimum>();
        foreach (var result in results.Where(result => double.IsFinite(result.Criterion)).OrderBy(result => result.Criterion))
        {
            cancellation.ThrowIfCancellationRequested();
            var end = new LocalMinimum(result.Values, result.Criterion, 1);
            var same = minima.FindLastIndex(minimum => AreSame(minimum, end, space));
            if (same >= 0)
            {
                minima[same] = minima[same] with { Starts = minima[same].Starts + 1 };
            }
            else if (result.Converged || minima.Count == 0)
            {
                minima.Add(end);
            }
        }

        return minima;
    }

    /// <summary>The minima after the best search has gone on to a lower point. The one that it left stays listed, even with no starts.</summary>
    public static List<LocalMinimum> MoveBest(List<LocalMinimum> minima, LocalMinimum lower, SearchSpace space)
    {
        var left = minima[0];
        return AreSame(lower, left, space)
            ? [lower with { Starts = left.Starts }, .. minima.Skip(1)]
            : [lower with { Starts = 1 }, left with { Starts = left.Starts - 1 }, .. minima.Skip(1)];
    }

    private static bool AreSame(LocalMinimum lower, LocalMinimum higher, SearchSpace space) =>
        higher.Criterion - lower.Criterion < SameCriterion && space.Distance(lower.Values, higher.Values) < SamePlace;
}
