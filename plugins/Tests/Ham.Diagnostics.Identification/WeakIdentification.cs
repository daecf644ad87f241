namespace Ham.Diagnostics.Identification;

/// <summary>
/// A large relative standard error alone may only mean that a parameter is near zero. It is weak identification
/// when the error is large beside a typical value or the bounds too, or when other parameters can stand in for this one.
/// </summary>
internal sealed class WeakIdentification : IFitCheck
{
    private const double RelativeError = 0.5, ShareOfBounds = 0.1, Correlation = 0.95;

    /// <summary>For a parameter of either sign, such as a mean or a slope, zero is an ordinary value and a typical one gives no scale.</summary>
    private const double SignedRelativeError = 10, SignedShareOfBounds = 1.0 / 3;

    /// <summary>A parameter that is weak in more groups than this is named once.</summary>
    private const int MostNamed = 3;

    public string Name => "identification";

    public string Description => $"Warns {WarningCodes.WeakIdentification} when the data say little about a parameter or a combination";

    public bool TakesAnyData => true;

    public IEnumerable<Warning> Check(Fit fit)
    {
        var (parameters, estimate) = (fit.Problem.Model.Parameters, fit.Estimate);
        var all = Enumerable.Range(0, parameters.Count).ToList();
        var byGroup = all.ToLookup(j => parameters[j].Group);

        // Two groups' own parameters are linked only through the common ones.
        IEnumerable<int> Partners(int j) => parameters[j].Group is { } group ? byGroup[null].Concat(byGroup[group]) : all;
        double Correlated(int i, int j) => i == j ? 0 : estimate.Covariance[i][j] / (estimate.StandardError(i) * estimate.StandardError(j));
        double Share(int j) => (Math.Min(parameters[j].Upper, estimate.Values[j] + (Normal.Z95 * estimate.StandardError(j)))
            - Math.Max(parameters[j].Lower, estimate.Values[j] - (Normal.Z95 * estimate.StandardError(j)))) / (parameters[j].Upper - parameters[j].Lower);
        bool IsSigned(int j) => parameters[j].Lower < 0 && parameters[j].Upper > 0;
        bool FillsBounds(int j) => Share(j) > (IsSigned(j) ? SignedShareOfBounds : ShareOfBounds);
        bool DwarfsTypical(int j) => parameters[j] is { Typical: not 0, HasKnownSize: true }
            && estimate.StandardError(j) > (IsSigned(j) ? SignedRelativeError : RelativeError) * Math.Abs(parameters[j].Typical);
        var weak = all.FindAll(j => estimate.StandardError(j) > RelativeError * Math.Abs(estimate.Values[j])
            && (DwarfsTypical(j) || FillsBounds(j) || Partners(j).Any(i => Math.Abs(Correlated(i, j)) > Correlation)));
        if (weak.Count == 0)
        {
            yield break;
        }

        var (first, second) = (weak[0], weak[0]);
        foreach (var j in weak)
        {
            foreach (var i in Partners(j))
            {
                (first, second) = Math.Abs(Correlated(j, i)) > Math.Abs(Correlated(first, second)) ? (j, i) : (first, second);
            }
        }

        var pair = Math.Abs(Correlated(first, second)) > Correlation
            ? $" {parameters[first].Name} and {parameters[second].Name} trade off (correlation {Correlated(first, second):F3}){(Combination(fit, first, second) is { } known ? $", so the data speak mainly to {known}" : "")}."
            : "";
        string Named(int j) => $"{parameters[j].Name} (std. error {estimate.StandardError(j):G4} on {estimate.Values[j]:G4})";
        string OfFamily(int[] own) => own.Length > MostNamed
            ? $"{parameters[own[0]].Family} in {own.Length} groups, such as {Named(own[0])}"
            : string.Join(", ", own.Select(Named));
        var names = string.Join(", ", weak.GroupBy(j => parameters[j].Family).Select(family => OfFamily([.. family])));
        yield return new Warning(
            WarningCodes.WeakIdentification,
            $"The data say little about {names}.{pair} "
            + Advice(estimate))
        { Parameters = weak.ConvertAll(j => parameters[j].Name) };
    }

    /// <summary>A fit by likelihood has no test, and no moments to make robust intervals from.</summary>
    private static string Advice(Estimate estimate) => estimate.Likelihood switch
    {
        _ when estimate.IsPosterior =>
            "The posterior may owe much to the priors and the bounds. Try other priors, or fix a parameter.",
        _ when estimate.Choices.ContainsKey(BootstrapErrors.Name) => "For narrower intervals, use longer data or fix a parameter.",
        { Error: null } => "The 95% intervals may be far from their stated level. Use the diagnostic profile or std-errors: bootstrap, or fix a parameter.",
        not null => "The 95% intervals may be far from their stated level. Use longer data, or fix a parameter.",
        null => "The 95% intervals and the test may be far from their stated levels. "
            + $"Use the diagnostic {(estimate.Simulation is null ? "subset-intervals" : "robust-intervals")}, or fix a parameter.",
    };

    /// <summary>What is left of one estimate after regressing it on the other: a product of powers if both are positive, and else a difference. An extreme power is only one of them.</summary>
    private static string? Combination(Fit fit, int first, int second)
    {
        var (a, b, values) = (fit.Problem.Model.Parameters[first], fit.Problem.Model.Parameters[second], fit.Estimate.Values);
        var slope = fit.Estimate.Covariance[first][second] / fit.Estimate.Covariance[second][second];
        var power = -slope * values[second] / values[first];
        return a.Lower <= 0 || b.Lower <= 0 ? $"{a.Name} {(slope > 0 ? "-" : "+")} {Math.Abs(slope):G3} {b.Name}"
            : Math.Abs(power) is > 0.05 and < 20 ? $"{a.Name} * {b.Name}^{power:0.##}"
            : null;
    }
}
