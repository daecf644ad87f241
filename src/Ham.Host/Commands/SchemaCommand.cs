using System.CommandLine;

namespace Ham.Host;

internal sealed class SchemaCommand : HamCommand
{
    public SchemaCommand()
        : base("schema", "Print the JSON Schema of study files, with every loaded plugin's options, for an editor.") => Declare();

    protected override int Execute(ParseResult args, Session session)
    {
        session.Print(StudySchema.Create(session.Catalog).ToJsonString(ResultJson.Format.Options));
        return ExitStatus.Done;
    }
}
