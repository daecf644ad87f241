using System.Reflection;
using System.Runtime.Loader;
using Ham.Numerics;
using McMaster.NETCore.Plugins.Loader;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

/// <summary>Loads a snapshot into a context of its own, so that no later change to the plugin's folder reaches the running code.</summary>
internal static class PluginAssemblies
{
    private static readonly Type[] SharedTypes = [typeof(IComponent), typeof(Simd), typeof(IServiceCollection), typeof(ILogger)];

    /// <summary>Ham's own plugins bring no libraries, so those that run from their files share a context, where they can be found by name.</summary>
    private static readonly AssemblyLoadContext InPlace = new("Shipped plugins");

    /// <summary>One of Ham's own plugins, as it runs from its file; null for any other name.</summary>
    public static Assembly? FindShipped(AssemblyName name)
    {
        var file = Path.Combine(PluginCatalog.BuiltInFolder, name.Name!, name.Name + ".dll");
        return File.Exists(file) ? InPlace.LoadFromAssemblyPath(file) : null;
    }

    public static Assembly Load(PluginSnapshot snapshot)
    {
        if (snapshot.NeedsFiles())
        {
            return LoadFromFiles(PrivateCopy.Write(snapshot));
        }

        return snapshot.RunsInPlace
            ? InPlace.LoadFromAssemblyPath(Path.Combine(snapshot.Folder, snapshot.MainFile))
            : new MemoryContext(snapshot).LoadFile(snapshot.MainFile);
    }

    /// <summary>The library's PluginLoader would also parse the host's runtime settings for each plugin, which triples the time to load.</summary>
    private static Assembly LoadFromFiles(string path)
    {
        var context = new AssemblyLoadContextBuilder().SetMainAssemblyPath(path).IsLazyLoaded(true);
        foreach (var type in SharedTypes)
        {
            context.PreferDefaultLoadContextAssembly(type.Assembly.GetName());
        }

        return context.Build().LoadFromAssemblyPath(path);
    }

    /// <summary>The library can load into memory too, but it reads each file only when that is first needed.</summary>
    private sealed class MemoryContext(PluginSnapshot snapshot) : AssemblyLoadContext(snapshot.MainFile)
    {
        public Assembly LoadFile(string file) => LoadFromStream(new MemoryStream(snapshot.Files[file]), Symbols(file));

        protected override Assembly? Load(AssemblyName name)
        {
            foreach (var file in snapshot.Files.Keys)
            {
                if (file.Equals(name.Name + ".dll", StringComparison.OrdinalIgnoreCase))
                {
                    return HostSupplies(name) ? null : LoadFile(file);
                }
            }

            return null;
        }

        private static bool HostSupplies(AssemblyName wanted) => SharedTypes
            .SelectMany(type => type.Assembly.GetReferencedAssemblies().Append(type.Assembly.GetName()))
            .Any(shared => shared.Name == wanted.Name && !(wanted.Version > Default.LoadFromAssemblyName(shared).GetName().Version));

        /// <summary>Symbols put line numbers in the trace of a plugin's exception.</summary>
        private MemoryStream? Symbols(string file)
        {
            var path = Path.Combine(snapshot.Folder, Path.ChangeExtension(file, ".pdb"));
            return file == snapshot.MainFile && File.Exists(path) ? new MemoryStream(File.ReadAllBytes(path)) : null;
        }
    }
}
