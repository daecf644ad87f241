using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.Dynamics;

internal sealed class DynamicsPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services.AddSingleton<IComponent, DynamicsDiagnostic>();
}
