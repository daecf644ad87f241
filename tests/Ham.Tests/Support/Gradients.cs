namespace Ham.Tests;

internal static class Gradients
{
    public static void AssertMatchesDifferences(IObjective objective, double[] theta, double tolerance = 1e-5)
    {
        var gradient = new double[theta.Length];
        var value = objective.Value(theta);
        objective.Gradient(theta, gradient);
        for (var j = 0; j < theta.Length; j++)
        {
            double At(double factor) => objective.Value([.. theta.Select((x, i) => i == j ? x * factor : x)]);
            Close.Relative((At(1 + 1e-6) - At(1 - 1e-6)) / 2e-6, gradient[j] * theta[j], tolerance, floor: 1e-6 * value);
        }
    }
}
