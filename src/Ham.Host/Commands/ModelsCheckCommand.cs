using System.CommandLine;

namespace Ham.Host;

internal sealed class ModelsCheckCommand : HamCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A model file, or the name of a model" };

    public ModelsCheckCommand()
        : base("check", "Say what a model file reads and which estimators apply, and try it. Exits 2 for a mistake in it, 1 for a broken rule.") =>
        Declare(file);

    protected override int Execute(ParseResult args, Session session) => session.Interruptibly(() => Check(args, session));

    private int Check(ParseResult args, Session session)
    {
        var mistakes = new Mistakes();
        var found = session.Models.Find(new TextNode("", args.GetRequiredValue(file)), mistakes);
        mistakes.ThrowIfAny();
        session.Messages.Note(session.Models.Notes);

        var model = found!.Model;
        CatalogReport.Model(session.Output, model, session.Catalog, ModelFlags.DefaultEstimator(model, session.Catalog));
        session.Output.Line();
        var report = new CheckReport(session);
        report.Check(model);
        return report.Finish();
    }
}
