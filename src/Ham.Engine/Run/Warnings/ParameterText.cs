namespace Ham.Engine;

internal static class ParameterText
{
    /// <summary>A point as messages name it: <c>eta = 0.3, tau = 0.6</c>.</summary>
    public static string Show(this ConfiguredModel model, IReadOnlyList<double> theta) =>
        string.Join(", ", model.Parameters.Select((parameter, j) => $"{parameter.Name} = {theta[j]:G4}"));
}
