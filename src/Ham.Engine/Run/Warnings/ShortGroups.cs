using Ham.Numerics;

namespace Ham.Engine;

/// <summary>
/// A robust error measures a group's noise by its residuals, which its own parameters have shrunk: with k of them on n rows,
/// the variance is (n - k) / n of what it should be, and a group of one row gets an error of zero.
/// </summary>
internal static class ShortGroups
{
    public const string Code = "short-group";

    /// <summary>With fewer, the error is over a tenth too small.</summary>
    private const int FewestRowsPerParameter = 5;

    private const int GroupsNamed = 3;

    /// <param name="burnIns">Each group's first rows, which the criterion leaves out.</param>
    public static IEnumerable<Warning> Of(EstimationProblem problem, Estimate estimate, IReadOnlyList<int> burnIns)
    {
        var own = problem.Model.Parameters.Where(parameter => parameter.Group is not null).ToLookup(parameter => parameter.Group!);
        if (own.Count == 0 || !HasRobustErrors(problem, estimate))
        {
            return [];
        }

        var observed = problem.Model.Parts.Observed;
        int Needed(SampleGroup group) => FewestRowsPerParameter * (int)Math.Ceiling(own[group.Name].Count() / Math.Max(1.0, observed.Count));
        int Counted(Sample rows, int burnIn) => Enumerable.Range(0, rows.Length).Skip(burnIn)
            .Count(row => observed.Count == 0 || observed.Any(name => !double.IsNaN(rows.Series[name][row])));
        var few = problem.Sample.EachGroup.Zip(burnIns, (group, burnIn) => (Group: group, Rows: Counted(group.Rows, burnIn)))
            .Where(one => one.Rows < Needed(one.Group))
            .OrderBy(one => one.Rows)
            .ToList();
        if (few.Count == 0)
        {
            return [];
        }

        var named = string.Join(", ", few.Take(GroupsNamed).Select(one => $"{one.Rows} in '{Names.Clip(one.Group.Name)}'"));
        var others = few.Count > GroupsNamed ? $", and too few in {few.Count - GroupsNamed} more" : "";
        var message = $"A group's own parameters rest on few rows: {named}{others}. They absorb the noise there, so their standard errors are too small, "
            + "and may be zero. Use ml with std-errors: hessian, or bayes, or make them common.";
        return [new(Code, message) { Parameters = [.. few.SelectMany(one => own[one.Group.Name]).Select(parameter => parameter.Name)] }];
    }

    /// <summary>A particle filter's errors are the Hessian's whatever is asked, and clustered ones have a warning of their own.</summary>
    private static bool HasRobustErrors(EstimationProblem problem, Estimate estimate) =>
        estimate.Covariance.Count > 0
        && !estimate.Tuning.ContainsKey(Likelihoods.Particles)
        && problem.Options.All.GetValueOrDefault(Clusters.ErrorsOption) is "sandwich" or "hac";
}
