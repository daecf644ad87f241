namespace Ham.Diagnostics.Robustness;

/// <summary>Estimates again with each option that the model or the estimator marks as tuning: a number halved and doubled, a choice at its others.</summary>
internal static class TuningSensitivity
{
    private const double TestLevel = 0.05, FarInErrors = 2;

    public static Findings Run(Fit fit, WorkContext context)
    {
        var problem = fit.Warm(fit.Problem.Starts);
        List<Variant> variants =
        [
            .. Variants(problem.Model.Model.Options, problem.Model.Options, fit, (name, value) => problem with { Model = problem.Model.WithOption(name, value) }),
            .. Variants(fit.Estimator.Options, problem.Options, fit, (name, value) => problem with { Options = problem.Options.With(name, value) }),
        ];
        var (estimates, done) = (new Estimate[variants.Count], 0);
        context.For(variants.Count, i =>
        {
            estimates[i] = Attempt(fit.Estimator, variants[i].Problem, context.Part(variants[i].Label)) ?? new Estimate { Status = FitStatus.Failed };
            context.Report((double)Interlocked.Increment(ref done) / variants.Count);
        });

        string[] fragile = [.. variants.Where((_, i) => Differs(fit.Estimate, estimates[i])).Select(variant => variant.Label)];
        var warning = new Warning("tuning-sensitive", "This setting moves an estimate by more than two standard errors, or turns the test at 5%. Report the range, not one choice.") { Parameters = fragile };
        return new Findings { Tables = variants.Count == 0 ? [] : [Tabulate(fit, variants, estimates)], Warnings = fragile.Length == 0 ? [] : [warning] };
    }

    private static bool Differs(Estimate fitted, Estimate other)
    {
        var turnsTest = (other.Test?.PValue < TestLevel) != (fitted.Test?.PValue < TestLevel);
        bool IsFar(double value, int j) => Math.Abs(value - fitted.Values[j]) > FarInErrors * fitted.StandardError(j);
        return other.Status == FitStatus.Ok && (turnsTest || other.Values.Where(IsFar).Any());
    }

    private static Table Tabulate(Fit fit, List<Variant> variants, Estimate[] estimates)
    {
        var parameters = fit.Problem.Model.Parameters;
        string[] acceptance = fit.Estimate.Simulation is null ? [] : ["acceptance"];
        Cell[] Row(string label, double? value, Estimate estimate) =>
        [
            label,
            value,
            .. parameters.Select((_, j) => estimate.Status == FitStatus.Ok ? estimate.Values[j] : Cell.Empty),
            estimate.Test?.Statistic,
            estimate.Test?.PValue,
            .. acceptance.Select(_ => (Cell)estimate.Simulation?.Acceptance),
            estimate.Status switch { FitStatus.Ok => "", FitStatus.Infeasible => "infeasible", _ => "no estimate" },
        ];
        var choices = variants.Exists(variant => variant.Value is null) ? ", and with each other choice" : "";
        return new Table(
            "tuning",
            $"The fit at half and twice each tuning constant{choices}",
            ["setting", "value", .. parameters.Select(parameter => parameter.Name), "statistic", "p-value", .. acceptance, "remark"],
            [Row("as fitted", null, fit.Estimate), .. variants.Select((variant, i) => Row(variant.Label, variant.Value, estimates[i]))]);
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

    private static IEnumerable<Variant> Variants(IEnumerable<OptionSpec> declared, OptionValues values, Fit fit, Func<string, object, EstimationProblem> with)
    {
        var tuning = declared.Where(option => option.IsTuning).ToList();
        foreach (var option in tuning.Where(option => option.Type == OptionType.Choice))
        {
            foreach (var other in option.Choices.Except([values.Choice(option.Name)]))
            {
                yield return new($"{option.Name}: {other}", null, with(option.Name, other));
            }
        }

        var numbers = tuning.Where(option => option.Type is OptionType.Count or OptionType.Number);
        foreach (var option in numbers.Where(option => values.Has(option.Name) || fit.Estimate.Tuning.ContainsKey(option.Name)))
        {
            var used = values.Has(option.Name) ? values.Number(option.Name) : fit.Estimate.Tuning[option.Name];
            foreach (var (label, factor) in new[] { ("half", 0.5), ("twice", 2) })
            {
                var value = Math.Clamp(option.Type == OptionType.Count ? Math.Ceiling(factor * used) : factor * used, option.Minimum!.Value, option.Maximum!.Value);
                yield return new($"{label} {option.Name}", value, with(option.Name, option.Type == OptionType.Count ? (object)(int)value : value));
            }
        }
    }

    /// <param name="Value">Null for a choice, which the label names.</param>
    private sealed record Variant(string Label, double? Value, EstimationProblem Problem);
}
