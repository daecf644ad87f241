using Ham.Abstractions;
using MathNet.Numerics.Distributions;

namespace Ham.Numerics;

/// <summary>Standard errors that allow for any correlation within a panel's groups, and none between them (Liang and Zeger 1986).</summary>
public static class Clusters
{
    /// <summary>The option that chooses the kind of standard error, and its value that asks for these.</summary>
    public const string ErrorsOption = "std-errors", Cluster = "cluster";

    /// <summary>The code of the warning that a group's own parameter has a clustered error.</summary>
    public const string OwnParameter = "clustered-by-group";

    /// <summary>The declaration, for an estimator whose errors otherwise allow for serial correlation. It goes with <see cref="BootstrapErrors.Draws"/>.</summary>
    public static OptionSpec Option { get; } =
        OptionSpec.Choice(
            ErrorsOption,
            ["hac", Cluster, BootstrapErrors.Name],
            "hac allows for correlation between nearby rows, and cluster for any within a panel's groups. The bootstrap refits simulated data, or groups drawn again");

    /// <summary>Whether the problem asks for them.</summary>
    public static bool AreAsked(EstimationProblem problem) => problem.Options.All.GetValueOrDefault(ErrorsOption) is Cluster;

    /// <summary>Why the problem cannot have the clustered errors that it asks for; null if it can, or asks for none.</summary>
    public static string? Refuse(EstimationProblem problem) => !AreAsked(problem) || problem.Sample.Groups.Count > 1
        ? null
        : $"{ErrorsOption}: {Cluster} needs a panel of two groups or more; name the column of groups with --group, or choose other errors";

    /// <summary>A⁻¹ B A⁻¹, where B is G / (G - 1) times the outer product of the groups' sums of <paramref name="scores"/>.</summary>
    public static double[][] Sandwich(InverseInformation bread, SeriesMatrix scores, IReadOnlyList<int> groupLengths)
    {
        int[] lengths = [.. groupLengths.Where(length => length > 0)];
        if (lengths.Length < 2)
        {
            throw new HamException("Only one group has rows that count, and clustered errors need two or more.");
        }

        var (sums, root) = (new SeriesMatrix(scores.Count, lengths.Length), Math.Sqrt(Correction(lengths.Length)));
        for (var i = 0; i < scores.Count; i++)
        {
            for (int g = 0, first = 0; g < lengths.Length; first += lengths[g++])
            {
                sums[i][g] = root * lengths[g] * Series.Mean(scores[i].Slice(first, lengths[g]));
            }
        }

        return bread.Sandwich(sums, LagWindows.None);
    }

    /// <summary>The same for an estimate that weighs <paramref name="moments"/> by the inverse of <paramref name="variance"/>.</summary>
    /// <param name="bread">From <see cref="Information.Efficient"/>.</param>
    /// <param name="jacobian">The slopes of the moments' means, by parameter.</param>
    /// <param name="variance">Already factored.</param>
    /// <param name="moments">At the estimate, in each row or block.</param>
    /// <param name="groupLengths">How many of those each group has.</param>
    public static double[][] OfMoments(
        InverseInformation bread, double[][] jacobian, VarianceSolver variance, SeriesMatrix moments, IReadOnlyList<int> groupLengths)
    {
        var (scores, weights) = (new SeriesMatrix(jacobian.Length, groupLengths.Sum()), new double[moments.Count]);
        for (var j = 0; j < jacobian.Length; j++)
        {
            variance.SolveTransposed(jacobian[j], weights);
            for (var i = 0; i < weights.Length; i++)
            {
                Series.AddScaled(moments[i][..scores.Length], weights[i], scores[j]);
            }
        }

        return Sandwich(bread, scores, groupLengths);
    }

    /// <summary>If the problem asks for clustered errors, the estimate with intervals from Student's t on G - 1 degrees of freedom.</summary>
    public static Estimate AddIntervals(EstimationProblem problem, Estimate estimate)
    {
        if (!AreAsked(problem) || estimate.Status != FitStatus.Ok || estimate.Covariance.Count == 0)
        {
            return estimate;
        }

        var critical = Critical(problem);
        (double, double) Interval(double value, int j) => estimate.Intervals.Count > 0 && estimate.Intervals[j] is not (double.NaN, double.NaN)
            ? estimate.Intervals[j]
            : (value - (critical * estimate.StandardError(j)), value + (critical * estimate.StandardError(j)));
        var own = problem.Model.Parameters.Where(parameter => parameter.Group is not null).ToList();
        return estimate with
        {
            Intervals = [.. estimate.Values.Select(Interval)],
            Warnings = own.Count == 0 ? estimate.Warnings : [.. estimate.Warnings, TooSmall(own)],
        };
    }

    /// <summary>The standard errors from an estimate to each end of its 95% interval: Student's t for clustered ones, and otherwise 1.96.</summary>
    public static double Critical(EstimationProblem problem) =>
        AreAsked(problem) ? StudentT.InvCDF(0, 1, problem.Sample.Groups.Count - 1, 0.975) : Normal.Z95;

    internal static double Correction(int groups) => groups / (groups - 1.0);

    private static Warning TooSmall(List<Parameter> own) => new(
        OwnParameter,
        $"The clustered errors of {string.Join(" and ", own.Select(parameter => parameter.Family).Distinct())} leave out each group's own noise, "
        + "as the scores of a group's own parameter sum to zero within it. Take those from the default errors. The common parameters' errors are not affected.")
    { Parameters = own.ConvertAll(parameter => parameter.Name) };
}
