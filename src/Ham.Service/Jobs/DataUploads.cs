namespace Ham.Service;

/// <summary>Gives each uploaded data file its role in a study, and unpacks the files for reading.</summary>
internal static class DataUploads
{
    public const string Main = "data";
    private const string Joined = "joined", SeriesPrefix = "series:";

    /// <summary>The uploads under their roles. Those that the study does not join have the role <see cref="Main"/>.</summary>
    /// <exception cref="HamException">The study names a path, or a file that was not uploaded.</exception>
    public static List<JobFile> Assign(DataSpec named, IReadOnlyList<JobFile> uploads)
    {
        string[] joinedPaths = named.JoinedFile is null ? [.. named.SeriesFiles] : [named.JoinedFile, .. named.SeriesFiles];
        foreach (var path in joinedPaths.Prepend(named.File))
        {
            RefusePath(path, uploads);
        }

        UploadNames.RequireDistinct("data", uploads);
        UploadNames.RequireOneFileEach(named.SeriesFiles);
        JobFile Find(string path) => uploads.FirstOrDefault(upload => upload.Name == JobPlans.SafeName(path))
            ?? throw new HamException($"The study joins '{Names.Clip(path)}'; upload it as a second data file.");

        var files = uploads.Except(joinedPaths.Select(Find)).ToList();
        if (files.Count == 0)
        {
            // A study may join a file to itself.
            files.AddRange(uploads.Where(upload => upload.Name == JobPlans.SafeName(named.File)));
        }

        if (named.JoinedFile is { } second)
        {
            files.Add(Find(second) with { Role = Joined });
        }

        var seriesFiles = named.SeriesFiles.Select(Find).ExceptBy(files.Select(file => file.Name), file => file.Name);
        return [.. files, .. seriesFiles.Select(file => file with { Role = SeriesPrefix + file.Name })];
    }

    /// <summary>Writes a job's data files under <paramref name="folder"/>, and gives the settings that read them there.</summary>
    public static DataSpec Unpack(DataSpec data, IReadOnlyList<JobFile> files, DirectoryInfo folder)
    {
        var stored = files.Where(file => file.Role is Main or Joined || file.Role.StartsWith(SeriesPrefix, StringComparison.Ordinal));
        var paths = new Dictionary<string, string>();
        foreach (var file in stored.DistinctBy(file => file.Name))
        {
            // A folder each, since some file systems take names that differ in case for one.
            paths[file.Name] = Path.Combine(folder.CreateSubdirectory($"{paths.Count}").FullName, JobPlans.SafeName(file.Name));
            File.WriteAllBytes(paths[file.Name], file.Content);
        }

        var main = files.Single(file => file.Role == Main).Name;
        return (data with { File = main }).Relocate(path => paths.GetValueOrDefault(path) ?? paths[JobPlans.SafeName(path)]);
    }

    private static void RefusePath(string path, IReadOnlyList<JobFile> uploads)
    {
        var isAbsolute = path.Contains(':') || path is ['/' or '\\' or '~', ..];
        var leadsOut = path.Contains("..") && uploads.All(upload => upload.Name != JobPlans.SafeName(path));
        if (isAbsolute || leadsOut)
        {
            throw new HamException(
                $"A submitted study can use only its uploaded data, not '{Names.Clip(path)}'. Give just the file's name, and upload the file.");
        }
    }
}
