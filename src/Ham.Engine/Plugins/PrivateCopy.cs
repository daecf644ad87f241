namespace Ham.Engine;

/// <summary>A snapshot written to a temporary folder that is this process's alone, and removed when it ends.</summary>
internal static class PrivateCopy
{
    /// <summary>Gives the path of the plugin's assembly in the copy. Whatever lies beside it and is not code is linked.</summary>
    public static string Write(PluginSnapshot snapshot)
    {
        try
        {
            var folder = Directory.CreateTempSubdirectory("ham-plugin-").FullName;
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Remove(folder);
            foreach (var (name, content) in snapshot.Files)
            {
                File.WriteAllBytes(Place(folder, name), content);
            }

            foreach (var entry in Directory.GetFileSystemEntries(snapshot.Folder).Concat(snapshot.PlatformFiles()))
            {
                var name = Path.GetRelativePath(snapshot.Folder, entry);
                if (name != PluginSnapshot.PlatformFolder && !snapshot.Files.ContainsKey(name))
                {
                    Link(entry, Place(folder, name));
                }
            }

            return Path.Combine(folder, snapshot.MainFile);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new HamException($"it runs from a copy, which could not be written to the temporary folder {Path.GetTempPath()} ({exception.Message})");
        }
    }

    private static string Place(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private static void Link(string original, string link)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(link, original);
        }
        else if (File.Exists(original))
        {
            // Windows lets only privileged users make links.
            File.Copy(original, link);
        }
        else
        {
            foreach (var entry in Directory.GetFileSystemEntries(original))
            {
                Link(entry, Place(link, Path.GetFileName(entry)));
            }
        }
    }

    private static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Windows keeps loaded code locked, and the process is ending: the folder is left to the system.
        }
    }
}
