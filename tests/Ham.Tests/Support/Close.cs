namespace Ham.Tests;

internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance, double floor = 0) => Assert.True(
        Math.Abs(expected - actual) <= (tolerance * Math.Abs(expected)) + floor,
        $"Expected {expected:R}, got {actual:R}: off by {Math.Abs(expected - actual) / Math.Abs(expected):E1} relative.");

    public static void Absolute(double expected, double actual, double tolerance) => Relative(expected, actual, 0, tolerance);
}
