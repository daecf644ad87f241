namespace Ham.Tests;

internal static class Latex
{
    /// <summary>Compiles a report's tables, checks that each fits its page, and gives the text of the PDF.</summary>
    public static string Compile(string folder) => Compile(folder, "all-tables");

    /// <summary>The same for a portrait page of the class article, with <paramref name="body"/> as its text.</summary>
    public static string Article(Scratch folder, string body, string packages = "booktabs", int points = 10)
    {
        string[] lines = [$@"\documentclass[{points}pt]{{article}}", $@"\usepackage{{{packages}}}", @"\begin{document}", body, @"\end{document}"];
        folder.Write("article.tex", string.Join('\n', lines));
        return Compile(folder.Root, "article");
    }

    private static string Compile(string folder, string name)
    {
        var log = Command.Run(Files.Program("pdflatex"), ["-interaction=nonstopmode", "-halt-on-error", $"{name}.tex"], folder).Expect(0).Output;
        Assert.DoesNotContain("Float too large", log);
        Assert.DoesNotContain("Overfull", log);
        return Command.Run(Files.Program("pdftotext"), [$"{name}.pdf", "-"], folder).Expect(0).Output;
    }
}
