using System.Globalization;

namespace Ham.Service;

/// <summary>An upload is known by its bare name. Only files that share one keep their folders.</summary>
internal static class UploadNames
{
    private const int LongestName = 60, MostParts = 8;

    /// <summary>The last part of a path, cut to what is safe in any file system and archive.</summary>
    public static string Bare(string path)
    {
        var letters = Parts(path)[^1].TakeLast(LongestName).Select(letter => IsSafe(letter) ? letter : '_');
        return string.Concat(letters).Trim('.', ' ') is [_, ..] name ? name : "file";
    }

    /// <summary>The name for each of these paths. None leads out of its folder.</summary>
    public static List<string> For(IReadOnlyList<string> paths)
    {
        var namesakes = paths.ToLookup(path => Key(Bare(path)));
        return [.. paths.Select(path => namesakes[Key(Bare(path))].Count() > 1 ? WithFolders(path) : Bare(path))];
    }

    /// <summary>The file that a study's path stands for.</summary>
    public static JobFile? Find(string path, IEnumerable<JobFile> files)
    {
        JobFile? Named(string name) => files.FirstOrDefault(file => Key(file.Name) == Key(name));
        return Named(WithFolders(path)) ?? Named(Bare(path));
    }

    /// <summary>A path in one spelling, so that ./a/b.csv and a\b.csv are equal.</summary>
    public static string Plain(string path) => string.Join('/', Parts(path).Where(part => part != "."));

    public static void RequireDistinct(string kind, IEnumerable<JobFile> uploads)
    {
        if (uploads.GroupBy(upload => Key(upload.Name)).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new HamException($"Two {kind} files are named '{twins.First().Name}', so the study cannot tell them apart; rename one.");
        }
    }

    private static string[] Parts(string path) => path.Split('/', '\\');

    private static string WithFolders(string path) =>
        string.Join('/', Parts(path).Where(part => part is not ("" or ".")).TakeLast(MostParts).Select(part => part == ".." ? "up" : Bare(part)));

    private static bool IsSafe(char letter) =>
        char.IsLetterOrDigit(letter) || ".- ()[]+,&".Contains(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;

    /// <summary>A name as earlier releases stored it, with fewer kinds of character. Names are compared in this form.</summary>
    private static string Key(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or ' ' or '/' ? letter : '_'));
}
