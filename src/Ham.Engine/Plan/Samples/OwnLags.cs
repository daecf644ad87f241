namespace Ham.Engine;

internal static class OwnLags
{
    /// <summary>The earlier rows that a model needs, if it says; null for one that takes the moving average's. A system takes none.</summary>
    public static int? OwnLagsOf(this SampleSettings settings, ConfiguredModel model)
    {
        var own = model.Parts.Lags is { } lags ? Math.Max(0, lags(settings.MovingAverage)) : (int?)null;
        if (!model.Parts.IsMarket)
        {
            return own ?? 0;
        }

        // Under a plugin's alignment, each row that the model reads may itself reach back by all of the alignment's lags.
        var alignmentLags = settings.Alignment is { LookAhead: null } alignment ? alignment.Lags(settings.MovingAverage) : 0;
        return own + Math.Max(0, alignmentLags);
    }
}
