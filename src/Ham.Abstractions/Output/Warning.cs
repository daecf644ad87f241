namespace Ham.Abstractions;

/// <summary>Trouble that a reader of the result must know of.</summary>
/// <param name="Code">A stable name, such as those in <see cref="WarningCodes"/>.</param>
/// <param name="Message">What it means for the result, and what to try.</param>
public sealed record Warning(string Code, string Message)
{
    /// <summary>The parameters that it concerns, beside which reports show it; empty for the whole result.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];
}

/// <summary>Warning codes that scripts can rely on. Plugins may add their own.</summary>
public static class WarningCodes
{
    /// <summary>An estimate is on a bound.</summary>
    public const string AtBound = "at-bound";

    /// <summary>A distant point fits about as well.</summary>
    public const string MultipleMinima = "multiple-minima";

    /// <summary>A moment is redundant, or a parameter is not identified.</summary>
    public const string SingularVariance = "singular-variance";

    /// <summary>A search stopped short of a stationary point.</summary>
    public const string NotConverged = "not-converged";

    /// <summary>The fit uses data from after the period that it explains.</summary>
    public const string LookAhead = "look-ahead";

    /// <summary>The data say little about a parameter or a combination of them.</summary>
    public const string WeakIdentification = "weak-identification";

    /// <summary>A thin-set moment rests on few rows.</summary>
    public const string FewThinObservations = "few-thin-observations";

    /// <summary>The model diverges when it is simulated at the estimate.</summary>
    public const string Explosive = "explosive";

    /// <summary>The sample is shorter than the one asked for.</summary>
    public const string SampleShortened = "sample-shortened";

    /// <summary>The prices look like a fault of the file, not a move of the market.</summary>
    public const string SuspectData = "suspect-data";

    /// <summary>A setting was given that changes nothing.</summary>
    public const string NoEffect = "no-effect";
}
