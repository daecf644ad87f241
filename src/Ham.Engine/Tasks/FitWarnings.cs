namespace Ham.Engine;

/// <summary>The warnings that follow from any estimator's result.</summary>
internal static class FitWarnings
{
    public const double Z95 = 1.959963984540054;

    public static IEnumerable<Warning> Of(IReadOnlyList<Parameter> parameters, Estimate estimate)
    {
        for (var j = 0; j < parameters.Count; j++)
        {
            var (parameter, value) = (parameters[j], estimate.Values[j]);
            if (parameter.IsAtBound(value))
            {
                var side = value - parameter.Lower < parameter.Upper - value ? "lower" : "upper";
                yield return new Warning(
                    WarningCodes.AtBound,
                    $"{parameter.Name} is at its {side} bound, {value:G4}, so the bound and not the data sets it. Standard errors and p-values "
                    + "assume an interior estimate and may mislead. Widen the bound, or fix the parameter.")
                { Parameters = [parameter.Name] };
            }
        }

        if (estimate.Search is { Converged: false })
        {
            yield return new Warning(
                WarningCodes.NotConverged,
                "The best search stopped before it reached a minimum, so the estimate may be off. Use more starts or narrower bounds.");
        }

        if (Rival(parameters, estimate) is { } warning)
        {
            yield return warning;
        }
    }

    /// <summary>The lowest other minimum that a 5% test on one parameter would not reject, and that lies far away.</summary>
    private static Warning? Rival(IReadOnlyList<Parameter> parameters, Estimate estimate)
    {
        var minima = estimate.Search?.Minima ?? [];
        foreach (var rival in minima.Skip(1).TakeWhile(minimum => minimum.Criterion - minima[0].Criterion <= Z95 * Z95))
        {
            bool IsDistant(int j)
            {
                var gap = Math.Abs(rival.Values[j] - estimate.Values[j]);
                return gap > Z95 * estimate.StandardError(j) || gap > 0.5 * Math.Min(parameters[j].Scale(rival.Values[j]), parameters[j].Scale(estimate.Values[j]));
            }

            if (Enumerable.Range(0, parameters.Count).Where(IsDistant).ToList() is [_, ..] distant)
            {
                var values = string.Join(", ", distant.Select(j => $"{parameters[j].Name} = {rival.Values[j]:G3}"));
                return new Warning(
                    WarningCodes.MultipleMinima,
                    $"A distant minimum fits about as well ({rival.Criterion:F3} against {minima[0].Criterion:F3}), with {values}. "
                    + "The data do not choose between them, and the intervals describe the best one alone. Report both.")
                { Parameters = [.. distant.Select(j => parameters[j].Name)] };
            }
        }

        return null;
    }
}
