using Microsoft.Extensions.Logging;

namespace Ham.Host;

/// <summary>Prints the rules that components are tried against, and counts the failures.</summary>
internal sealed class CheckReport(Session session)
{
    private readonly PluginChecks checks = new(session.Catalog, session.Options.Threads, session.Interruption);
    private int failures;

    public void Fail(PluginProblem problem)
    {
        failures++;
        session.Output.Paragraph($"FAIL  {problem}", "      ");
    }

    public void Check(IComponent component)
    {
        foreach (var result in checks.Run(component))
        {
            Write(result, component);
        }
    }

    public void Write(CheckResult result, IComponent component)
    {
        var (rule, passed, detail) = result;
        var verdict = passed switch
        {
            true => "pass",
            false => "FAIL",
            null => result.IsNote ? "note" : "n/a ",
        };
        failures += passed == false ? 1 : 0;

        // Indented lines quote a file, which wrapping would garble.
        var prose = string.Join(' ', detail.Split('\n').Where(line => !line.StartsWith(' ')));
        session.Output.Paragraph($"  {verdict}  {rule}{(prose.Length > 0 ? ": " : "")}{prose}", "        ");
        if (result.Thrown is { } thrown)
        {
            session.Loggers.CreateLogger<PluginChecks>().LogDebug(thrown, "{Component} threw", component.Name);
        }
    }

    /// <summary>Prints the verdict, and gives the exit status.</summary>
    public int Finish()
    {
        session.Output.Line(failures == 0 ? "All checks passed." : $"Checks failed: {failures}.");
        return failures == 0 ? ExitStatus.Done : ExitStatus.SomeFailed;
    }
}
