using System.CommandLine;
using System.CommandLine.Parsing;

namespace Ham.Host;

internal static class ExitStatus
{
    public const int Done = 0, SomeFailed = 1, BadInput = 2, Interrupted = 130;
}

internal static class Usage
{
    /// <summary>The nearest valid word to one that was not understood, and where the help is.</summary>
    public static string Hint(ParseResult parsed)
    {
        var path = "";
        for (var result = parsed.CommandResult; result.Parent is CommandResult parent; result = parent)
        {
            path = $" {result.Command.Name}{path}";
        }

        var command = parsed.CommandResult.Command;
        var known = command.Subcommands.Select(child => child.Name).Concat(command.Options.Select(option => option.Name));
        var unknown = parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith('-') || command.Subcommands.Count > 0);
        return $"{(unknown is null ? "" : Names.Suggest(unknown, known) + "\n")}See 'ham{path} --help'.";
    }
}
