using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.FitQuality;

internal sealed class FitQualityPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent, ExplosionCheck>()
        .AddSingleton<IComponent, FitSummary>()
        .AddSingleton<IComponent, FractionBand>()
        .AddSingleton<IComponent, OutOfSample>()
        .AddSingleton<IComponent, StylisedFacts>();
}
