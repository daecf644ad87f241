using System.Text.RegularExpressions;

namespace Ham.Reporting;

internal static partial class ReportFolder
{
    /// <summary>Writes the files, and removes the tables and figures that an earlier report wrote there and this one lacks. No other file is touched.</summary>
    public static void Write(string folder, List<ReportFile> files)
    {
        var list = Path.Combine(folder, ".ham", "report-files");
        var earlier = File.Exists(list) ? File.ReadAllLines(list) : [];
        foreach (var file in files)
        {
            AtomicFile.Write(Path.Combine(folder, file.Path), file.Content, durable: false);
        }

        foreach (var stale in earlier.Except(files.Select(file => file.Path)).Where(path => OwnFile().IsMatch(path)).Select(path => Path.Combine(folder, path)).Where(File.Exists))
        {
            File.Delete(stale);
        }

        AtomicFile.Write(list, string.Join('\n', files.Select(file => file.Path).Prepend("version 1")));
    }

    [GeneratedRegex(@"^(tables|figures)/[a-z0-9-]+\.(csv|tex|svg)$")]
    private static partial Regex OwnFile();
}
