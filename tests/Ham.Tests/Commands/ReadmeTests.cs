namespace Ham.Tests;

public sealed class ReadmeTests
{
    private const string Prompt = "$ ham ";

    [Fact]
    public void The_model_shown_is_lines_of_its_file()
    {
        var file = File.ReadAllLines(Path.Combine(Files.Root, "examples", "models", "switching.ham"));

        AssertLinesOf(file, Block("ham"));
    }

    [Fact]
    [Slow]
    public void The_answer_shown_is_lines_of_the_commands_output()
    {
        var shown = Block("console");
        Assert.StartsWith(Prompt, shown[0]);
        var arguments = shown[0][Prompt.Length..].Split(' ');

        var output = Command.Run("dotnet", [Command.HamPath, .. arguments], Files.Root).Expect(0).Output;

        AssertLinesOf(output.Split('\n'), shown[1..]);
    }

    private static string[] Block(string language)
    {
        var readme = File.ReadAllText(Path.Combine(Files.Root, "README.md")).ReplaceLineEndings("\n");
        var block = readme.Split($"```{language}\n")[1].Split("```")[0];
        return block.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Whole lines may be left out, but none may be changed or moved.</summary>
    private static void AssertLinesOf(string[] whole, string[] shown)
    {
        Assert.NotEmpty(shown);
        var next = 0;
        foreach (var line in shown)
        {
            next = Array.IndexOf(whole, line, next) + 1;
            Assert.True(next > 0, $"The README's line\n{line}\nis not at its place in\n{string.Join('\n', whole)}");
        }
    }
}
