using System.Runtime.Loader;

namespace Ham.Host;

/// <summary>
/// Most of a small fit's time goes to preparing code at its first call. The package lists the methods that a fit calls,
/// and the runtime's multicore JIT prepares them ahead, on another core. StartupProfiles.targets records the lists.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>Set while packing, to the folder that the profile is recorded in.</summary>
    private const string RecordingVariable = "HAM_RECORD_STARTUP";

    /// <summary>The runtime overwrites the profile that it plays, so it is given a copy in this folder.</summary>
    private readonly DirectoryInfo? temporary;

    private StartupProfile(string folder, string name, DirectoryInfo? temporary = null)
    {
        this.temporary = temporary;

        // The runtime asks for each assembly of the profile by name, and stops playing at the first that it is not given.
        AssemblyLoadContext.Default.Resolving += (_, assembly) => PluginAssemblies.FindShipped(assembly);
        AssemblyLoadContext.Default.SetProfileOptimizationRoot(folder);
        AssemblyLoadContext.Default.StartProfileOptimization(name);
    }

    /// <summary>Null for another command than <c>fit</c>, for one that is to keep to one core, and in a build that has no profiles.</summary>
    public static StartupProfile? Start(string[] args)
    {
        if (args is not ["fit", ..] || ValueOf("--threads", args) == "1")
        {
            return null;
        }

        var name = NamesModelFile(args) ? "fit-file.profile" : "fit-plugin.profile";
        if (Environment.GetEnvironmentVariable(RecordingVariable) is { Length: > 0 } folder)
        {
            return new StartupProfile(folder, name);
        }

        var shipped = Path.Combine(AppContext.BaseDirectory, "startup", name);
        return File.Exists(shipped) ? PlayCopy(shipped, name) : null;
    }

    public void Dispose()
    {
        AssemblyLoadContext.Default.StartProfileOptimization(null);
        Remove(temporary);
    }

    /// <summary>A guess, made before the flags are parsed. A wrong one costs only time.</summary>
    private static string? ValueOf(string flag, string[] args)
    {
        var position = Array.IndexOf(args, flag);
        return position >= 0 && position + 1 < args.Length ? args[position + 1] : null;
    }

    private static bool NamesModelFile(string[] args)
    {
        if (ValueOf("--model", args) is not { } model)
        {
            return false;
        }

        var shipped = Directory.Exists(ModelFile.ShippedFolder) ? Directory.GetFiles(ModelFile.ShippedFolder) : [];
        return Path.HasExtension(model) || Array.Exists(shipped, file => Path.GetFileNameWithoutExtension(file) == model);
    }

    private static StartupProfile? PlayCopy(string shipped, string name)
    {
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("ham-startup-");
            var copy = Path.Combine(folder.FullName, name);
            File.Copy(shipped, copy);
            var profile = new StartupProfile(folder.FullName, name, folder);

            // The runtime has read the copy. With a folder in its place, it spends no time on writing a new one at the end.
            File.Delete(copy);
            Directory.CreateDirectory(copy);
            return profile;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The fit runs without it, and only starts more slowly.
            Remove(folder);
            return null;
        }
    }

    private static void Remove(DirectoryInfo? folder)
    {
        try
        {
            folder?.Delete(recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A temporary folder that is left behind is no reason to fail a finished fit.
        }
    }
}
