namespace Ham.Abstractions;

internal static class NormalDensity
{
    private static readonly double RootTwoPi = Math.Sqrt(2 * Math.PI);

    /// <summary>The log density of a normal variable that lies <paramref name="shock"/> standard deviations from its mean.</summary>
    public static double Log(double shock, double sd) => -Math.Log(sd * RootTwoPi) - (0.5 * shock * shock);
}
