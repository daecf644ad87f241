using System.Net;
using System.Text.Json.Nodes;
using Ham.Service;

namespace Ham.Tests;

public sealed class GuardTests : ServiceTests
{
    /// <summary>Checked without a process, so that a broken guard could never open a real port.</summary>
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://+:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://ham.example:5080")]
    [InlineData("http://loopback:5080")]
    [InlineData("http://127.0.0.1.example:5080")]
    public void An_address_beyond_loopback_needs_a_token(string url)
    {
        Assert.Contains("needs an access token", Assert.Throws<HamException>(() => Guards.CheckAddresses(["http://localhost:1", "http://[::1]:1", url], hasToken: false)).Message);
        Guards.CheckAddresses([url], hasToken: true);
    }

    [Fact]
    public void With_a_token_every_route_but_health_needs_it_and_no_log_holds_it()
    {
        const string Token = "correct-horse-battery";
        using var server = new Server(Scratch["store"], "--token-file", Scratch.Write("token", Token + "\n"), "--verbose");
        HttpStatusCode Get(string path, string? authorization) => server.Send(HttpMethod.Get, path, null, authorization is null ? [] : [("Authorization", authorization)]).Status;

        Assert.All((string[])["", "examples", "jobs", "jobs/1/results", "plugins", "openapi/v1.json"], path => Assert.Equal(HttpStatusCode.Unauthorized, Get(path, null)));
        Assert.Equal(HttpStatusCode.Unauthorized, Get("jobs", "Bearer wrong"));
        Assert.Equal(HttpStatusCode.Unauthorized, server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy)).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, server.Send(HttpMethod.Post, "check", Server.Form(Server.SmallStudy)).Status);
        Assert.Equal(HttpStatusCode.OK, Get("healthz", null));
        Assert.Equal(HttpStatusCode.OK, Get("jobs", $"Bearer {Token}"));
        Assert.Equal(HttpStatusCode.OK, Get("", $"Basic {Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"anyone:{Token}"))}"));
        Assert.Contains("HAM_TOKEN", Command.Ham("jobs", "list", "--server", server.Url).Expect(2).Error);
        Command.Ham("jobs", "list", "--server", server.Url, "--token-file", Scratch["token"]).Expect(0);
        Assert.DoesNotContain(Token, server.Process.ErrorSoFar + server.Process.OutputSoFar);
    }

    [Fact]
    public void Another_site_cannot_submit_cancel_or_rebind()
    {
        using var server = new Server(Scratch["store"]);
        HttpStatusCode Post(string header, string value) => server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy), (header, value)).Status;

        Assert.Equal(HttpStatusCode.Forbidden, Post("Origin", "https://elsewhere.example"));
        Assert.Equal(HttpStatusCode.Forbidden, Post("Origin", "http://127.0.0.1:1"));
        Assert.Equal(HttpStatusCode.Forbidden, Post("Origin", "null"));
        Assert.Equal(HttpStatusCode.Forbidden, Post("Sec-Fetch-Site", "same-site"));
        Assert.Equal(HttpStatusCode.Forbidden, Post("Host", "elsewhere.example"));
        Assert.Equal(HttpStatusCode.Forbidden, server.Send(HttpMethod.Delete, "jobs/1", null, ("Origin", "https://elsewhere.example")).Status);
        Assert.Equal("[]", server.Send(HttpMethod.Get, "jobs").Body);
        Assert.Equal(HttpStatusCode.Accepted, Post("Origin", server.Url.TrimEnd('/')));
    }

    [Fact]
    public void A_study_can_use_only_its_upload()
    {
        using var server = new Server(Scratch["store"]);
        using var files = new FileServer([]);
        void Refused(string keys, string cause)
        {
            var (status, body) = server.Send(HttpMethod.Post, "jobs", Server.Form($"{{{keys}, models: [chartist], estimators: [nls]}}"));
            Assert.Equal(HttpStatusCode.BadRequest, status);
            Assert.Contains(cause, (string)JsonNode.Parse(body)!["detail"]!);
        }

        Refused($"data: '{Files.SimulatedMarket}'", "only its uploaded data");
        Refused($"data: '{files.Url}'", "only its uploaded data");
        Refused("data: ../store/ham.db", "only its uploaded data");
        Refused($"data: {{file: prices.csv, dividend-file: '{Files.SimulatedMarket}'}}", "only its uploaded data");
        Refused("data: {file: prices.csv, dividend-file: other.csv}", "upload it as a second data file");
        Refused("data: prices.csv, reference: printed.yaml", "cannot have a reference");
        Refused($"data: prices.csv, plugins: '{Scratch.Root}'", "no key 'plugins'");
        Refused("data: {file: prices.csv, price: close}", "no column 'close'");
        using var twins = Server.Form(Server.SmallStudy.Replace("prices.csv", "{file: a/prices.csv, dividend-file: b/prices.csv}"));
        twins.Add(new StringContent("other"), "data", "prices.csv");
        Assert.Contains("cannot tell them apart", server.Send(HttpMethod.Post, "jobs", twins).Body);
        Assert.Equal(0, files.Requests);
        Assert.Equal(HttpStatusCode.BadRequest, server.Send(HttpMethod.Post, "jobs", new StringContent("{}")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, server.Send(HttpMethod.Post, "jobs", new MultipartFormDataContent { { new StringContent(Server.SmallStudy), "study" } }).Status);
        Assert.Equal(HttpStatusCode.NotFound, server.Send(HttpMethod.Get, "jobs/x'%20or%20'1'='1").Status);
    }

    [Fact]
    public void Each_limit_has_its_status()
    {
        using var server = new Server(Scratch["store"], ["--max-upload", "1", "--max-tasks", "5", "--max-searches", "1000", "--max-queue", "2", .. Plugins]);
        (HttpStatusCode Status, string Body) Post(string study, byte[]? data = null) => server.Send(HttpMethod.Post, "jobs", Server.Form(study, data), ("Expect", "100-continue"));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, Post(Server.SmallStudy, new byte[2 << 20]).Status);
        Assert.Matches("400.*limit of 5", Post(UnrulyPlugin.Study(quick: 6)).Body);
        Assert.Matches("400.*limit of 1,000", Post(Server.SmallStudy.Replace("nls", "{name: nls, starts: 1001}")).Body);
        var (first, _) = (server.Submit(UnrulyPlugin.Study(held: 1)), server.Submit(UnrulyPlugin.Study(held: 1)));
        Assert.Equal(HttpStatusCode.TooManyRequests, Post(Server.SmallStudy).Status);
        Assert.Equal(HttpStatusCode.Conflict, server.Send(HttpMethod.Get, $"jobs/{first}/results").Status);
        Assert.Contains("cancelled", Command.Ham("jobs", "cancel", first, "--server", server.Url).Expect(0).Output);
        Assert.Equal(HttpStatusCode.Accepted, Post(Server.SmallStudy).Status);
    }

    [Fact]
    public void A_store_that_cannot_be_used_is_refused_without_its_password()
    {
        using var server = new Server(Scratch["store"]);
        using var silent = new FileServer(null);

        Assert.Contains("in use by another server", Command.Ham("serve", "--urls", "http://127.0.0.1:0", "--store", Scratch["store"]).Expect(2).Error);
        Assert.Contains("address already in use", Command.Ham("serve", "--urls", server.Url, "--store", Scratch["other"]).Expect(2).Error);
        Assert.Contains("PostgreSQL", Command.Ham("worker", "--store", Scratch["store"]).Expect(2).Error);
        Assert.All((string[])[$"Host=127.0.0.1;Port={new Uri(silent.Url).Port};Timeout=1;Password=hidden-word", "Hots=x;Password=hidden-word"], store =>
            Assert.DoesNotContain("hidden-word", Command.Ham("worker", "--store", store).Expect(2).Error));
    }
}
