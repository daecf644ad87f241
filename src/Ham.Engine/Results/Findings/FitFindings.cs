namespace Ham.Engine;

/// <summary>What the fits' own tests and warnings say, with one sentence for each kind of trouble over all the samples.</summary>
internal static class FitFindings
{
    public const double TestLevel = 0.05;

    /// <summary>A model with a constant mean, such as GARCH, has an R² just under zero, and that is no finding.</summary>
    private const double WorseThanConstant = -0.01;

    private static readonly string[] Unidentified = [WarningCodes.WeakIdentification, WarningCodes.SingularVariance];

    /// <summary>The warnings that put a whole fit in doubt, and the start of the sentence for each.</summary>
    private static readonly (string Code, string Meaning)[] Grave =
    [
        (WarningCodes.Explosive, "Explodes when simulated at its estimate"),
        (WarningCodes.SuspectData, "Fitted to prices that look like a fault of the file"),
        (WarningCodes.LookAhead, "Fitted with data from after the period that it explains"),
        ("spike", "An accident of the search, on a spike of the likelihood"),
        (WarningCodes.NotConverged, "Stopped before converging"),
    ];

    public static bool IsRejected(FitResult fit) => fit.Status == FitStatus.Infeasible || fit.Test?.PValue < TestLevel;

    public static IEnumerable<Finding> Of(IReadOnlyList<FitResult> fits, IReadOnlyList<FitMeasures> measures)
    {
        var estimated = fits.Where(fit => fit.Status == FitStatus.Ok).ToList();
        string?[] cautions =
        [
            Name("Failed, with no estimate", fits, fit => fit.Status == FitStatus.Failed),
            .. Grave.Select(grave => Name(grave.Meaning, estimated, fit => fit.Warnings.Any(warning => warning.Code == grave.Code))),
            .. measures.GroupBy(measure => measure.Series).Select(series => Errors(estimated, [.. series], series.Key ?? "the return")),
            Identification(estimated),
        ];
        return [.. OwnVariables(estimated), .. Tests(fits), .. cautions.OfType<string>().Select(text => Finding.Caution(text, Evidence.Fits))];
    }

    /// <summary>A count of the warnings that have no sentence of their own.</summary>
    public static IEnumerable<Finding> OtherWarnings(IReadOnlyList<FitResult> fits)
    {
        static bool IsTold(Warning warning) => IsOfIdentification(warning) || Array.Exists(Grave, grave => grave.Code == warning.Code);
        var counts = fits.SelectMany(fit => fit.Warnings.Where(warning => !IsTold(warning)).Select(warning => warning.Code).Distinct())
            .CountBy(code => code)
            .OrderByDescending(count => count.Value)
            .Select(count => fits.Count == 1 ? count.Key : $"{count.Key} ({Wording.Count(count.Value, "fit")})")
            .ToList();
        return counts.Count == 0 ? [] : [Finding.Caution($"Further warnings: {Wording.List(counts)}.", Evidence.Fits)];
    }

    private static bool IsOfIdentification(Warning warning) => Unidentified.Contains(warning.Code) && warning.Parameters.Count > 0;

    private static string? Name(string meaning, IReadOnlyList<FitResult> eligible, Func<FitResult, bool> concerns) =>
        eligible.Any(concerns) ? $"{meaning}: {Wording.Fits(eligible.Where(concerns), eligible)}." : null;

    private static IEnumerable<Finding> Tests(IReadOnlyList<FitResult> fits)
    {
        var tested = fits.Where(fit => fit.Status == FitStatus.Infeasible || fit.Test?.PValue is not null).ToList();
        if (tested is [{ Test: { PValue: { } p } test } only])
        {
            var verdict = IsRejected(only) ? "rejects" : "does not reject";
            var text = $"The {test.Name} test {verdict} {Wording.Fit(only, fits)} at 5% ({Wording.PValue(p)}).";
            yield return Finding.Answer(text, Evidence.Fits);
            yield break;
        }

        var neverRejected = tested.GroupBy(fit => fit.Label).Where(model => !model.Any(IsRejected)).Select(model => model.Key).ToList();
        string?[] sentences =
        [
            Name("Rejected at 5% by its own test", tested, IsRejected),
            neverRejected.Count == 0 ? null : $"Not rejected at 5%, which is no proof of a model: {Wording.List(neverRejected)}.",
        ];
        if (tested.Count > 0)
        {
            yield return Finding.Answer(string.Join(' ', sentences.OfType<string>()), Evidence.Fits);
        }
    }

