namespace Ham.Engine;

/// <summary>Warns of each setting that the user gave and that changes nothing.</summary>
internal static class IdleSettings
{
    public static IEnumerable<Warning> OfFit(ModelEntry model, EstimatorEntry estimator, Estimate estimate, bool isOnOwnMarket)
    {
        var searches = model.At is null;

        // An estimate with a lag window rests on the data's rows alone; of any other, nothing is known.
        var maySimulate = isOnOwnMarket || estimate.Window is null;
        string? WhyUnused(OptionUse use) => use switch
        {
            OptionUse.ThinSetMoments when estimate.Moments != MomentSet.All => $"{estimator.Estimator.Name} uses no thin-set moment",
            OptionUse.Simulation when !maySimulate => $"it is for simulations, and {estimator.Estimator.Name} makes none",
            OptionUse.Search when !searches => "a point is given with 'at', so there is no search",
            _ => null,
        };

        var configured = model.Model;
        var searchKeys = model.Given.Intersect(["start"]).Concat(estimator.Given.Intersect(["starts"]));
        return
        [
            .. OfOptions(configured.Model, configured.Options, model.Given, WhyUnused),
            .. OfOptions(estimator.Estimator, estimator.Options, estimator.Given, WhyUnused),
            .. searches ? [] : searchKeys.Select(key => Idle(key, WhyUnused(OptionUse.Search)!)),
            .. BoundsOnFixed(configured),
        ];
    }

    public static IEnumerable<Warning> OfSimulation(ModelEntry model) => OfOptions(
        model.Model.Model, model.Model.Options, model.Given, use => use is OptionUse.Always or OptionUse.Simulation ? null : "it is for fits");

    public static IEnumerable<Warning> OfDiagnostic(DiagnosticEntry entry) => OfOptions(entry.Diagnostic, entry.Options, entry.Given, _ => null);

    private static IEnumerable<Warning> OfOptions(IComponent component, OptionValues values, IReadOnlyList<string> given, Func<OptionUse, string?> whyUnused)
    {
        foreach (var option in component.Options.Where(option => given.Contains(option.Name)))
        {
            if ((option.IdleBecause?.Invoke(values) ?? whyUnused(option.Use)) is { } reason)
            {
                yield return Idle(option.Name, reason);
            }
        }
    }

    /// <summary>Bounds for all groups still serve those that are free, so a group's own parameter is passed over.</summary>
    private static IEnumerable<Warning> BoundsOnFixed(ConfiguredModel model) => model.AllParameters
        .Except(model.Model.GetParameters(model.Options))
        .Where(parameter => parameter.Group is null && model.Fixed.ContainsKey(parameter.Name))
        .Select(parameter => Idle($"bounds of {parameter.Name}", $"{parameter.Name} is fixed") with { Parameters = [parameter.Name] });

    private static Warning Idle(string setting, string reason) =>
        new(WarningCodes.NoEffect, $"The setting '{setting}' has no effect here, because {reason}. The result is the same without it.");
}
