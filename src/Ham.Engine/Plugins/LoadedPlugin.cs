using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

/// <summary>One plugin assembly, with a load context and a container of its own, so that its faults stay its own.</summary>
internal sealed class LoadedPlugin(string path, Assembly assembly, IReadOnlyList<IComponent> components, PluginSnapshot? snapshot = null)
{
    public string Path => path;

    public Assembly Assembly => assembly;

    public bool IsShipped => snapshot is { IsShipped: true };

    public string Name => assembly.GetName().Name!;

    public string Version => VersionOf(assembly);

    public IReadOnlyList<IComponent> Components => components;

    /// <summary>A hash of the plugin and the libraries beside it, which changes when the code does even if the version does not.</summary>
    public string Sha256 => snapshot?.Sha256 ?? PortableCode.Sha256(File.ReadAllBytes(assembly.Location));

    public static string VersionOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? $"{assembly.GetName().Version}";

    public static LoadedPlugin Load(string path, ILoggerFactory loggers, bool quickStart)
    {
        var snapshot = new PluginSnapshot(path, quickStart);
        var assembly = PluginAssemblies.Load(snapshot);
        var types = Array.FindAll(snapshot.IsShipped ? LikelyTypes(assembly) : assembly.GetTypes(), type => type is { IsAbstract: false, ContainsGenericParameters: false });
        var registrars = Array.FindAll(types, typeof(IPlugin).IsAssignableFrom);
        var services = new ServiceCollection().AddSingleton(loggers).AddSingleton(typeof(ILogger<>), typeof(Logger<>));
        foreach (var registrar in registrars)
        {
            ((IPlugin)Activator.CreateInstance(registrar, nonPublic: true)!).Register(services);
        }

        foreach (var type in registrars.Length > 0 ? [] : Array.FindAll(types, type => type.IsVisible && typeof(IComponent).IsAssignableFrom(type)))
        {
            services.AddSingleton(typeof(IComponent), type);
        }

        return new LoadedPlugin(path, assembly, WithoutInjection(services) ?? Injected(services), snapshot);
    }

    /// <summary>
    /// Loading every type of every shipped plugin would slow each start. So the public types are tried first,
    /// with the registrar that is named after the assembly, as FooPlugin would be in Ham.Models.Foo.
    /// </summary>
    internal static Type[] LikelyTypes(Assembly assembly)
    {
        var name = assembly.GetName().Name!;
        var lastWord = name[(name.LastIndexOf('.') + 1)..];
        var exported = assembly.GetExportedTypes();
        if (assembly.GetType($"{name}.{lastWord}Plugin") is { IsVisible: false } registrar)
        {
            return [registrar, .. exported];
        }

        return Array.Exists(exported, typeof(IComponent).IsAssignableFrom) ? exported : assembly.GetTypes();
    }

    /// <summary>The components if none needs a service, which spares a short command the start-up of a container; otherwise null.</summary>
    private static List<IComponent>? WithoutInjection(IServiceCollection services)
    {
        var wanted = services.Where(service => service.ServiceType == typeof(IComponent) && !service.IsKeyedService).ToList();
        return wanted.TrueForAll(service => service.ImplementationInstance is not null || (service.ImplementationType?.GetConstructors() is [var only] && only.GetParameters() is []))
            ? wanted.ConvertAll(service => (IComponent)(service.ImplementationInstance ?? Activator.CreateInstance(service.ImplementationType!)!))
            : null;
    }

    private static List<IComponent> Injected(IServiceCollection services) => [.. services.BuildServiceProvider().GetServices<IComponent>()];
}
