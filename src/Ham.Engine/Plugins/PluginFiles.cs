using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Finds plugin assemblies, and checks their contract version, without running any of their code.</summary>
internal static class PluginFiles
{
    private static readonly Dictionary<string, Version> Contracts = new[] { typeof(IComponent), typeof(Simd) }
        .Select(type => type.Assembly.GetName()).ToDictionary(name => name.Name!, name => name.Version!);

    /// <summary>Build leftovers and native code, which hold no plugin.</summary>
    private static readonly string[] SkippedFolders = ["obj", "ref", PluginSnapshot.PlatformFolder];

    /// <summary>The plugins at or below <paramref name="path"/>. Of a project's Debug and Release builds, the newer is taken.</summary>
    public static List<string> Find(string path, List<PluginProblem> problems, bool mayBeEmpty)
    {
        var candidates = File.Exists(path) ? [Path.GetFullPath(path)]
            : Directory.Exists(path) ? Walk(Path.GetFullPath(path), depth: 0).ToList()
            : throw new HamException($"There is no plugin folder '{path}'.");
        candidates.Sort((a, b) => string.CompareOrdinal(Path.GetFileName(a), Path.GetFileName(b)) is var order and not 0
            ? order
            : File.GetLastWriteTimeUtc(b).CompareTo(File.GetLastWriteTimeUtc(a)));
        var known = problems.Count;
        var plugins = candidates.DistinctBy(file => Origin(Path.GetRelativePath(path, file))).Where(file => IsShipped(file) || IsPlugin(file, problems)).ToList();
        if (plugins.Count == 0 && problems.Count == known && !mayBeEmpty)
        {
            problems.Add(new(path, "it holds no assembly that references Ham.Abstractions; build the plugin first"));
        }

        return plugins;
    }

    /// <summary>A file's path without the part that says how its project was built.</summary>
    private static string Origin(string relative) =>
        string.Join('/', relative.Split(Path.DirectorySeparatorChar)[..^1].TakeWhile(folder => folder != "bin").Append(Path.GetFileName(relative)));

    private static IEnumerable<string> Walk(string folder, int depth)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        var below = depth >= 6 ? [] : Directory.GetDirectories(folder, "*", options);
        return Directory.GetFiles(folder, "*.dll", options)
            .Concat(below.Where(child => !SkippedFolders.Contains(Path.GetFileName(child))).SelectMany(child => Walk(child, depth + 1)));
    }

    /// <summary>A plugin that was built with this host needs no check of its contract, which would slow every start.</summary>
    public static bool IsShipped(string file) => Path.GetFileNameWithoutExtension(file) is var name
        && name.StartsWith("Ham.", StringComparison.Ordinal) && Path.GetDirectoryName(file) == Path.Combine(PluginCatalog.BuiltInFolder, name);

    private static bool IsPlugin(string file, List<PluginProblem> problems)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(file));
            if (!image.HasMetadata || Contracts.ContainsKey(Path.GetFileNameWithoutExtension(file)))
            {
                return false;
            }

            var metadata = image.GetMetadataReader();
            var usesContracts = false;
            foreach (var handle in metadata.AssemblyReferences)
            {
                var reference = metadata.GetAssemblyReference(handle);
                var name = metadata.GetString(reference.Name);
                if (Contracts.TryGetValue(name, out var ours) && reference.Version > ours)
                {
                    problems.Add(new(file, $"it was built against a newer contract, {name} {reference.Version}, and this Ham has {ours}; update Ham or rebuild the plugin"));
                    return false;
                }

                usesContracts |= ours is not null;
            }

            return usesContracts;
        }
        catch (Exception exception) when (exception is BadImageFormatException or IOException or UnauthorizedAccessException)
        {
            problems.Add(new(file, $"it is not a readable .NET assembly ({exception.Message.TrimEnd('.')})"));
            return false;
        }
    }
}
