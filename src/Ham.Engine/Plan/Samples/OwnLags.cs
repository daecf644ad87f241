namespace Ham.Engine;

internal static class OwnLags
{
    /// <summary>The earlier rows that a model needs, if it says; null for one that takes the moving average's.</summary>
    public static int? OwnLagsOf(this SampleSettings settings, ConfiguredModel model)
    {
        if (model.Model is not IOwnLagsModel own)
        {
            return null;
        }

        // Under a plugin's alignment, each row that the model reads may itself reach back by all of the alignment's lags.
        var alignmentLags = settings.Alignment is { LookAhead: null } alignment ? alignment.Lags(settings.MovingAverage) : 0;
        return Math.Max(0, own.Lags(model.Options, settings.MovingAverage)) + Math.Max(0, alignmentLags);
    }
}
