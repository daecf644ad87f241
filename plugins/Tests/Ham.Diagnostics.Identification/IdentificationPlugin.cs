using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.Identification;

internal sealed class IdentificationPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent, KleibergenPaap>()
        .AddSingleton<IComponent, ThinSet>()
        .AddSingleton<IComponent, WeakIdentification>()
        .AddSingleton<IComponent, NarrowInterval>()
        .AddSingleton<IComponent, FewThinObservations>();
}
