using System.Net;
using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>A real <c>ham serve</c> process on a free loopback port.</summary>
internal sealed class Server : IDisposable
{
    public const string SmallStudy = "{data: prices.csv, models: [chartist], estimators: [nls]}";

    public Server(string store, params string[] flags)
        : this(Command.StartHam([.. Arguments(store), .. flags]))
    {
    }

    public Server(Command process)
    {
        Process = process;
        Command.WaitUntil(() => Process.OutputSoFar.Contains("Listening") || Process.HasExited, "the server to start");
        Assert.True(Process.OutputSoFar.Contains("Listening"), Process.ErrorSoFar);
        Http = new HttpClient { BaseAddress = new Uri(Process.OutputSoFar.Trim().Split(' ')[^1]) };
    }

    public Command Process { get; }

    public HttpClient Http { get; }

    public string Url => Http.BaseAddress!.ToString();

    public static string[] Arguments(string store) => ["serve", "--urls", "http://127.0.0.1:0", "--store", store];

    public static MultipartFormDataContent Form(string study, byte[]? data = null) => study.Contains("montecarlo")
        ? new() { { new StringContent(study), "study" } }
        : new() { { new StringContent(study), "study", "study.yaml" }, { new ByteArrayContent(data ?? File.ReadAllBytes(Files.SimulatedMarket)), "data", "prices.csv" } };

    public (HttpStatusCode Status, string Body) Send(HttpMethod method, string path, HttpContent? content = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = Http.Send(request);
        return (response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
    }

    public string Submit(string study)
    {
        var (status, body) = Send(HttpMethod.Post, "jobs", Form(study));
        Assert.True(status == HttpStatusCode.Accepted, body);
        return (string)JsonNode.Parse(body)!["id"]!;
    }

    public JsonNode Job(string id) => JsonNode.Parse(Send(HttpMethod.Get, $"jobs/{id}").Body)!;

    public int Done(string id) => (int?)Job(id)["tasks"]?["done"] ?? 0;

    public JsonNode AwaitEnd(string id, string state = "succeeded")
    {
        JsonNode job = new JsonObject();
        Command.WaitUntil(() => (string?)(job = Job(id))["state"] is not (null or "queued" or "running"), "the job to end");
        Assert.True((string)job["state"]! == state, job.ToJsonString());
        return job;
    }

    public string Results(string id) => Send(HttpMethod.Get, $"jobs/{id}/results").Body;

    public void Dispose()
    {
        Http.Dispose();
        Process.Dispose();
    }
}
