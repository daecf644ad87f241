namespace Ham.Engine;

/// <summary>Compares a built plugin with the source that lies around it.</summary>
internal static class PluginSources
{
    private static readonly string[] ProjectExtensions = [".csproj", ".fsproj", ".vbproj"];
    private static readonly string[] SourceExtensions = [".cs", ".fs", ".vb", .. ProjectExtensions];
    private static readonly EnumerationOptions OwnEntries = new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
    private static readonly EnumerationOptions VisibleEntries = new();

    /// <summary>Copying or unpacking a project dates its files moments apart, in any order.</summary>
    private static readonly TimeSpan CopyingTime = TimeSpan.FromMilliseconds(100);

    /// <summary>Names a source that was edited after <paramref name="assembly"/> was built. <paramref name="given"/> is the path that the user gave.</summary>
    public static PluginProblem? Stale(string assembly, string given)
    {
        if (ProjectFolder(assembly, Path.TrimEndingDirectorySeparator(Path.GetFullPath(given))) is not { } project)
        {
            return null;
        }

        var newest = Sources(project).MaxBy(File.GetLastWriteTimeUtc);
        if (newest is null || File.GetLastWriteTimeUtc(newest) <= File.GetLastWriteTimeUtc(assembly) + CopyingTime)
        {
            return null;
        }

        return new(assembly, $"{newest} is newer than the build, which runs without that change; run dotnet build {project}", ProblemKind.Doubt);
    }

    /// <summary>The nearest folder above the assembly that has source, and that the user named, the assembly was built into, or has its project.</summary>
    private static string? ProjectFolder(string assembly, string given)
    {
        static bool IsWithin(string path, string folder) =>
            (path + Path.DirectorySeparatorChar).StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

        var name = Path.GetFileNameWithoutExtension(assembly);
        for (var folder = Path.GetDirectoryName(assembly); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            var hasItsProject = ProjectExtensions.Any(extension => File.Exists(Path.Combine(folder, name + extension)));
            var isItsOwn = hasItsProject || IsWithin(folder, given) || IsWithin(assembly, Path.Combine(folder, "bin"));
            if (isItsOwn && FilesIn(folder, SourceExtensions).Any())
            {
                return folder;
            }
        }

        return null;
    }

    /// <summary>The sources in and below a folder, less build output and other projects.</summary>
    private static IEnumerable<string> Sources(string folder)
    {
        var below = Directory.EnumerateDirectories(folder, "*", OwnEntries)
            .Where(child => Path.GetFileName(child) is not ("bin" or "obj") && !FilesIn(child, ProjectExtensions).Any());
        return FilesIn(folder, SourceExtensions).Concat(below.SelectMany(Sources));
    }

    private static IEnumerable<string> FilesIn(string folder, string[] extensions) =>
        Directory.EnumerateFiles(folder, "*", VisibleEntries).Where(file => extensions.Contains(Path.GetExtension(file)));
}
