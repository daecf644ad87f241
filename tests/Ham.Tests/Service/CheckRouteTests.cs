using System.Net;
using System.Text.Json;
using Ham.Service;

namespace Ham.Tests;

public sealed class CheckRouteTests : ServiceTests
{
    private const string Mistaken = "parameter m in [-1, 1]\nr = m + mispelt\n";

    [Fact]
    public void Every_example_is_the_repositorys_own_and_passes_the_check()
    {
        using var server = new Server(Scratch["store"]);
        var examples = Parse<List<Example>>(server.Send(HttpMethod.Get, "examples").Body);
        MultipartFormDataContent Form(Example example)
        {
            var form = new MultipartFormDataContent();
            void Add(string field, string folder, string name)
            {
                var text = server.Send(HttpMethod.Get, $"examples/{name}").Body;
                Assert.Equal(File.ReadAllText(Path.Combine(Files.Root, "examples", folder, name)), text);
                form.Add(new StringContent(text), field, name);
            }

            Add("study", "", example.Study);
            example.Models.ToList().ForEach(name => Add("model", "models", name));
            example.Data.ToList().ForEach(name => Add("data", "", name));
            return form;
        }

        var answers = examples.ConvertAll(example => Check(server, Form(example)));

        Assert.NotEmpty(answers);
        Assert.Empty(answers.SelectMany(answer => answer.Mistakes));
        Assert.Equal("[]", server.Send(HttpMethod.Get, "jobs").Body);
        Assert.All(answers, answer => Assert.True(answer.Tasks > 1));
        Assert.Equal(HttpStatusCode.NotFound, server.Send(HttpMethod.Get, "examples/sp500.yaml").Status);
    }

    [Fact]
    public void Each_mistake_has_its_file_line_and_column()
    {
        using var server = new Server(Scratch["store"]);
        void Expect(string study, string? model, byte[]? data, params (string? File, int? Line, int? Column, string Words)[] expected)
        {
            var form = Server.Form(study, data);
            if (model is not null)
            {
                form.Add(new StringContent(model), "model", "my (1).ham");
            }

            var mistakes = Check(server, form).Mistakes;
            Assert.Equal(expected.Select(one => (one.File, one.Line, one.Column)), mistakes.Select(one => (one.File, one.Line, one.Column)));
            Assert.All(expected.Zip(mistakes), pair => Assert.Contains(pair.First.Words, pair.Second.Message));
        }

        const string Own = "my (1).ham", Study = "study.yaml";
        const string Block = "data: prices.csv\nestimators: nls\nmodels:\n  - name: mine\n    source: |\n      parameter m in [-1, 1]\n      r = m + mispelt\n";
        var quoted = $"data: prices.csv\nestimators: nls\nmodels: {{name: mine, source: {JsonSerializer.Serialize(Mistaken)}}}";
        var rows = File.ReadAllLines(Files.SimulatedMarket);
        rows[29] = rows[29] + "x";
        var spoilt = System.Text.Encoding.UTF8.GetBytes(string.Join('\n', rows));

        Expect($"data: prices.csv\nmodels: {Own}\nestimators: nlss", Mistaken, null, (Own, 2, 9, "mispelt"), (Study, 3, null, "nlss"));
        Expect("data: prices.csv\nmodels: [chartist}\nseed: 1", null, null, (Study, 2, null, "not valid YAML"));
        Expect(Block, null, null, (Study, 7, 15, "mispelt"));
        Expect(quoted, null, null, (Study, 3, null, "in line 2 of the source"));
        Expect("", null, null, (Study, null, null, "is empty"));
        Expect(Server.SmallStudy, Mistaken, null, (null, null, null, "does not use"));
        Expect(Server.SmallStudy, null, spoilt, ("prices.csv", 30, null, "is not a number"), (null, null, null, "Correct the file"));
    }

    [Fact]
    public void A_check_has_the_limits_and_guards_of_a_submission()
    {
        using var server = new Server(Scratch["store"], "--max-upload", "1", "--max-searches", "1000");
        string Refusal(string study) => Assert.Single(Check(server, Server.Form(study)).Mistakes).Message;
        HttpStatusCode Status(HttpContent form, string header, string value) => server.Send(HttpMethod.Post, "check", form, (header, value)).Status;

        Assert.Contains("limit of 1,000", Refusal(Server.SmallStudy.Replace("nls", "{name: nls, starts: 1001}")));
        Assert.Contains("only its uploaded data", Refusal(Server.SmallStudy.Replace("prices.csv", $"'{Files.SimulatedMarket}'")));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, Status(Server.Form(Server.SmallStudy, new byte[2 << 20]), "Expect", "100-continue"));
        Assert.Equal(HttpStatusCode.Forbidden, Status(Server.Form(Server.SmallStudy), "Sec-Fetch-Site", "cross-site"));
        Assert.Equal(HttpStatusCode.BadRequest, server.Send(HttpMethod.Post, "check", new StringContent("{}")).Status);
    }

    private static Checked Check(Server server, HttpContent form)
    {
        var (status, body) = server.Send(HttpMethod.Post, "check", form);
        Assert.True(status == HttpStatusCode.OK, body);
        return Parse<Checked>(body);
    }

    private static T Parse<T>(string json) => JsonSerializer.Deserialize<T>(json, JsonSerializerOptions.Web)!;
}
