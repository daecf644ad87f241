namespace Ham.Reporting;

/// <summary>How well a system tracks each of its series.</summary>
internal static class EquationMeasures
{
    public const string Note =
        "For a system, RMSE, R² and the correlation compare each series with what the model expects of it one period ahead, "
        + "and KS is the largest gap between their distribution functions. All fits of a sample are measured on the same rows.";

    /// <summary>Null for a market, and for a fit with no fitted values.</summary>
    public static Table? Of(IEnumerable<FitMeasures> measures, FitResult fit)
    {
        var own = measures.Where(each => each.Series is not null && each.IsOf(fit)).ToList();
        var rows = own.ConvertAll(each => new Cell[] { each.Series, each.Rows, each.Rmse, each.RSquared, each.Correlation });
        return own.Count == 0 ? null : new("equations", "The fit one period ahead", ["series", "rows", "RMSE", "R²", "correlation"], rows);
    }
}
