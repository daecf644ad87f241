using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The variance of a <see cref="DensityStep"/> whose parameters are all by group. Each is its own noise plus its slopes times
/// the first step's common estimates and its group's, so the whole keeps the form of a <see cref="GroupCovariance"/>.
/// </summary>
internal static class GroupSecondStep
{
    /// <summary>The estimate with the second step's variances: under a window or, given none, clustered.</summary>
    public static Estimate AddVariance(Arrow arrow, IDifferentiableMoments density, Estimate estimate, HashSet<int> omitted, LagWindow? window)
    {
        var first = Covariances.Compact(estimate.Covariance);
        var curvature = new ArrowCurvature(arrow, density, [.. estimate.Values]);
        var inverse = new ArrowInverse(arrow, curvature.Information, omitted.Contains);
        var (bread, noise) = (inverse.Plain(), inverse.Sandwich(curvature.Scores, density.GroupLengths, window));
        var terms = first.Parameters.ToArray();
        foreach (var (g, own) in arrow.Own.Index())
        {
            var added = Array.FindAll(own, j => noise.Parameters[j] is not null);
            int[] earlier = [.. arrow.Common.Concat(own).Where(j => first.Parameters[j] is not null)];
            double Slope(int place, int j) => -added.Sum(other => bread.At(place, other) * arrow.Entry(curvature.Information, other, j));
            var slopes = Array.ConvertAll(added, place => Array.ConvertAll(earlier, j => Slope(place, j)));
            double PassedOn(int k, Func<CovarianceTerms, double> part) => earlier.Select((j, i) => slopes[k][i] * part(first.Parameters[j]!)).Sum();
            double WithRestOf(CovarianceTerms other, int k) => other.Group is null ? 0 : PassedOn(k, one => one.Group is null ? 0 : other.Own[one.Slot]);

            var members = Array.FindAll(earlier, j => first.Parameters[j]!.Group is not null);
            foreach (var (slot, j) in members.Index())
            {
                var old = first.Parameters[j]!;
                double[] rest = [.. members.Select(i => old.Own[first.Parameters[i]!.Slot]), .. added.Select((_, k) => WithRestOf(old, k))];
                terms[j] = old with { Slot = slot, Own = rest };
            }

            foreach (var (k, place) in added.Index())
            {
                double AmongAdded(int other, int l) => noise.At(place, other) + PassedOn(k, one => WithRestOf(one, l));
                terms[place] = new(
                    Loadings: [.. first.Factors.Select((_, a) => PassedOn(k, one => one.Loadings[a]))],
                    Cross: [.. first.Factors.Select((_, a) => PassedOn(k, one => one.Cross[a]))],
                    Group: g,
                    Slot: members.Length + k,
                    Own: [.. members.Select(j => WithRestOf(first.Parameters[j]!, k)), .. added.Select(AmongAdded)]);
            }
        }

        return estimate with { Covariance = (first with { Parameters = terms }).AsRows(), Warnings = [.. estimate.Warnings, .. inverse.Warnings] };
    }
}
