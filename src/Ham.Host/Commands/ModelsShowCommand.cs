using System.CommandLine;

namespace Ham.Host;

internal sealed class ModelsShowCommand : HamCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "A model from 'ham models list'" };

    public ModelsShowCommand()
        : base("show", "Print a shipped model's file, to copy and change.") => Declare(name);

    /// <summary>The current folder is not searched: the shell may just have emptied a file of that name to hold the output.</summary>
    protected override int Execute(ParseResult args, Session session)
    {
        var (catalog, typed) = (session.Catalog, args.GetRequiredValue(name));
        var bare = catalog.LanguageOf(typed) is null ? typed : Path.ChangeExtension(typed, null);
        var known = Names.Match(bare, catalog.ModelNames)
            ?? throw new HamException($"There is no model '{Names.Clip(typed)}'. {Names.Suggest(bare, catalog.ModelNames)}");
        if (catalog.ModelFiles.FirstOrDefault(file => file.Name == known) is not { } found)
        {
            var plugin = catalog.PluginEntries.First(entry => entry.Component is IModel && entry.Name == known).Plugin;
            var withFiles = string.Join(", ", catalog.ModelFiles.Select(file => file.Name).DefaultIfEmpty("none"));
            throw new HamException(
                $"Model '{known}' is written in C#, in the plugin {plugin.Name}, and has no model file. "
                + $"'ham plugins list' gives its parameters and options. The models with a file are: {withFiles}.");
        }

        if (session.Options.KeptPlugins is not null)
        {
            session.Options.Output.Write(found.ToSource().Text);
            return ExitStatus.Done;
        }

        using var output = Console.OpenStandardOutput();
        output.Write(found.Content);
        return ExitStatus.Done;
    }
}
