namespace Ham.Abstractions;

/// <summary>A way to estimate any model that has the capabilities it needs.</summary>
public interface IEstimator : IComponent
{
    /// <summary>
    /// Whether it uses the data's returns alone, and never runs the model down them. Its sample is then every row that has a return,
    /// the same for every model, whatever the model's lags and burn-in.
    /// </summary>
    bool UsesReturnsAlone => false;

    /// <summary>Whether it learns from the likelihood alone. Parameters <see cref="ModelParts.OutsideLikelihood"/> are then left out of its fits.</summary>
    bool UsesLikelihoodAlone => false;

    /// <summary>Whether it learns from the model's priors too. Otherwise a parameter that only a prior uses is left out of its fits.</summary>
    bool UsesPriors => false;

    /// <summary>Whether it takes seconds where others take moments. The check of a model then tries it only if no other applies.</summary>
    bool IsCostly => false;

    /// <summary>Whether its search may take <see cref="EstimationProblem.AdaptiveStarts"/>, where the user gives no number of starts.</summary>
    bool AdaptsStarts => false;

    /// <summary>The words that follow "Estimated by" in an article, such as "maximum likelihood"; null to use the estimator's name.</summary>
    string? Method(OptionValues options) => null;

    /// <summary>What the model lacks that this estimator needs, whatever the data; null if nothing.</summary>
    string? RefuseModel(IModel model) => null;

    /// <summary>Why the problem cannot be estimated, and what to change; null if it can. Asked before any work starts.</summary>
    string? Refuse(EstimationProblem problem) => null;

    /// <summary>Estimates the free parameters. The host adds intervals and the warnings that follow from the result.</summary>
    Estimate Estimate(EstimationProblem problem, WorkContext context);
}

/// <summary>One model on one sample, and how hard to search.</summary>
public sealed record EstimationProblem
{
    /// <summary>The model.</summary>
    public required ConfiguredModel Model { get; init; }

    /// <summary>The sample.</summary>
    public required Sample Sample { get; init; }

    /// <summary>The estimator's options.</summary>
    public required OptionValues Options { get; init; }

    /// <summary>What the loaded plugins offer to estimators: each <see cref="IStatistic"/> and <see cref="IPriorLanguage"/>.</summary>
    public IReadOnlyList<IComponent> Components { get; init; } = [];

    /// <summary>The number of local searches, those from <see cref="StartingPoints"/> included.</summary>
    public int Starts { get; init; } = 100;

    /// <summary>Whether <see cref="Starts"/> is only the most, so that a search may stop once more are unlikely to find a better optimum.</summary>
    public bool AdaptiveStarts { get; init; }

    /// <summary>Points to search from before any random one.</summary>
    public IReadOnlyList<IReadOnlyList<double>> StartingPoints { get; init; } = [];

    /// <summary>A point to evaluate, in place of a search.</summary>
    public IReadOnlyList<double>? At { get; init; }

    /// <summary>Whether no one will see the hidden paths, as in a window or a refit, so that smoothing them may be left out.</summary>
    public bool OmitsPaths { get; init; }
}
