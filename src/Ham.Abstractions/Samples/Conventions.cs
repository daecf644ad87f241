namespace Ham.Abstractions;

/// <summary>Which version of one step of Shi and Zheng (2018) to follow.</summary>
public enum Convention
{
    /// <summary>The equations that the paper prints.</summary>
    Stated,

    /// <summary>The computation behind the paper's tables.</summary>
    Published,
}

/// <summary>The six steps at which the paper's equations and its tables differ. Each is stated unless set.</summary>
public sealed record Conventions
{
    /// <summary>All six as printed.</summary>
    public static Conventions Stated { get; } = new();

    /// <summary>All six as in the tables.</summary>
    public static Conventions Published { get; } = new()
    {
        Alignment = Convention.Published,
        Thresholds = Convention.Published,
        ThinMoments = Convention.Published,
        Bandwidth = Convention.Published,
        LongRunVariance = Convention.Published,
        Blocks = Convention.Published,
    };

    /// <summary>
    /// Whether the sample has the alignment of the paper's tables; any other counts as stated here.
    /// <see cref="Sample.Alignment"/> and <see cref="Sample.LooksAhead"/> say more.
    /// </summary>
    public Convention Alignment { get; init; }

    /// <summary>The scale of the thresholds at which agents switch.</summary>
    public Convention Thresholds { get; init; }

    /// <summary>Which return the thin-set moments use.</summary>
    public Convention ThinMoments { get; init; }

    /// <summary>The rule for the thin-set kernels' bandwidth.</summary>
    public Convention Bandwidth { get; init; }

    /// <summary>The form and width of the long-run variance.</summary>
    public Convention LongRunVariance { get; init; }

    /// <summary>How rows are cut into blocks.</summary>
    public Convention Blocks { get; init; }
}
