using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A bootstrap's draws, each of which makes data and fits them, and may fail at either.</summary>
public sealed class Refits
{
    /// <summary>The code of the warning that some draws failed.</summary>
    public const string FailedDraws = "failed-draws";

    /// <summary>With more draws lost than this share, those that are left no longer stand for the fitted model.</summary>
    private const double MostFailures = 0.5;

    private readonly string? firstCause;

    /// <summary>Runs the draws on all free threads. A draw fails by throwing a <see cref="HamException"/>.</summary>
    public Refits(int count, Func<WorkContext, IReadOnlyList<double>> draw, WorkContext context)
    {
        var (results, causes, done) = (new IReadOnlyList<double>?[count], new string?[count], 0);
        context.For(count, index =>
        {
            try
            {
                results[index] = draw(context.Part($"draw {index}"));
            }
            catch (HamException exception)
            {
                causes[index] = exception.Message;
            }

            context.Report((double)Interlocked.Increment(ref done) / count);
        });
        (Results, firstCause) = ([.. results.OfType<IReadOnlyList<double>>()], causes.OfType<string>().FirstOrDefault());
        Failed = count - Results.Count;
    }

    /// <summary>What each successful draw gave.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Results { get; }

    /// <summary>The number of draws that failed.</summary>
    public int Failed { get; }

    /// <summary>Says that too many draws failed for the rest to be used; null if they can be.</summary>
    public string? Breakdown => Failed > MostFailures * Count ? $"{Failed} of {Count} draws failed. {firstCause}" : null;

    private int Count => Failed + Results.Count;

    /// <summary>An estimate that a draw cannot do without.</summary>
    /// <exception cref="HamException">There is none.</exception>
    public static Estimate Require(Estimate estimate) => estimate.Status == FitStatus.Ok
        ? estimate
        : throw new HamException(estimate.Reason ?? "The estimator gave no estimate.");

    /// <summary>The warning that failed draws are left out of <paramref name="what"/>; null if none failed.</summary>
    public Warning? Warn(string what) => Failed == 0 ? null : new(FailedDraws, $"{Failed} of {Count} draws failed and are left out of {what}. {firstCause}");
}
