using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The options of a long-run variance, for any estimator to declare and read.</summary>
public static class LagWindowOptions
{
    /// <summary>The name of the tuning option for the width.</summary>
    public const string Width = "lag-width";

    private static readonly string[] Kernels = ["bartlett", "parzen", "quadratic-spectral"];

    /// <summary>The declarations.</summary>
    public static IReadOnlyList<OptionSpec> All { get; } =
    [
        OptionSpec.Choice("kernel", Kernels, "The weights on the autocovariances in the long-run variance"),
        OptionSpec.Choice("lag-rule", ["fixed", "andrews", "newey-west"], "How the kernel's bandwidth is chosen; it is then held fixed during the search") with
        {
            IdleBecause = options => options.Has(Width) ? $"{Width} is given, and takes the place of any rule" : null,
        },
        OptionSpec.Number(Width, null, 0.01, 100_000, "The kernel's bandwidth, in place of any rule; lag j has the weight k(j / width)") with { IsTuning = true },
        OptionSpec.Flag("centre", true, "Removes each moment's mean before the long-run variance"),
        OptionSpec.Flag("standardise", true, "Scales each moment to variance 1 for the automatic bandwidth and a first step, so that units do not matter") with
        {
            IdleBecause = options => HasPilot(options) ? null : "there is neither an automatic bandwidth nor a first step",
        },
    ];

    /// <summary>The window that the options ask for. <paramref name="pilot"/>, called only for an automatic width, gives the series at a first estimate.</summary>
    public static LagWindow Resolve(OptionValues options, Convention convention, int rows, Func<SeriesMatrix> pilot) =>
        Resolve(options, convention, [rows], pilot);

    /// <summary>The same for series with those <see cref="IMomentFunction.GroupLengths"/>.</summary>
    public static LagWindow Resolve(OptionValues options, Convention convention, IReadOnlyList<int> groupLengths, Func<SeriesMatrix> pilot)
    {
        var rows = groupLengths.Max();
        var window = LagWindows.Default(groupLengths, convention) with { Kernel = (LagKernel)Array.IndexOf(Kernels, options.Choice("kernel")), Centred = options.Flag("centre") };
        if (options.Has(Width) || options.Choice("lag-rule") == "fixed")
        {
            return !options.Has(Width) ? window
                : options.Number(Width) < rows ? window with { Width = options.Number(Width) }
                : throw new HamException($"{Width} is {options.Number(Width)}, and must be well below the {rows} rows.");
        }

        var values = pilot();
        double[][] series = [.. Enumerable.Range(0, values.Count).Select(i => window.Centred ? AutomaticBandwidth.Centred(values[i]) : values[i].ToArray())
            .Where(u => Series.StandardDeviation(u) > 0)];
        foreach (var u in options.Flag("standardise") ? series : [])
        {
            Series.Affine(u, 1 / Series.StandardDeviation(u), 0, u);
        }

        var width = series.Length == 0 ? double.NaN
            : options.Choice("lag-rule") == "andrews" ? AutomaticBandwidth.Andrews(series, window.Kernel, groupLengths)
            : AutomaticBandwidth.NeweyWest(series, window.Kernel, groupLengths);
        return width < rows
            ? window with { Width = Math.Max(width, 0.01) }
            : throw new HamException($"The {options.Choice("lag-rule")} bandwidth is {width:G3} for {rows} rows: at the first estimate, a moment is constant or close to a unit root. Set {Width} instead.");
    }

    private static bool HasPilot(OptionValues options)
    {
        var isAutomatic = !options.Has(Width) && options.Choice("lag-rule") != "fixed";
        var hasFirstStep = options.All.GetValueOrDefault("weighting") is not (null or "continuous");
        return isAutomatic || hasFirstStep;
    }
}
