using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Tests;

public sealed class PipeTests : IDisposable
{
    private const string Noise = "parameter sigma in [0.001, 1] typical 0.02\nr ~ normal(0, sigma)\n";

    private readonly Scratch scratch = new();
    private readonly Process pipe = Process.Start(new ProcessStartInfo("dotnet", [Command.HamPath, "pipe"])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    public void Dispose()
    {
        pipe.Kill();
        pipe.WaitForExit();
        pipe.Dispose();
        scratch.Dispose();
    }

    [Fact]
    [Slow]
    public void One_process_follows_folders_edited_models_and_rebuilt_plugins_and_outlives_mistakes()
    {
        string[] fit = ["fit", Files.SimulatedMarket, "--model", "mine.ham", "--starts", "2", "--json", "--quiet"];
        scratch.Write("one/mine.ham", Noise);
        scratch.Write("two/mine.ham", Noise.Replace("sigma", "spread"));
        string FirstName(string folder) => (string)JsonNode.Parse(Ask(folder, 0, fit))!["parameters"]![0]!["name"]!;

        Assert.Equal(InProcess.Ham([.. fit.Select(word => word.Replace("mine", scratch["one/mine"]))]).Output, Ask("one", 0, fit));
        Assert.Equal("spread", FirstName("two"));
        Ask("one", 2, "fit", "-");
        Ask("one", 2, "serve");
        Ask("missing", 2, fit);
        scratch.Write("one/mine.ham", Noise.Replace("sigma", "edited"));
        Assert.Equal("edited", FirstName("one"));

        foreach (var name in (string[])["first", "rebuilt"])
        {
            const string Noisy = """public Model() { Console.Write("error: {"); Console.OpenStandardOutput().Write("}}"u8); Console.ReadLine(); }""";
            PluginSource.Compile(scratch["one/plugins/Noisy.dll"], PluginSource.Model(name, members: Noisy));
            Assert.Contains($"\"{name}\"", JsonNode.Parse(Ask("one", 0, "plugins", "list", "--json", "--plugins", "plugins"))!.ToJsonString());
        }

        pipe.StandardInput.WriteLine("fit prices.csv");
        var messages = pipe.StandardError.ReadToEnd();
        pipe.WaitForExit();
        Assert.Equal(2, pipe.ExitCode);
        Assert.All(
            (string[])["holds the requests of 'ham pipe'", "'ham serve' needs a process of its own", "\nprinted: error: {\n", "a request is a line of JSON"],
            expected => Assert.Contains(expected, messages));
    }

    private string Ask(string folder, int status, params string[] arguments)
    {
        var (id, output) = ($"{Guid.NewGuid()}", scratch.Write("output", ""));
        pipe.StandardInput.WriteLine(JsonSerializer.Serialize(new { id, arguments, folder = scratch[folder], output }));
        string? line;
        do
        {
            line = pipe.StandardOutput.ReadLine();
        }
        while (line?.StartsWith("end: ", StringComparison.Ordinal) == false);

        Assert.Equal($"end: {id} {status}", line);
        return File.ReadAllText(output);
    }
}
