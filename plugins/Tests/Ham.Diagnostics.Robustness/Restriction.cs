using System.Globalization;

namespace Ham.Diagnostics.Robustness;

/// <summary>Reads a null hypothesis such as <c>beta=0, chi=1</c>, and fits a model under it.</summary>
internal static class Restriction
{
    /// <summary>Bounds often stop just short of a null of zero. It may lie this share of their range beyond them.</summary>
    private const double Overhang = 0.01;

    public static bool IsCalled(Parameter parameter, string name) => parameter.Name == name || parameter.Family == name || parameter.Name.StartsWith($"{name}[", StringComparison.Ordinal);

    public static string Choices(IReadOnlyList<Parameter> free) =>
        free.Count == 0 ? "the fit has none" : $"the fit has {string.Join(", ", free.Select(parameter => parameter.Family).Distinct())}";

    /// <exception cref="HamException">The text has another form.</exception>
    public static List<(string Name, double Value)> Read(string text) =>
    [
        .. text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(pair =>
            pair.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var number]
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
                ? (name, value)
                : throw new HamException($"'fix' has '{pair}', and needs the form NAME=VALUE, as in beta=0.")),
    ];

    /// <summary>Why a fit cannot be held to the values; null if it can.</summary>
    public static string? Refuse(Fit fit, List<(string Name, double Value)> values)
    {
        var free = fit.Problem.Model.Parameters;
        foreach (var (name, value) in values)
        {
            var named = free.Where(parameter => IsCalled(parameter, name)).ToList();
            if (named.Count == 0)
            {
                return $"'fix' has '{name}', which is no free parameter of {fit.Label}; {Choices(free)}.";
            }

            if (named.Find(parameter => Math.Max(parameter.Lower - value, value - parameter.Upper) > Reach(parameter)) is { } passed)
            {
                return $"'fix' has {name} = {value}, outside its bounds in {fit.Label}, {passed.Lower} to {passed.Upper}.";
            }
        }

        return null;
    }

    /// <summary>The pair of the fit and its own model under the null, which is searched for as widely as the fit was.</summary>
    /// <exception cref="HamException">The restricted model has no estimate.</exception>
    public static NestedPair Impose(Fit fit, List<(string Name, double Value)> values, WorkContext context)
    {
        var free = fit.Problem.Model.Parameters;
        var held = values.SelectMany(value => free.Where(parameter => IsCalled(parameter, value.Name)), (value, parameter) => (parameter.Name, value.Value))
            .DistinctBy(value => value.Name)
            .ToDictionary();
        var problem = fit.Problem with
        {
            Model = fit.Problem.Model.WithFixed(held),
            At = null,
            StartingPoints = [[.. fit.Estimate.Values.Where((_, j) => !held.ContainsKey(free[j].Name))]],
        };
        var label = $"{fit.ModelLabel} with {string.Join(", ", values.Select(value => $"{value.Name} = {value.Value}"))}";
        var small = fit with { Label = label, ModelLabel = label, Problem = problem, Estimate = Refits.Require(fit.Estimator.Estimate(problem, context)), Series = null };
        return new NestedPair(small, fit, held) { Null = string.Join(", ", values.Select(value => $"{value.Name} = {value.Value}")) };
    }

    private static double Reach(Parameter parameter) => Overhang * (parameter.IsBounded ? parameter.Upper - parameter.Lower : parameter.Unit);
}
