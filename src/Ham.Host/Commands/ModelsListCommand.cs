using System.CommandLine;

namespace Ham.Host;

internal sealed class ModelsListCommand : HamCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print the list as JSON" };

    public ModelsListCommand()
        : base("list", "List every model, and the estimators that apply to it.") => Declare(json);

    protected override int Execute(ParseResult args, Session session)
    {
        var catalog = session.CatalogToList();
        if (args.GetValue(json))
        {
            var listing = CatalogListing.Models(catalog, model => ModelFlags.DefaultEstimator(model, catalog));
            session.Print(listing.ToJsonString(ResultJson.Format.Options));
        }
        else
        {
            CatalogReport.Models(session.Output, catalog);
        }

        return ExitStatus.Done;
    }
}
