namespace Ham.Engine;

/// <summary>A validated study, with every default filled in and every name resolved.</summary>
internal sealed record Study(DataSpec Data, IReadOnlyList<SampleEntry> Samples, long Seed)
{
    public const int FormatVersion = 1;

    public string? Title { get; init; }

    /// <summary>Set for a study of simulated markets, in which each model's <c>at</c> is the truth and there is no data.</summary>
    public MonteCarloSpec? MonteCarlo { get; init; }

    /// <summary>The file of printed figures to compare with, as the study names it.</summary>
    public string? ReferenceFile { get; init; }

    public Reference? Reference { get; init; }

    /// <summary>What the user should be told of how the study was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IEnumerable<IComponent> Components => Samples
        .SelectMany(sample => (IComponent[])[
            .. sample.Models.Select(entry => entry.Model.Model), .. sample.Estimators.Select(entry => entry.Estimator), .. sample.Diagnostics.Select(entry => entry.Diagnostic)])
        .Concat(Samples.SelectMany(sample => sample.AddedBenchmarks).SelectMany(entry => (IComponent[])[entry.Model!.Model.Model, entry.Estimator!.Estimator]))
        .Concat(Samples.SelectMany(sample => sample.Estimators).Where(entry => entry.MayUseExtensions).SelectMany(entry => entry.Extensions))
        .Concat(Samples.Select(sample => sample.Settings.Alignment).OfType<IComponent>())
        .Distinct();
}

/// <summary>Whole confidence sets are traced in the first <paramref name="Lengths"/> markets only, since that is dear.</summary>
internal sealed record MonteCarloSpec(int Periods, int Replications, int Lengths = 0)
{
    /// <summary>The groups of each simulated panel; null for a plain series.</summary>
    public int? Groups { get; init; }
}

/// <summary>Windows of <paramref name="Length"/> rows, or that start so long and grow, whose ends are <paramref name="Step"/> rows apart.</summary>
internal sealed record WindowSpec(bool Rolling, int Length, int Step);

/// <summary>How rows of data become a sample.</summary>
internal sealed record SampleSettings(Conventions Conventions, bool Detrend = true, int MovingAverage = 12)
{
    /// <summary>A plugin's alignment; null for the default.</summary>
    public IAlignment? Alignment { get; init; }
}

/// <summary>A span of dates and what to run on it.</summary>
internal sealed record SampleEntry(string Place, string Name, DateBound? From, DateBound? To, SampleSettings Settings)
{
    /// <summary>The name of a sample that the study neither names nor bounds.</summary>
    public const string WholeName = "all";

    public IReadOnlyList<ModelEntry> Models { get; init; } = [];

    public IReadOnlyList<EstimatorEntry> Estimators { get; init; } = [];

    public IReadOnlyList<DiagnosticEntry> Diagnostics { get; init; } = [];

    /// <summary>Keeps the estimates, but no series, and draws no figure of the sample or its fits.</summary>
    public bool Brief { get; init; }

    /// <summary>Set by a command that prints a fit and keeps nothing of it. It is no key of a study.</summary>
    public bool OmitsPaths { get; init; }

    public WindowSpec? Windows { get; init; }

    public bool HasOnlySystems => Models.Count > 0 && Models.All(entry => !entry.Model.Parts.IsMarket);

    /// <summary>The series that its systems explain.</summary>
    public IEnumerable<string> Observed => Models.SelectMany(entry => entry.Model.Parts.Observed).Distinct();

    public int LongestOwnLag => Models.Max(entry => Settings.OwnLagsOf(entry.Model)) ?? 0;

    /// <summary>The fits that its diagnostics ask for and that its own lists lack.</summary>
    public IEnumerable<BenchmarkEntry> AddedBenchmarks =>
        Diagnostics.SelectMany(entry => entry.Benchmarks).Where(benchmark => benchmark is { IsInStudy: false, Fault: null }).Distinct();
}

internal sealed record ModelEntry(string Place, string Label, ConfiguredModel Model)
{
    /// <summary>The keys that the user chose to set.</summary>
    public IReadOnlyList<string> Given { get; init; } = [];

    /// <summary>The model's text, if it came from a model file or stood in the study.</summary>
    public ModelSource? Source { get; init; }

    /// <summary>Where a parameter is by group, the entry's bounds, fix, start and at as given. They are bound anew once the groups are known.</summary>
    public IReadOnlyDictionary<string, MapNode>? GroupKeys { get; init; }

    public DerivedEntry? Derived { get; init; }

    /// <summary>A point to search from first.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>The parameters that <see cref="LeftOutParameters"/> holds, each with the reason.</summary>
    public IReadOnlyDictionary<string, string> LeftOut { get; init; } = System.Collections.ObjectModel.ReadOnlyDictionary<string, string>.Empty;

    /// <summary>A point to evaluate instead of searching.</summary>
    public IReadOnlyList<double>? At { get; init; }

    /// <summary>The labels of the estimators to use; empty for all.</summary>
    public IReadOnlyList<string> Estimators { get; init; } = [];

    public bool Takes(EstimatorEntry estimator) => Labels.Select(Estimators, estimator.Label);
}

internal sealed record EstimatorEntry(string Label, IEstimator Estimator, OptionValues Options, int Starts)
{
    /// <inheritdoc cref="EstimationProblem.AdaptiveStarts"/>
    public bool AdaptiveStarts { get; init; }

    /// <summary>What other plugins offer to estimators.</summary>
    public IReadOnlyList<IComponent> Extensions { get; init; } = [];

    /// <summary>Extensions are named in a text option, so only then do the results depend on their plugins.</summary>
    public bool MayUseExtensions => Estimator.Options.Any(option => option.Type == OptionType.Text);

    /// <inheritdoc cref="ModelEntry.Given"/>
    public IReadOnlyList<string> Given { get; init; } = [];
}

/// <summary>A diagnostic, and the labels of the models and estimators whose fits it sees; an empty list stands for all.</summary>
internal sealed record DiagnosticEntry(string Place, string Label, IDiagnostic Diagnostic, OptionValues Options, IReadOnlyList<string> Models, IReadOnlyList<string> Estimators)
{
    /// <inheritdoc cref="ModelEntry.Given"/>
    public IReadOnlyList<string> Given { get; init; } = [];

    public IReadOnlyList<BenchmarkEntry> Benchmarks { get; init; } = [];

    public bool Covers(ModelEntry model, EstimatorEntry estimator) => Labels.Select(Models, model.Label) && Labels.Select(Estimators, estimator.Label);
}

internal static class Labels
{
    public static bool Select(IReadOnlyList<string> chosen, string label) => chosen.Count == 0 || Names.Match(label, chosen) is not null;
}
