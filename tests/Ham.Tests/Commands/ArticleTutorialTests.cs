using System.Text.RegularExpressions;

namespace Ham.Tests;

public sealed class ArticleTutorialTests
{
    private static readonly string Tutorial = File.ReadAllText(Path.Combine(Files.Root, "docs", "tutorial-article.md")).ReplaceLineEndings("\n");

    [Fact]
    [Slow]
    public void Its_commands_write_every_file_that_it_names()
    {
        using var scratch = new Scratch();
        scratch.Write("switching.ham", Block("ham"));
        scratch.Write("article.yaml", Block("yaml"));
        string InScratch(string word) => Regex.IsMatch(word, @"^article|\.(ham|csv)$") ? scratch[word] : word;
        var commands = Matches("(?m)^    ham (.*)$");

        commands.ForEach(line => InProcess.Ham([.. line.Split(' ').Select(InScratch)]).Expect(0));

        Assert.Equal(4, commands.Count);
        var files = Matches("`((?:tables|figures)/[^`]*)`");
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.True(File.Exists(scratch[$"article/{file}"]), file));
        var results = ResultsFile.Read(scratch["article/results.json"]);
        Assert.All(results.Diagnostics, result => Assert.Equal(DiagnosticStatus.Ok, result.Status));
        Assert.Equal("switching", results.Rankings.Single().Models[0].Label);
        Assert.Contains("half", File.ReadAllText(scratch["article/tables/journal-all.tex"]));
    }

    private static string Block(string language) => Tutorial.Split($"```{language}\n")[1].Split("```")[0];

    private static List<string> Matches(string pattern) => [.. Regex.Matches(Tutorial, pattern).Select(match => match.Groups[1].Value)];
}
