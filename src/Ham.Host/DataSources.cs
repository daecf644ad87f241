using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>The public data sets that ship as a list beside the host, and their cached copies.</summary>
internal static class DataSources
{
    public static string StudiesFolder => Path.Combine(AppContext.BaseDirectory, "studies");

    /// <summary>A source by name. <paramref name="mirror"/> replaces its address, but not its checksum.</summary>
    public static DataSource Find(string name, string? mirror)
    {
        var all = JsonNode.Parse(File.ReadAllText(Path.Combine(StudiesFolder, "sources.json")))!.AsObject();
        string[] names = [.. all.Select(source => source.Key)];
        name = Names.Match(name, names) ?? throw new HamException($"There is no data set '{Names.Clip(name)}'. {Names.Suggest(name, names)}");
        string? Field(string field) => (string?)all[name]![field];
        return Uri.TryCreate(mirror ?? Field("url"), UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? new DataSource(name, Field("description")!, Field("file")!, url, Field("sha256"), Field("page")!)
            : throw new HamException($"--url must be an http or https address, not '{mirror}'.");
    }

    /// <summary>The path of a checked copy of a source that has a checksum, downloaded if the cache has none.</summary>
    public static string Cached(DataSource source, Session session)
    {
        var path = Path.Combine(Downloader.CacheFolder, source.Name, source.File);
        if (!File.Exists(path) || Downloader.Sha256(path) != source.Sha256)
        {
            session.Messages.Note($"Downloading {source.Url} to {path}");
            AtomicFile.Write(path, Downloader.Download(source, session.Interruption));
        }

        return path;
    }
}
