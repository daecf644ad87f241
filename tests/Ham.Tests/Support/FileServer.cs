using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Ham.Tests;

/// <summary>Answers every request on a loopback port with the same bytes.</summary>
internal sealed class FileServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private int requests;

    /// <summary>With no <paramref name="content"/>, each connection is dropped unanswered, as on a dead network.</summary>
    public FileServer(byte[]? content, string status = "200 OK")
    {
        listener.Start();
        Url = $"http://{listener.LocalEndpoint}/file";
        _ = Serve(content, status);
    }

    public string Url { get; }

    public int Requests => requests;

    public void Dispose() => listener.Dispose();

    private async Task Serve(byte[]? content, string status)
    {
        while (true)
        {
            using var client = await listener.AcceptTcpClientAsync();
            var reader = new StreamReader(client.GetStream());
            while (!string.IsNullOrEmpty(await reader.ReadLineAsync()))
            {
            }

            Interlocked.Increment(ref requests);
            byte[] response = content is null ? [] : [.. Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {content.Length}\r\nConnection: close\r\n\r\n"), .. content];
            await client.GetStream().WriteAsync(response);
        }
    }
}
