namespace Ham.Reporting;

/// <summary>A parameter by group that has too many values to list beside the common ones.</summary>
internal sealed record GroupEstimates(string Name, List<ParameterResult> Members)
{
    private const int MostListed = 20;

    private static readonly double[] Levels = [0, 0.25, 0.5, 0.75, 1];

    /// <summary>Such as "-1.200 to 3.400 in 300 groups".</summary>
    public string Range =>
        $"{Numbers.Show(Members.Min(member => member.Estimate))} to {Numbers.Show(Members.Max(member => member.Estimate))} in {Members.Count} groups";

    public static List<GroupEstimates> Of(FitResult fit) =>
    [
        .. fit.Parameters.Where(parameter => parameter.Group is not null)
            .GroupBy(parameter => parameter.Family ?? parameter.Name)
            .Where(family => family.Count() > MostListed)
            .Select(family => new GroupEstimates(family.Key, [.. family])),
    ];

    /// <summary>The fit without the parameters that <see cref="Of"/> gathers.</summary>
    public static FitResult Listed(FitResult fit)
    {
        var gathered = Of(fit).Select(family => family.Name).ToHashSet<string?>();
        return gathered.Count == 0 ? fit : fit with { Parameters = [.. fit.Parameters.Where(parameter => !gathered.Contains(parameter.Family))] };
    }

    /// <summary>A row for each, with the warnings that concern any of its groups; null if there are none.</summary>
    public static ReportTable? Summary(FitResult fit)
    {
        static Cell[] Row(GroupEstimates family)
        {
            double[] estimates = [.. family.Members.Select(member => member.Estimate).Order()];
            double[] errors = [.. family.Members.Select(member => member.StdError).Where(double.IsFinite).Order()];
            return [family.Name, estimates.Length, .. Levels.Select(level => (Cell)Quantile(estimates, level)), Quantile(errors, 0.5)];
        }

        var families = Of(fit);
        string[] columns = ["parameter", "groups", "lowest", "25%", "median", "75%", "highest", $"median {FitText.EstimateColumns(fit)[1]}"];
        var table = new Table("by-group", "Estimates by group", columns, families.ConvertAll(Row));
        return families.Count == 0 ? null : new(table.Name, table, families.ConvertAll(family => family.Warnings(fit)));
    }

    /// <summary>Interpolated between neighbours; NaN of no values.</summary>
    public static double Quantile(double[] sorted, double level)
    {
        var place = level * (sorted.Length - 1);
        return sorted.Length == 0 ? double.NaN : double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    public List<Warning> Warnings(FitResult fit)
    {
        var names = Members.Select(member => member.Name).ToHashSet();
        return [.. fit.Warnings.Where(warning => names.Overlaps(warning.Parameters))];
    }
}
