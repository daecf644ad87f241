using MathNet.Numerics.Distributions;

namespace Ham.Engine;

/// <summary>A fit's intervals at another level: of the same kind as its own, and never of another kind.</summary>
internal sealed class OtherLevel(FitResult fit, double level)
{
    public const double OwnLevel = 0.95;

    /// <summary>Of an interval's length, for telling its kind from its ends.</summary>
    private const double Rounding = 1e-9;

    private readonly Dictionary<string, IEnumerable<double>> draws = DrawsOf(fit);

    /// <summary>A derived quantity's draws are not saved, so only one by the delta method has another level.</summary>
    public IReadOnlyList<ParameterResult> Rows => draws.Count == 0 ? fit.WithDerivedRows().Parameters : fit.Parameters;

    /// <summary>Those of Student's t behind clustered errors; null for any other errors.</summary>
    public static int? DegreesOfFreedom(FitResult fit) =>
        fit.EstimatorOptions[Numerics.Clusters.ErrorsOption]?.ToString() == Numerics.Clusters.Cluster && fit.Sample.Groups > 1 ? fit.Sample.Groups - 1 : null;

    /// <exception cref="HamException">The estimator has intervals of its own kind.</exception>
    public (double Lower, double Upper) Of(ParameterResult parameter)
    {
        if (Math.Abs(level - OwnLevel) < Rounding || (double.IsNaN(parameter.Lower) && double.IsNaN(parameter.Upper)))
        {
            return (parameter.Lower, parameter.Upper);
        }

        if (draws.TryGetValue(parameter.Name, out var values))
        {
            var summary = Numerics.DrawSummary.Of(values, level);
            return (summary.Lower, summary.Upper);
        }

        var (lower, upper) = Wald(parameter, OwnLevel);
        var gap = Math.Abs(lower - parameter.Lower) + Math.Abs(upper - parameter.Upper);
        return gap <= Rounding * (upper - lower)
            ? Wald(parameter, level)
            : throw new HamException($"The estimator '{fit.Estimator}' has intervals of its own kind for {parameter.Name}, and gives them only at level {OwnLevel}.");
    }

    /// <summary>Older results, and a plugin's, have a posterior's draws only as a table, after two columns that count chains and steps.</summary>
    private static Dictionary<string, IEnumerable<double>> DrawsOf(FitResult fit)
    {
        string[] free = [.. fit.Parameters.Where(parameter => !parameter.Fixed).Select(parameter => parameter.Name)];
        if (fit.Draws?.Unpack(free) is { } whole)
        {
            return free.Zip(whole.Values).ToDictionary(column => column.First, column => column.Second.AsEnumerable());
        }

        var table = fit.Tables.FirstOrDefault(table => table.Name == "draws");
        var columns = table?.Columns.Index().Skip(2).DistinctBy(column => column.Item) ?? [];
        return columns.ToDictionary(column => column.Item, column => table!.Rows.Select(row => row[column.Index].Number ?? double.NaN));
    }

    private (double Lower, double Upper) Wald(ParameterResult parameter, double coverage)
    {
        var share = (1 + coverage) / 2;
        var critical = DegreesOfFreedom(fit) is { } freedom ? StudentT.InvCDF(0, 1, freedom, share) : Normal.InvCDF(0, 1, share);
        return (parameter.Estimate - (critical * parameter.StdError), parameter.Estimate + (critical * parameter.StdError));
    }
}
