namespace Ham.Diagnostics.FitQuality;

/// <summary>A simulated path's facts, or else why it has none.</summary>
/// <param name="Facts">Null for a lost path.</param>
/// <param name="Loss">What became of it, to follow a count: "3 diverged".</param>
/// <param name="Cause">The simulator's own words, if it gave any.</param>
internal sealed record FactDraw(ReturnFacts? Facts, string? Loss = null, string? Cause = null)
{
    public static FactDraw Of(SimulatedPath path, double dataSpread, Func<double[], ReturnFacts?> measure)
    {
        if (Divergence.IsShownBy(path, dataSpread))
        {
            return new(null, "diverged");
        }

        return path.End switch
        {
            PathEnd.PassedLimit => new(null, "drifted past the simulator's limit on the price"),
            PathEnd.Failed => new(null, "ended with no price", path.Cause ?? "Try 'ham simulate' at the estimate to see why."),
            _ => measure(path.Returns) is { } facts ? new(facts) : new(null, "had returns that hardly vary"),
        };
    }

    /// <summary>Counts the lost paths by cause, in a sentence or two.</summary>
    public static string DescribeLosses(IReadOnlyList<FactDraw> draws)
    {
        var lost = draws.Where(draw => draw.Facts is null).ToList();
        var counts = string.Join(", ", lost.CountBy(draw => draw.Loss!).Select(loss => $"{loss.Value} {loss.Key}"));
        var cause = lost.Find(draw => draw.Cause is not null)?.Cause;
        return $"{lost.Count} of {draws.Count} simulated paths were lost: {counts}. {cause}".TrimEnd();
    }
}
