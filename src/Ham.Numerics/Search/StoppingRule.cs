namespace Ham.Numerics;

/// <summary>
/// Boender and Rinnooy Kan's (1987) Bayesian rule. After n searches from random starts have found w minima, the basins that none
/// has reached are expected to cover w(w + 1) / (n(n - 1)) of the space. A search may stop when that is small.
/// </summary>
internal static class StoppingRule
{
    private const double UnseenShare = 0.01;

    /// <summary>The fewest searches that suffice if they find so many minima: 15 for one, 25 for two and 36 for three.</summary>
    public static int SearchesNeeded(int minima) => (int)Math.Ceiling(0.5 + Math.Sqrt(0.25 + (minima * (minima + 1.0) / UnseenShare)));

    /// <summary>How many more searches are needed at least. One that did not converge may be on its way to a minimum of its own.</summary>
    public static int SearchesLacking(List<LocalResult> results, int notRandom, SearchSpace space, CancellationToken cancellation)
    {
        static bool IsDefined(LocalResult result) => double.IsFinite(result.Criterion);
        var ends = results.Select(result => result with { Converged = true });
        var minima = DistinctMinima.Of(ends, space, cancellation).Count;
        return Math.Max(0, SearchesNeeded(Math.Max(1, minima)) - results.Skip(notRandom).Count(IsDefined));
    }
}
