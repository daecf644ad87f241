namespace Ham.Diagnostics.Robustness;

/// <summary>Estimates again at half and twice each option that the model or the estimator marks as a tuning constant.</summary>
internal static class TuningSensitivity
{
    public static Findings Run(Fit fit, WorkContext context)
    {
        var (problem, parameters) = (fit.Warm(fit.Problem.Starts), fit.Problem.Model.Parameters);
        List<(string Label, double Value, EstimationProblem Problem)> variants =
        [
            .. Variants(problem.Model.Model.Options, problem.Model.Options, fit, (name, value) => problem with { Model = problem.Model.WithOption(name, value) }),
            .. Variants(fit.Estimator.Options, problem.Options, fit, (name, value) => problem with { Options = problem.Options.With(name, value) }),
        ];
        var estimates = new Estimate[variants.Count];
        context.For(variants.Count, i => estimates[i] = Attempt(fit.Estimator, variants[i].Problem, context.Part(variants[i].Label)) ?? new Estimate { Status = FitStatus.Failed });

        Cell[] Row(string label, double? value, Estimate estimate) =>
        [
            label, value, .. parameters.Select((_, j) => estimate.Status == FitStatus.Ok ? estimate.Values[j] : Cell.Empty), estimate.Test?.Statistic, estimate.Test?.PValue,
            estimate.Status == FitStatus.Ok ? "" : estimate.Status == FitStatus.Infeasible ? "infeasible" : "no estimate",
        ];
        bool Differs(Estimate other) => other.Status == FitStatus.Ok
            && (other.Values.Where((value, j) => Math.Abs(value - fit.Estimate.Values[j]) > 2 * fit.Estimate.StandardError(j)).Any() || (other.Test?.PValue < 0.05) != (fit.Estimate.Test?.PValue < 0.05));
        string[] fragile = [.. variants.Where((_, i) => Differs(estimates[i])).Select(variant => variant.Label)];
        var table = new Table(
            "tuning",
            "The fit at half and twice each tuning constant",
            ["setting", "value", .. parameters.Select(parameter => parameter.Name), "statistic", "p-value", "remark"],
            [Row("as fitted", null, fit.Estimate), .. variants.Select((variant, i) => Row(variant.Label, variant.Value, estimates[i]))]);
        var warning = new Warning("tuning-sensitive", "This setting moves an estimate by more than two standard errors, or turns the test at 5%. Report the range, not one choice.") { Parameters = fragile };
        return new Findings { Tables = variants.Count == 0 ? [] : [table], Warnings = fragile.Length == 0 ? [] : [warning] };
    }

    /// <summary>A setting that cannot work, such as a lag width beyond the sample, costs only its own row.</summary>
    private static Estimate? Attempt(IEstimator estimator, EstimationProblem problem, WorkContext context)
    {
        try
        {
            return estimator.Refuse(problem) is null ? estimator.Estimate(problem, context) : null;
        }
        catch (HamException)
        {
            return null;
        }
    }

    private static IEnumerable<(string, double, EstimationProblem)> Variants(IEnumerable<OptionSpec> declared, OptionValues values, Fit fit, Func<string, object, EstimationProblem> with)
    {
        foreach (var option in declared.Where(option => option.IsTuning && (values.Has(option.Name) || fit.Estimate.Tuning.ContainsKey(option.Name))))
        {
            var used = values.Has(option.Name) ? values.Number(option.Name) : fit.Estimate.Tuning[option.Name];
            foreach (var (label, factor) in new[] { ("half", 0.5), ("twice", 2) })
            {
                var value = Math.Clamp(option.Type == OptionType.Count ? Math.Ceiling(factor * used) : factor * used, option.Minimum!.Value, option.Maximum!.Value);
                yield return ($"{label} {option.Name}", value, with(option.Name, option.Type == OptionType.Count ? (object)(int)value : value));
            }
        }
    }
}
