using System.Text;
using System.Text.RegularExpressions;

namespace Ham.Reporting;

internal static partial class ReportFolder
{
    /// <summary>
    /// Writes all of the files or none, and removes the tables and figures that an earlier report wrote there and this one lacks.
    /// No other file is touched.
    /// </summary>
    public static void Write(string folder, List<ReportFile> files)
    {
        var list = Path.Combine(folder, ".ham", "report-files");
        var earlier = File.Exists(list) ? File.ReadAllLines(list) : [];
        var names = files.ConvertAll(file => file.Path);
        var pending = files.ConvertAll(file => new PendingFile(Path.Combine(folder, file.Path), file.Content, file.Path == ResultsFile.Name));
        pending.Add(new(list, Encoding.UTF8.GetBytes(string.Join('\n', names.Prepend("version 1"))), Durable: true));
        AtomicFile.WriteTogether(pending);

        var stale = earlier.Except(names).Where(path => OwnFile().IsMatch(path));
        foreach (var path in stale.Select(path => Path.Combine(folder, path)).Where(File.Exists))
        {
            File.Delete(path);
        }
    }

    [GeneratedRegex(@"^(tables|figures)/[a-z0-9-]+\.(csv|tex|md|svg|pdf)$")]
    private static partial Regex OwnFile();
}
