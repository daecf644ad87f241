using System.CommandLine;

namespace Ham.Host;

internal sealed class PluginsCheckCommand : HamCommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A built plugin: its assembly, or a folder that holds it, such as its project's" };

    public PluginsCheckCommand()
        : base("check", "Try a plugin against the contract. Exits 1 if it breaks a rule.") => Declare(path);

    protected override int Execute(ParseResult args, Session session) => session.Interruptibly(() => Check(args, session));

    private int Check(ParseResult args, Session session)
    {
        var given = args.GetRequiredValue(path);
        if (File.Exists(given) && session.Catalog.LanguageOf(given) is not null)
        {
            throw new HamException($"'{given}' is a model file; check it with 'ham models check'.");
        }

        var subject = PluginCatalog.Load([given], session.Loggers);
        var report = new CheckReport(session);
        foreach (var problem in subject.Problems)
        {
            if (problem.Kind == ProblemKind.Doubt)
            {
                session.Messages.Warn(problem.ToString());
            }
            else
            {
                report.Fail(problem);
            }
        }

        foreach (var entry in subject.PluginEntries)
        {
            session.Output.Line($"{entry.Kind} {entry.Name}");
            report.Write(NameRule(entry, session.Catalog), entry.Component);
            report.Check(entry.Component);
        }

        return report.Finish();
    }

    private static CheckResult NameRule(CatalogEntry entry, PluginCatalog catalog)
    {
        const string Rule = "has a name of its own";
        var namesake = catalog.Entries.FirstOrDefault(
            other => other.Kind == entry.Kind && Names.Fold(other.Name) == Names.Fold(entry.Name) && other.Plugin.Name != entry.Plugin.Name);
        if (namesake is null)
        {
            return new(Rule, true);
        }

        return namesake.IsShipped
            ? CheckResult.Note(Rule, $"it is used in place of the shipped {entry.Kind} of that name")
            : new(Rule, false, $"{namesake.File?.Path ?? namesake.Plugin.Name} has a {entry.Kind} of that name");
    }
}
