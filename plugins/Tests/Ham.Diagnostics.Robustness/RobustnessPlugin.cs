using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.Robustness;

internal sealed class RobustnessPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent, RobustIntervals>()
        .AddSingleton<IComponent, SubsetIntervals>()
        .AddSingleton<IComponent, ProfileIntervals>()
        .AddSingleton<IComponent, Sensitivity>()
        .AddSingleton<IComponent, NestedTest>();
}
