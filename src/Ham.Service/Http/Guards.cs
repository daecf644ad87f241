using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Ham.Service;

/// <summary>Who may reach the service, and from where.</summary>
internal sealed class Guards(ServerOptions options)
{
    private readonly byte[]? expected = options.Token is null ? null : Digest(options.Token);

    /// <summary>Refuses, before anything is bound, an address that others could reach without a token.</summary>
    public static void CheckAddresses(IEnumerable<string> urls, bool hasToken)
    {
        foreach (var url in urls)
        {
            var parsed = Uri.TryCreate(url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"), UriKind.Absolute, out var address);
            if (!parsed || address!.Scheme != "http" || address.PathAndQuery != "/" || address.UserInfo.Length > 0)
            {
                throw new HamException($"--urls: '{Names.Clip(url)}' is not an address such as http://127.0.0.1:5080. For HTTPS, put a reverse proxy in front.");
            }

            // Kestrel takes any host that it cannot read as an address for all interfaces, so it is judged as Kestrel sees it.
            if (!hasToken && !IsLoopback(BindingAddress.Parse(url).Host))
            {
                throw new HamException($"--urls: {url} can be reached from other machines, so it needs an access token. Set HAM_TOKEN or --token-file.");
            }
        }
    }

    public async Task Invoke(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
        headers.ContentSecurityPolicy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'; form-action 'none'";
        if (Refusal(request) is var (status, detail))
        {
            headers.WWWAuthenticate = status == StatusCodes.Status401Unauthorized ? new(["Bearer", "Basic realm=\"Ham: any user name, and the token as the password\""]) : default;
            await Results.Problem(detail, statusCode: status).ExecuteAsync(context);
            return;
        }

        await next(context);
    }

    private (int Status, string Detail)? Refusal(HttpRequest request)
    {
        // A page elsewhere can point its own host name at 127.0.0.1, and would then count as the same origin.
        if (expected is null && !IsLoopback(request.Host.Host))
        {
            return (StatusCodes.Status403Forbidden, "Without an access token, this server answers only to localhost and loopback addresses.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsFromAnotherSite(request))
        {
            return (StatusCodes.Status403Forbidden, "A page on another site cannot submit, cancel or delete jobs.");
        }

        return expected is null || request.Path == "/healthz" || CryptographicOperations.FixedTimeEquals(expected, Digest(Offered(request)))
            ? null
            : (StatusCodes.Status401Unauthorized, "This server needs its access token, as 'Authorization: Bearer TOKEN'.");
    }

    /// <summary>Browsers set these two headers, and pages cannot. Other clients send neither.</summary>
    private static bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin" or "none")
        || (request.Headers.Origin.Count > 0
            && !(Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin) && origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)));

    /// <summary>A browser sends the token as the password of basic authentication.</summary>
    private static string Offered(HttpRequest request)
    {
        var decoded = new byte[4096];
        return request.Headers.Authorization.ToString().Split(' ', 2) switch
        {
            [var scheme, var token] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
            ["Basic", var pair] when Convert.TryFromBase64String(pair, decoded, out var length) => Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1],
            _ => "",
        };
    }

    private static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));
}
