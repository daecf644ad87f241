namespace Ham.Service;

/// <summary>The uploaded data files under their roles in a study.</summary>
/// <param name="Missing">Where the study names a file that was not uploaded.</param>
/// <param name="Unused">The uploads that the study does not read.</param>
internal sealed record DataUploads(List<JobFile> Files, List<TextNode> Missing, List<JobFile> Unused)
{
    public const string Main = "data";
    private const string Joined = "joined", SeriesPrefix = "series:";

    /// <summary>Uploads that the study does not join have the role <see cref="Main"/>, unless it takes its files by name.</summary>
    /// <exception cref="HamException">The study names a path on the server or a URL.</exception>
    public static DataUploads Assign(Node study, Submission submission)
    {
        var uploads = submission.Data;
        var (main, second) = DataBinder.FileNodes(study);
        var series = StudyPaths.SeriesFiles(study).ToList();
        var joins = series.Prepend(second).OfType<TextNode>().ToList();
        foreach (var node in joins.Prepend(main).OfType<TextNode>())
        {
            RefusePath(node, submission);
        }

        UploadNames.RequireDistinct("data", uploads);
        JobFile? Find(TextNode? node) => node is null ? null : UploadNames.Find(node.Text.Trim(), uploads);
        var unjoined = uploads.Except(joins.Select(Find).OfType<JobFile>()).ToList();

        // A study may join a file to itself, which leaves no other upload to be its data.
        var isMainNamed = main is not null && (submission.ByName || (unjoined.Count == 0 && Find(main) is not null));
        var named = isMainNamed ? [main!, .. joins] : joins;
        var missing = named.FindAll(node => Find(node) is not { } upload || IsContested(node, upload, named, uploads));

        IEnumerable<JobFile> As(TextNode? node, Func<JobFile, string> role) =>
            Find(node) is { } upload && !missing.Contains(node!) ? [upload with { Role = role(upload) }] : [];
        var isSimulated = DataBinder.Under(study, "montecarlo") is not null;
        List<JobFile> files = isMainNamed ? [.. As(main, _ => Main)] : submission.ByName && isSimulated ? [] : unjoined;
        files.AddRange(As(second, _ => Joined));
        var seriesFiles = series.SelectMany(node => As(node, upload => SeriesPrefix + upload.Name));
        files = [.. files, .. seriesFiles.ExceptBy(files.Select(file => file.Name), file => file.Name)];

        var unused = uploads.ExceptBy(files.Select(file => file.Name), file => file.Name);
        return new(files, [.. missing.DistinctBy(node => UploadNames.Plain(node.Text.Trim()))], [.. unused]);
    }

    public static bool IsData(JobFile file) => file.Role is Main or Joined || file.Role.StartsWith(SeriesPrefix, StringComparison.Ordinal);

    /// <summary>Writes a job's data files under <paramref name="folder"/>, and gives the settings that read them there.</summary>
    public static DataSpec Unpack(DataSpec data, IReadOnlyList<JobFile> files, DirectoryInfo folder)
    {
        var stored = files.Where(IsData).DistinctBy(file => file.Name).ToList();
        var paths = new Dictionary<string, string>();
        foreach (var file in stored)
        {
            // A folder each, since some file systems take names that differ in case for one.
            paths[file.Name] = Path.Combine(folder.CreateSubdirectory($"{paths.Count}").FullName, UploadNames.Bare(file.Name));
            File.WriteAllBytes(paths[file.Name], file.Content);
        }

        var main = files.Single(file => file.Role == Main).Name;
        return (data with { File = main }).Relocate(path => paths[UploadNames.Find(path, stored)!.Name]);
    }

    /// <summary>One upload cannot be both a/rate.csv and b/rate.csv. It is the one whose path it was sent under.</summary>
    private static bool IsContested(TextNode node, JobFile upload, List<TextNode> named, List<JobFile> uploads)
    {
        var path = UploadNames.Plain(node.Text.Trim());
        var rivals = named.Select(other => UploadNames.Plain(other.Text.Trim())).Where(other => other != path);
        return path != UploadNames.Plain(upload.SentName) && rivals.Any(other => UploadNames.Find(other, uploads) == upload);
    }

    private static void RefusePath(TextNode node, Submission submission)
    {
        var path = node.Text.Trim();
        var isAbsolute = path.Contains(':') || path is ['/' or '\\' or '~', ..];
        var leadsOut = path.Contains("..") && !submission.ByName && UploadNames.Find(path, submission.Data) is null;
        if (isAbsolute || leadsOut)
        {
            throw new HamException(
                $"{node.Place}: a submitted study can use only its uploaded data, not '{Names.Clip(path)}'. Give just the file's name, and upload the file.");
        }
    }
}
