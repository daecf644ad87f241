using System.Reflection;
using System.Security.Cryptography;
using Ham.Numerics;
using McMaster.NETCore.Plugins.Loader;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

internal sealed record PluginProblem(string Path, string Cause, bool OneComponent = false)
{
    public override string ToString() => $"{(OneComponent ? "Part of plugin" : "Plugin")} {Path} was not loaded: {Cause}.";
}

/// <summary>One plugin assembly, with a load context and a container of its own, so that its faults stay its own.</summary>
internal sealed class LoadedPlugin(string path, Assembly assembly, IReadOnlyList<IComponent> components)
{
    private static readonly Type[] SharedTypes = [typeof(IComponent), typeof(Simd), typeof(IServiceCollection), typeof(ILogger)];

    public string Path => path;

    public string Name => assembly.GetName().Name!;

    public string Version => VersionOf(assembly);

    public IReadOnlyList<IComponent> Components => components;

    /// <summary>A hash of the plugin and the libraries beside it, which changes when the code does even if the version does not.</summary>
    public string Sha256 => field ??= HashCode(path);

    public static string VersionOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? $"{assembly.GetName().Version}";

    public static LoadedPlugin Load(string path, ILoggerFactory loggers)
    {
        var assembly = LoadAssembly(path);
        var types = Array.FindAll(assembly.GetTypes(), type => type is { IsAbstract: false, ContainsGenericParameters: false });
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

        return new LoadedPlugin(path, assembly, WithoutInjection(services) ?? Injected(services));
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

    /// <summary>The library's PluginLoader would also parse the host's runtime settings for each plugin, which triples the time to load.</summary>
    private static Assembly LoadAssembly(string path)
    {
        var context = new AssemblyLoadContextBuilder().SetMainAssemblyPath(path).IsLazyLoaded(true);
        foreach (var type in SharedTypes)
        {
            context.PreferDefaultLoadContextAssembly(type.Assembly.GetName());
        }

        return context.Build().LoadFromAssemblyPath(path);
    }

    private static string HashCode(string path)
    {
        var folder = System.IO.Path.GetDirectoryName(path)!;
        var native = System.IO.Path.Combine(folder, "runtimes");
        var files = Directory.GetFiles(folder).Concat(Directory.Exists(native) ? Directory.GetFiles(native, "*", SearchOption.AllDirectories) : []);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var file in files.Where(file => System.IO.Path.GetExtension(file) is ".dll" or ".so" or ".dylib").Order(StringComparer.Ordinal))
        {
            hash.AppendData(File.ReadAllBytes(file));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
