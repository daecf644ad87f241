using MathNet.Numerics;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>The deterministic terms of a Dickey-Fuller regression; the value is how many there are.</summary>
internal enum Deterministic
{
    None,
    Constant,
    Trend,
}

/// <summary>The distribution of the Dickey-Fuller t statistic: asymptotic p-values from MacKinnon (1994), critical values from MacKinnon (2010).</summary>
internal static class MacKinnon
{
    private static readonly Surface[] Surfaces =
    [
        new(-19.04, -1.04, double.PositiveInfinity, [0.6344, 1.2378, 0.032496], [0.4797, 0.93557, -0.06999, 0.033066], [-1.941, -0.2686, -3.365, 31.223]),
        new(-18.83, -1.61, 2.74, [2.1659, 1.4412, 0.038269], [1.7339, 0.93202, -0.12745, -0.010368], [-2.86154, -2.8903, -4.234, -40.04]),
        new(-16.18, -2.89, 0.7, [3.2512, 1.6047, 0.049588], [2.5261, 0.61654, -0.37956, -0.060285], [-3.41049, -4.3904, -9.036, -45.374]),
    ];

    public static double PValue(double statistic, Deterministic terms)
    {
        var surface = Surfaces[(int)terms];
        var z = Polynomial.Evaluate(statistic, statistic <= surface.Split ? surface.LeftTail : surface.Rest);
        return statistic < surface.Least ? 0 : statistic > surface.Greatest ? 1 : SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;
    }

    public static double CriticalValueAt5Percent(Deterministic terms, int observations) => Polynomial.Evaluate(1.0 / observations, Surfaces[(int)terms].Critical);

    private sealed record Surface(double Least, double Split, double Greatest, double[] LeftTail, double[] Rest, double[] Critical);
}
