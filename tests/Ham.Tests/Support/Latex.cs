namespace Ham.Tests;

internal static class Latex
{
    /// <summary>Compiles a report's tables, checks that each fits its page, and gives the text of the PDF.</summary>
    public static string Compile(string folder)
    {
        var log = Command.Run(Files.Program("pdflatex"), ["-interaction=nonstopmode", "-halt-on-error", "all-tables.tex"], folder).Expect(0).Output;
        Assert.DoesNotContain("Float too large", log);
        Assert.DoesNotContain("Overfull", log);
        return Command.Run(Files.Program("pdftotext"), ["all-tables.pdf", "-"], folder).Expect(0).Output;
    }
}
