namespace Ham.Engine;

/// <summary>How long a panel's group must be to be fitted.</summary>
internal static class GroupLength
{
    private const int FewestLanes = 16;

    /// <summary>The rows after the lags: one past any burn-in, and for a market enough for its trend.</summary>
    public static int Fewest(SampleEntry entry, MarketData panel)
    {
        var longest = panel.Groups.MaxBy(group => SampleSpan.RowsAfterLags(entry, group.Data))!.Data;
        var burnIn = entry.Models.Max(model => (int?)BurnIn(entry, longest, model.Model)) ?? 0;
        return Math.Max(burnIn + 1, entry.HasOnlySystems ? 1 : SampleSpan.FewestRows);
    }

    /// <summary>A model tells its burn-in only once it has data. Whatever stops it here, its fit meets again and reports.</summary>
    private static int BurnIn(SampleEntry entry, MarketData group, ConfiguredModel model)
    {
        try
        {
            var (sample, parts) = (PlannedSample.Create(entry, group).For(model).Sample, model.Parts);
            if (parts.Fitted.Serves(sample))
            {
                return parts.Fitted.Create(sample).BurnIn;
            }

            return parts.Process.Serves(sample) ? parts.Process.Create(sample, FewestLanes).BurnIn : 0;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return 0;
        }
    }
}
