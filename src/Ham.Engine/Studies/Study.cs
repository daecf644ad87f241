namespace Ham.Engine;

/// <summary>A validated study, with every default filled in and every name resolved.</summary>
internal sealed record Study(DataSpec Data, IReadOnlyList<SampleEntry> Samples, long Seed)
{
    public const int FormatVersion = 1;

    public string? Title { get; init; }

    public IEnumerable<IComponent> Components => Samples
        .SelectMany(sample => sample.Models.Select(entry => (IComponent)entry.Model.Model).Concat(sample.Estimators.Select(entry => entry.Estimator)))
        .Distinct();
}

/// <summary>How rows of data become a sample.</summary>
internal sealed record SampleSettings(Conventions Conventions, bool Detrend = true, int MovingAverage = 12);

/// <summary>A span of dates and what to run on it.</summary>
internal sealed record SampleEntry(string Place, string Name, DateBound? From, DateBound? To, SampleSettings Settings)
{
    public required IReadOnlyList<ModelEntry> Models { get; init; }

    public required IReadOnlyList<EstimatorEntry> Estimators { get; init; }
}

internal sealed record ModelEntry(string Place, string Label, ConfiguredModel Model)
{
    /// <summary>A point to search from first.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>A point to evaluate instead of searching.</summary>
    public IReadOnlyList<double>? At { get; init; }
}

internal sealed record EstimatorEntry(string Label, IEstimator Estimator, OptionValues Options, int Starts);
