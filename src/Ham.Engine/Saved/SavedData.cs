namespace Ham.Engine;

/// <summary>Finds the data files of a study's results, which record each one's name and hash but no path.</summary>
/// <param name="given">The files that the user named, and how to read them.</param>
internal sealed class SavedData(SavedFile saved, DataSpec given)
{
    /// <summary>By default a study's results lie two folders below it.</summary>
    private static readonly string[] NearResults = [".", "..", Path.Combine("..", "..")];

    /// <exception cref="HamException">A file is not found, or is not the one that was fitted.</exception>
    public DataSpec Locate(DataSpec recorded)
    {
        var hashes = saved.Results.Provenance.Data ?? throw new HamException($"{saved.Path} lacks 'provenance.data', the record of its data.");
        var found = recorded with { File = Find(recorded.File, hashes.Sha256, given.File, "--data FILE") };
        if (recorded.JoinedFile is { } joined)
        {
            var key = $"{recorded.JoinedRole}-file";
            found = found.With(key, Find(joined, hashes.JoinedSha256, given.JoinedFile, $"--{key} FILE"));
        }

        SeriesSpec WithFile(SeriesSpec series)
        {
            var named = given.Series.FirstOrDefault(other => other.Name == series.Name)?.File;
            var hash = hashes.SeriesSha256?.GetValueOrDefault(series.Name);
            return series.File is null ? series : series with { File = Find(series.File, hash, named, $"--series-file {series.Name}=FILE") };
        }

        return found with { Series = [.. found.Series.Select(WithFile)] };
    }

    private string Find(string name, string? hash, string? named, string flag)
    {
        string[] candidates = string.IsNullOrEmpty(named) ? [.. Folders().Select(folder => Path.Combine(folder, name)).Where(File.Exists)] : [named];
        if (candidates is [var only] && only != "-" && !File.Exists(only))
        {
            throw new HamException($"There is no data file '{only}'.");
        }

        return Array.Find(candidates, file => Downloader.Sha256(file) == hash) ?? throw new HamException(candidates is [var other, ..]
            ? $"{other} is not the data of {saved.Path}: its SHA-256 differs from that of the {name} that was fitted. Give that file with {flag}, or fit again."
            : $"{saved.Path} was fitted to {name}, which is neither here nor near the results. Give it with {flag}.");
    }

    private IEnumerable<string> Folders()
    {
        var ofResults = Path.GetDirectoryName(saved.Path) ?? "";
        return [Path.GetDirectoryName(given.File) ?? "", "", .. NearResults.Select(step => Path.Combine(ofResults, step))];
    }
}
