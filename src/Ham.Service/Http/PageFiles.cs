using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Ham.Service;

/// <summary>Serves the page and the manual, which the project file embeds.</summary>
internal static class PageFiles
{
    private const string Page = "page/", Manual = "manual/";

    public static void MapPage(this WebApplication app)
    {
        var assembly = typeof(PageFiles).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (PathOf(resource) is { } path)
            {
                var type = $"{TypeOf(resource)}; charset=utf-8";
                app.MapGet(path, () => Results.Stream(assembly.GetManifestResourceStream(resource)!, type)).ExcludeFromDescription();
            }
        }
    }

    private static string? PathOf(string resource) => resource switch
    {
        Page + "index.html" => "/",
        _ when resource.StartsWith(Page, StringComparison.Ordinal) => $"/{resource[Page.Length..]}",
        _ when resource.StartsWith(Manual, StringComparison.Ordinal) => $"/{resource}",
        _ => null,
    };

    private static string TypeOf(string resource) => Path.GetExtension(resource) switch
    {
        ".html" => "text/html",
        ".css" => "text/css",
        ".js" => "text/javascript",
        _ => "text/plain",
    };
}
