namespace Ham.Abstractions;

/// <summary>An estimator whose criterion is not a model's moments, and which therefore profiles it itself, for confidence sets.</summary>
public interface IProfilingEstimator : IEstimator
{
    /// <summary>The profile of one of this estimator's fits. Any number of threads may use it.</summary>
    IProfile CreateProfile(Fit fit, WorkContext context);
}

/// <summary>A criterion that is χ² at the true parameters, with all but one of them minimised out. Each point of it is dear.</summary>
public interface IProfile
{
    /// <summary>The criterion's degrees of freedom at the true parameters.</summary>
    int Conditions { get; }

    /// <summary>The lowest point with free parameter <paramref name="held"/> at <paramref name="value"/>, searching from the given points. Its criterion may be infinite.</summary>
    LocalMinimum Lowest(int held, double value, IEnumerable<IReadOnlyList<double>> from, WorkContext context);
}