    /// <summary>A model that explains another variable than the return is judged by that one.</summary>
    private static IEnumerable<Finding> OwnVariables(List<FitResult> fits)
    {
        var own = fits.FindAll(HasOwnErrors);
        if (own.Count == 0)
        {
            yield break;
        }

        var range = Range(own.ConvertAll(fit => fit.Observed!.RSquared));
        var text = $"Judged by its own observed variable (R² {range}), and not by the return, which it only implies: {Wording.Fits(own, fits)}.";
        yield return Finding.Answer(text, Evidence.Fits);
        if (Name("Tracks its observed variable worse than a constant does", fits, IsWorseOnOwn) is { } caution)
        {
            yield return Finding.Caution(caution, Evidence.Fits);
        }
    }

    private static bool HasOwnErrors(FitResult fit) => fit.Observed is { OwnErrors: true };

    private static bool IsWorseOnOwn(FitResult fit) => fit.Observed is { OwnErrors: true, RSquared: < WorseThanConstant };

    private static string Range(List<double> values)
    {
        var (lowest, highest) = ($"{values.Min():F2}", $"{values.Max():F2}");
        return lowest == highest ? lowest : $"from {lowest} to {highest}";
    }

    private static string? Errors(List<FitResult> fits, IReadOnlyList<FitMeasures> measures, string series)
    {
        var judgedOtherwise = fits.Where(HasOwnErrors).Select(fit => (fit.Sample.Name, fit.Label, fit.EstimatorLabel)).ToHashSet();
        var worse = measures
            .Where(measure => measure.RSquared < WorseThanConstant && !judgedOtherwise.Contains((measure.Sample, measure.Model, measure.Estimator)))
            .ToList();
        if (worse.Count == 0)
        {
            return null;
        }

        var range = Range(worse.ConvertAll(measure => measure.RSquared));
        var bySample = worse.ToLookup(measure => measure.Sample);
        bool IsWorse(FitResult fit) => bySample[fit.Sample.Name].Any(measure => measure.IsOf(fit));
        return Name($"Tracks {series} worse than a constant does (R² {range})", fits, IsWorse);
    }

    private static string? Identification(List<FitResult> fits)
    {
        static HashSet<string> Weak(FitResult fit) => [.. fit.Warnings.Where(IsOfIdentification).SelectMany(warning => warning.Parameters)];
        var models = new Dictionary<string, List<string>>();
        var isInEveryFit = true;
        foreach (var model in fits.GroupBy(fit => fit.Label))
        {
            var weakByFit = model.Select(Weak).ToList();
            var parameters = model.SelectMany(fit => fit.Parameters).DistinctBy(parameter => parameter.Name);
            var weak = parameters.Where(parameter => weakByFit.Exists(set => set.Contains(parameter.Name))).ToList();
            models[model.Key] = [.. weak.GroupBy(parameter => parameter.Family ?? parameter.Name).Select(NameFamily)];
            isInEveryFit &= weakByFit.TrueForAll(set => set.IsSupersetOf(weak.Select(parameter => parameter.Name)));
        }

        var named = NameParameters(models);
        var where = isInEveryFit ? "" : " in at least one fit";
        return named == "" ? null : $"Weakly identified or not at all{where}, so the usual intervals may mislead: {named}.";
    }

    private static string NameFamily(IGrouping<string, ParameterResult> family) =>
        family.Count() == 1 ? family.First().Name : $"{family.Key} in {family.Count()} groups";

    /// <summary>By model, or by parameter where many variants of one model share their trouble.</summary>
    private static string NameParameters(Dictionary<string, List<string>> byModel)
    {
        const int ManyModels = 5;
        bool IsInAll(string name) => byModel.Values.All(names => names.Contains(name));
        if (byModel.Count < ManyModels || !byModel.Values.First().Exists(IsInAll))
        {
            return Wording.List(byModel.Where(model => model.Value.Count > 0).Select(model => $"{model.Key} ({string.Join(", ", model.Value)})"));
        }

        var counts = byModel.Values.SelectMany(names => names).CountBy(name => name).OrderByDescending(count => count.Value);
        string Among(int count) => count == byModel.Count ? $"in all {count} models" : $"in {count}";
        var byCount = counts.GroupBy(count => count.Value, count => count.Key);
        return Wording.List(byCount.Select(alike => $"{Wording.List(alike)} ({Among(alike.Key)})"));
    }
}
