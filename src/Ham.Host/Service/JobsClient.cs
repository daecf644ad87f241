using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>Talks to a server, and turns its refusals into messages.</summary>
internal sealed class JobsClient : IDisposable
{
    private const int OutageSeconds = 300;
    private readonly HttpClient http;
    private readonly CancellationToken cancellation;

    public JobsClient(string server, string? token, CancellationToken cancellation)
    {
        var address = Uri.TryCreate(server.TrimEnd('/') + "/", UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"
            ? parsed
            : throw new HamException($"--server must be an address such as {ServeCommand.DefaultUrl}, not '{Names.Clip(server)}'.");
        (http, this.cancellation) = (new HttpClient { BaseAddress = address, Timeout = TimeSpan.FromMinutes(10) }, cancellation);
        http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    public static string PathOf(string id, string part = "") => $"jobs/{Uri.EscapeDataString(id)}{part}";

    public JsonNode Json(HttpMethod method, string path, HttpContent? content = null)
    {
        try
        {
            return JsonNode.Parse(Send(method, path, content)) ?? throw new JsonException();
        }
        catch (JsonException exception)
        {
            throw new HamException($"{http.BaseAddress} does not answer as a Ham server does.", exception);
        }
    }

    /// <summary>Outlasts a restart of the server or its database, as the job does.</summary>
    public JsonNode GetPatiently(string path)
    {
        for (var waited = 0; ; waited++)
        {
            try
            {
                return Json(HttpMethod.Get, path);
            }
            catch (HamException exception) when (exception.InnerException is HttpRequestException { StatusCode: null or >= System.Net.HttpStatusCode.BadGateway } && waited < OutageSeconds)
            {
                Task.Delay(TimeSpan.FromSeconds(1), cancellation).GetAwaiter().GetResult();
            }
        }
    }

    public byte[] Send(HttpMethod method, string path, HttpContent? content = null)
    {
        try
        {
            // Asking first lets the server refuse a large upload before it is sent.
            using var request = new HttpRequestMessage(method, path) { Content = content, Headers = { ExpectContinue = content is not null } };
            using var response = http.Send(request, cancellation);
            if (response.IsSuccessStatusCode)
            {
                return response.Content.ReadAsByteArrayAsync(cancellation).GetAwaiter().GetResult();
            }

            var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json" ? response.Content.ReadFromJsonAsync<JsonNode>(cancellation).GetAwaiter().GetResult() : null;
            var hint = response.StatusCode == System.Net.HttpStatusCode.Unauthorized ? " Set HAM_TOKEN or --token-file." : "";
            throw new HamException($"{problem?["detail"] ?? $"{http.BaseAddress} answered {(int)response.StatusCode}."}{hint}", new HttpRequestException(null, null, response.StatusCode));
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new HamException($"Cannot reach {http.BaseAddress}: {exception.Message.TrimEnd('.')}. Is 'ham serve' running there?", exception);
        }
    }

    public void Dispose() => http.Dispose();
}
