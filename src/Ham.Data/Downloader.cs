using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Ham.Data;

/// <summary>A public data set. One with a checksum never changes, so its cached copy is good for ever.</summary>
internal sealed record DataSource(string Name, string Description, string File, Uri Url, string? Sha256, string Page);

internal static class Downloader
{
    private const int LargestDownload = 64 << 20;

    public static string CacheFolder => Environment.GetEnvironmentVariable("HAM_CACHE") is { Length: > 0 } folder
        ? folder
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "ham", "cache");

    public static string Sha256(string path)
    {
        using var stream = DataFile.Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public static byte[] Download(DataSource source, CancellationToken cancellation)
    {
        var advice = $"Get {source.File} from {source.Page} and give its path instead.";
        byte[] content;
        try
        {
            using var client = new HttpClient { Timeout = TimeSpan.FromSeconds(60), MaxResponseContentBufferSize = LargestDownload };
            content = client.GetByteArrayAsync(source.Url, cancellation).GetAwaiter().GetResult();
            if (source.Sha256 is null && LinkToFile(content, source) is { } link)
            {
                content = client.GetByteArrayAsync(link, cancellation).GetAwaiter().GetResult();
            }
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new HamException($"Cannot download {source.Url}: {exception.Message.TrimEnd('.')}.\n{advice}", exception);
        }

        var actual = Convert.ToHexStringLower(SHA256.HashData(content));
        return source.Sha256 is null || source.Sha256 == actual
            ? content
            : throw new HamException($"The download from {source.Url} has SHA-256 {actual}, not {source.Sha256}, and was discarded.\n{advice}");
    }

    /// <summary>A file whose address changes with each update is found through the link on its page.</summary>
    private static Uri? LinkToFile(byte[] page, DataSource source)
    {
        var pattern = $"""href=["']([^"']*{Regex.Escape(source.File)}(?:\?[^"']*)?)["']""";
        var link = page.AsSpan().TrimStart(" \r\n\t"u8) is [(byte)'<', ..] ? Regex.Match(Encoding.UTF8.GetString(page), pattern, RegexOptions.NonBacktracking) : Match.Empty;
        return link.Success && Uri.TryCreate(source.Url, WebUtility.HtmlDecode(link.Groups[1].Value), out var url) && url.Scheme is "http" or "https" ? url : null;
    }
}
