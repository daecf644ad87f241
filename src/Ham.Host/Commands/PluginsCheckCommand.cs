using System.CommandLine;
using Microsoft.Extensions.Logging;

namespace Ham.Host;

internal sealed class PluginsCheckCommand : HamCommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A built plugin: its assembly, or a folder that holds it, such as its project's" };

    public PluginsCheckCommand()
        : base("check", "Try a plugin against the contract. Exits 1 if it breaks a rule.") => Declare(path);

    protected override int Execute(ParseResult args, Session session)
    {
        var subject = PluginCatalog.Load([args.GetRequiredValue(path)], session.Loggers);
        var checks = new PluginChecks(session.Catalog, session.Options.Threads, session.Interruption);
        var failures = 0;
        foreach (var problem in subject.Problems)
        {
            if (problem.Kind == ProblemKind.Doubt)
            {
                Session.Warn(problem.ToString());
            }
            else
            {
                failures++;
                session.Output.Paragraph($"FAIL  {problem}", "      ");
            }
        }

        foreach (var (kind, component, plugin) in subject.Entries)
        {
            session.Output.Line($"{kind} {component.Name}");
            var namesake = session.Catalog.Entries.FirstOrDefault(entry => entry.Kind == kind && entry.Component.Name == component.Name && entry.Plugin.Name != plugin.Name);
            var name = CheckResult.Of("has a name of its own", () => namesake is null ? null : $"{namesake.Plugin.Name} has a {kind} of that name");
            foreach (var result in checks.Run(component).Prepend(name))
            {
                var (rule, passed, detail) = result;
                failures += passed == false ? 1 : 0;
                session.Output.Paragraph($"  {passed switch { true => "pass", false => "FAIL", null => "n/a " }}  {rule}{(detail.Length > 0 ? ": " : "")}{detail}", "        ");
                if (result.Thrown is { } thrown)
                {
                    session.Loggers.CreateLogger<PluginChecks>().LogDebug(thrown, "{Component} threw", component.Name);
                }
            }
        }

        session.Output.Line(failures == 0 ? "All checks passed." : $"Checks failed: {failures}.");
        return failures == 0 ? ExitStatus.Done : ExitStatus.SomeFailed;
    }
}
