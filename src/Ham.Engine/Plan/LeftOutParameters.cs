using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Parameters that are in no likelihood. An estimator that has nothing else holds them, and its result does not list them.</summary>
internal static class LeftOutParameters
{
    /// <summary>The entry as this estimator fits it. Simulations from the fit still need a value for each.</summary>
    public static ModelEntry Hold(ModelEntry entry, IEstimator estimator)
    {
        var model = entry.Model;
        var inPriors = model.Parts.Priors().SelectMany(prior => prior.Given).ToHashSet();
        var outside = estimator.UsesLikelihoodAlone || inPriors.Count > 0 ? model.Parts.OutsideLikelihood() : null;
        bool IsIdle(Parameter parameter) =>
            inPriors.Contains(parameter.Family) || inPriors.Contains(parameter.Name) ? !estimator.UsesPriors : estimator.UsesLikelihoodAlone;
        var held = model.Parameters.Index().Where(free => outside?.ContainsKey(free.Item.Name) == true && IsIdle(free.Item)).ToList();
        if (held.Count == 0)
        {
            return entry;
        }

        double[]? Narrow(IReadOnlyList<double>? point) => point?.Where((_, j) => !held.Exists(free => free.Index == j)).ToArray();
        var given = entry.At ?? entry.Start;
        return entry with
        {
            Model = held.Aggregate(model, (rest, free) => rest.WithFixed(free.Item.Name, given?[free.Index] ?? free.Item.Typical)),
            Start = Narrow(entry.Start),
            At = Narrow(entry.At),
            LeftOut = held.ToDictionary(free => free.Item.Name, free => outside![free.Item.Name]),
        };
    }

    public static IEnumerable<Warning> Warnings(ModelEntry entry) => entry.LeftOut.Select(left => new Warning(
        OmittedParameters.NotEstimated,
        $"{left.Key} is in no likelihood, so it has no estimate and does not count in AIC or BIC: {left.Value} "
        + $"Where this fit is simulated, {left.Key} is {entry.Model.Fixed[left.Key]:G6}; fix it to choose another value.")
    {
        Parameters = [left.Key],
    });
}
