namespace Ham.Engine;

internal static class OwnLags
{
    /// <summary>The earlier rows that a model says it needs; null for one that takes the moving average's.</summary>
    public static int? OwnLagsOf(this SampleSettings settings, ConfiguredModel model) =>
        model.Model is IOwnLagsModel own ? Math.Max(0, own.Lags(model.Options, settings.MovingAverage)) : null;
}
