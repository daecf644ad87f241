using Microsoft.Extensions.DependencyInjection;

namespace Ham.Abstractions;

/// <summary>
/// Registers an assembly's components and the services that they need. It is optional:
/// an assembly without one has all its public components registered for it.
/// </summary>
public interface IPlugin
{
    /// <summary>Adds each model, estimator and diagnostic as an <see cref="IComponent"/>.</summary>
    void Register(IServiceCollection services);
}
