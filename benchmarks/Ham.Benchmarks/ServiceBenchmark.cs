using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ham.Tests;

namespace Ham.Benchmarks;

/// <summary>A bounded load on a server of its own on loopback, and the gain from a second worker.</summary>
internal static class ServiceBenchmark
{
    private const int Jobs = 500, Clients = 20;
    private static readonly byte[] Data = File.ReadAllBytes(Path.Combine(Bench.Root, "examples", "simulated-market.csv"));

    public static void Run(Bench bench)
    {
        using var postgres = new Postgres();
        Load(bench, "SQLite", bench.Temporary("store")).GetAwaiter().GetResult();
        Load(bench, "PostgreSQL", postgres.Connection).GetAwaiter().GetResult();
        Scaling(bench, postgres.Connection).GetAwaiter().GetResult();
    }

    private static async Task Load(Bench bench, string name, string store)
    {
        using var server = new Child(bench.Tool, "serve", "--urls", "http://127.0.0.1:0", "--store", store, "--quiet");
        using var http = server.Connect();
        var (clock, submissions, polls) = (Stopwatch.StartNew(), new ConcurrentBag<double>(), new ConcurrentBag<double>());
        var ids = await Task.WhenAll(Enumerable.Range(0, Clients).Select(async client =>
        {
            var mine = new List<(int Seed, string Id)>();
            for (var seed = client; seed < Jobs; seed += Clients)
            {
                mine.Add((seed, await Timed(submissions, () => Submit(http, $"{{data: prices.csv, seed: {seed}, detrend: none, models: [{{name: full, noise: true}}], estimators: [xmm]}}"))));
            }

            foreach (var (_, id) in mine)
            {
                await AwaitEnd(http, id, polls);
            }

            return mine;
        }));
        var seconds = clock.Elapsed.TotalSeconds;
        var sound = 0;
        foreach (var (seed, id) in ids.SelectMany(mine => mine))
        {
            var results = (await http.GetFromJsonAsync<JsonNode>($"jobs/{id}/results"))!;
            sound += (int)results["provenance"]!["seed"]! == seed && results["fits"]!.AsArray() is [var fit] && (string)fit!["status"]! == "ok" ? 1 : 0;
        }

        Bench.Row($"{name}: jobs stored, and with their own one fit", $"{(await http.GetFromJsonAsync<JsonArray>("jobs"))!.Count} and {sound} of {Jobs}");
        Bench.Row($"{name}: throughput", $"{Jobs / seconds:F1} jobs a second");
        Bench.Row($"{name}: submission, median and 99th percentile", Spread(submissions));
        Bench.Row($"{name}: status under load, median and 99th percentile", Spread(polls));
    }

    private static async Task Scaling(Bench bench, string store)
    {
        const string Large = "{montecarlo: {periods: 600, replications: 600}, models: [{name: full, noise: true, at: {sigma_mu: 0.03, eta: 0.3, tau: 0.15, alpha: 1.5, sigma_e: 0.01}}], estimators: [xmm]}";
        const int Empty = 1000;
        var idle = $"{{data: prices.csv, models: [{{name: chartist, at: {{sigma_mu: 0.03, tau: 0.1}}}}], estimators: [{string.Join(", ", Enumerable.Range(0, Empty).Select(i => $"{{name: gmm, label: e{i}}}"))}]}}";
        using var server = new Child(bench.Tool, "serve", "--urls", "http://127.0.0.1:0", "--store", store, "--no-work", "--quiet");
        using var http = server.Connect();
        async Task<double> Seconds(string study)
        {
            var clock = Stopwatch.StartNew();
            await AwaitEnd(http, await Submit(http, study), []);
            return clock.Elapsed.TotalSeconds;
        }

        // Each worker first runs a smaller job, so that neither timing includes its start.
        using var first = new Child(bench.Tool, "worker", "--store", store, "--threads", "1", "--quiet");
        await Seconds(Large.Replace("replications: 600", "replications: 40"));
        var one = await Seconds(Large);
        Bench.Row("A task with almost no work in it, on PostgreSQL", $"{1000 * await Seconds(idle) / Empty:F1} ms");
        using var second = new Child(bench.Tool, "worker", "--store", store, "--threads", "1", "--quiet");
        await Seconds(Large.Replace("replications: 600", "replications: 200"));
        var two = await Seconds(Large);
        Bench.Row("60 tasks on one single-threaded worker, and on two", $"{one:F1} s and {two:F1} s: {one / two:F2} times");
    }

    private static async Task<string> Submit(HttpClient http, string study)
    {
        using var form = new MultipartFormDataContent { { new StringContent(study), "study" } };
        if (study.Contains("prices.csv"))
        {
            form.Add(new ByteArrayContent(Data), "data", "prices.csv");
        }

        using var response = await http.PostAsync("jobs", form);
        return (string)(await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
    }

    private static async Task AwaitEnd(HttpClient http, string id, ConcurrentBag<double> latencies)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        while ((string)(await Timed(latencies, () => http.GetFromJsonAsync<JsonNode>($"jobs/{id}")))!["state"]! is "queued" or "running")
        {
            await Task.Delay(200, patience.Token);
        }
    }

    private static async Task<T> Timed<T>(ConcurrentBag<double> latencies, Func<Task<T>> request)
    {
        var start = Stopwatch.GetTimestamp();
        var answer = await request();
        latencies.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        return answer;
    }

    private static string Spread(ConcurrentBag<double> latencies)
    {
        var sorted = latencies.Order().ToList();
        return $"{sorted[sorted.Count / 2]:F0} ms and {sorted[sorted.Count * 99 / 100]:F0} ms";
    }

    private sealed class Child(string program, params string[] args) : IDisposable
    {
        private readonly Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;

        public HttpClient Connect() => new() { BaseAddress = new Uri(process.StandardOutput.ReadLine()!.Split(' ')[^1]) };

        public void Dispose()
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }
}
