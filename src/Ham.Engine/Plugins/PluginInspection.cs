using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Ham.Engine;

/// <summary>Finds what is amiss in a plugin that did load: libraries that are not there, and classes that were passed over.</summary>
internal static class PluginInspection
{
    public static IEnumerable<PluginProblem> Problems(LoadedPlugin plugin) =>
        MissingAssemblies(plugin).Concat(MissingNativeLibraries(plugin)).Concat(IgnoredClasses(plugin));

    /// <summary>The runtime looks for a library only when a method that uses it first runs, which may be hours into a study.</summary>
    private static IEnumerable<PluginProblem> MissingAssemblies(LoadedPlugin plugin)
    {
        var context = AssemblyLoadContext.GetLoadContext(plugin.Assembly)!;
        var seen = new HashSet<string?> { plugin.Name };
        var users = new Queue<Assembly>([plugin.Assembly]);
        while (users.TryDequeue(out var user))
        {
            foreach (var name in user.GetReferencedAssemblies().Where(name => seen.Add(name.Name)))
            {
                var library = TryLoad(context, name);
                if (library is null)
                {
                    // A library may refer to another for a feature that the plugin never uses.
                    var (who, kind) = user == plugin.Assembly ? ("it", ProblemKind.Incomplete) : ($"its library {user.GetName().Name}", ProblemKind.Doubt);
                    yield return new(plugin.Path, $"{who} needs {name.Name} {name.Version}, which is missing or unreadable; put {name.Name}.dll beside it", kind);
                }
                else if (AssemblyLoadContext.GetLoadContext(library) == context)
                {
                    users.Enqueue(library);
                }
            }
        }
    }

    private static Assembly? TryLoad(AssemblyLoadContext context, AssemblyName name)
    {
        try
        {
            return context.LoadFromAssemblyName(name);
        }
        catch (Exception exception) when (exception is IOException or BadImageFormatException)
        {
            return null;
        }
    }

    /// <summary>Only the plugin's own imports are tried, since a package's name the libraries of every platform.</summary>
    private static IEnumerable<PluginProblem> MissingNativeLibraries(LoadedPlugin plugin) => plugin.Assembly.GetTypes()
        .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly))
        .Where(method => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl))
        .Select(method => method.GetCustomAttribute<DllImportAttribute>()!.Value)
        .Distinct()
        .Where(library => !NativeLibrary.TryLoad(library, plugin.Assembly, null, out _))
        .Select(library => new PluginProblem(plugin.Path, $"it needs the native library {library}, which is missing or unreadable", ProblemKind.Doubt));

    private static IEnumerable<PluginProblem> IgnoredClasses(LoadedPlugin plugin)
    {
        var types = plugin.Assembly.GetTypes();
        var hasRegistrar = types.Any(type => !type.IsAbstract && typeof(IPlugin).IsAssignableFrom(type));
        var remedy = hasRegistrar ? "its IPlugin does not register it" : "it is not public; declare it, and any class around it, 'public'";
        return types
            .Where(type => CouldBeComponent(type) && !plugin.Components.Any(type.IsInstanceOfType))
            .Select(type => new PluginProblem(plugin.Path, $"the class {type.FullName} is ignored, because {remedy}", ProblemKind.Doubt));
    }

    /// <summary>A class within a component, or one made from anything but services, is a helper and is not meant to be listed.</summary>
    private static bool CouldBeComponent(Type type)
    {
        static bool IsService(ParameterInfo parameter) =>
            parameter.IsOptional || parameter.ParameterType.Namespace == typeof(Microsoft.Extensions.Logging.ILogger).Namespace;

        return type is { IsAbstract: false, ContainsGenericParameters: false }
            && typeof(IComponent).IsAssignableFrom(type)
            && !typeof(IComponent).IsAssignableFrom(type.DeclaringType)
            && type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Any(constructor => constructor.GetParameters().All(IsService));
    }
}
