namespace Ham.Engine;

/// <summary>Every number in a study's results under a path, so that a reference file can point at it.</summary>
internal static class ResultIndex
{
    public static Dictionary<string, Cell> Of(StudyResults results)
    {
        var index = new Dictionary<string, Cell>();
        foreach (var fit in results.Fits)
        {
            var path = $"{fit.Sample.Name}/{fit.Label}/{fit.EstimatorLabel}";
            index[$"{path}/status"] = fit.Status.ToString().ToLowerInvariant();
            foreach (var parameter in fit.WithDerivedRows().Parameters)
            {
                index[$"{path}/{parameter.Name}"] = parameter.Estimate;
                index[$"{path}/{parameter.Name} lower"] = parameter.Lower;
                index[$"{path}/{parameter.Name} upper"] = parameter.Upper;
            }

            index[$"{path}/statistic"] = fit.Test?.Statistic;
            index[$"{path}/p-value"] = fit.Test?.PValue;
        }

        foreach (var result in results.Diagnostics)
        {
            var path = result.Model is null ? $"{result.Sample}/{result.Label}" : $"{result.Sample}/{result.Model}/{result.Estimator}/{result.Label}";
            foreach (var (table, row) in result.Tables.SelectMany(table => table.Rows.Select(row => (table, row))))
            {
                for (var j = 1; j < row.Count; j++)
                {
                    index[$"{path}/{table.Name}/{row[0].Text ?? $"{row[0].Number}"}/{table.Columns[j]}"] = row[j];
                }
            }
        }

        return index;
    }
}
