using System.CommandLine;

namespace Ham.Host;

internal sealed class PluginsListCommand : HamCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print the list as JSON" };

    public PluginsListCommand()
        : base("list", "List the models, estimators and diagnostics, with their options.") => Declare(json);

    protected override int Execute(ParseResult args, Session session)
    {
        var catalog = session.CatalogToList();
        if (args.GetValue(json))
        {
            session.Print(CatalogListing.ToJson(catalog, withProblems: true).ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            CatalogReport.Write(session.Output, catalog);
        }

        return ExitStatus.Done;
    }
}
