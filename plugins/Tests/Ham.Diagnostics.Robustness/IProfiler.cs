namespace Ham.Diagnostics.Robustness;

/// <summary>A way to find the confidence set of each of a fit's parameters, from a criterion that is χ² at the true ones.</summary>
internal interface IProfiler
{
    /// <summary>The criterion's value above which a point is outside the set.</summary>
    double Critical { get; }

    bool Covers(int parameter, double value, WorkContext context);

    /// <summary>One parameter's profile over its bounds. It reports its progress to the context.</summary>
    Profile Scan(int parameter, WorkContext context);
}
