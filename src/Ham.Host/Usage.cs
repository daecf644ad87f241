using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Ham.Host;

internal static class ExitStatus
{
    public const int Done = 0, SomeFailed = 1, BadInput = 2, Interrupted = 130;
}

internal static class Usage
{
    /// <summary>An empty word is nearly always a shell variable that was never set.</summary>
    public static bool IsWrong(ParseResult parsed) => parsed.Errors.Count > 0 || parsed.Tokens.Any(IsEmpty);

    /// <summary>The parser's errors, less its habit of taking a mistyped flag for an argument and blaming the word after it.</summary>
    public static IEnumerable<string> Errors(ParseResult parsed) => SwallowedFlag(parsed) is { } flag ? [$"There is no flag '{flag}'."]
        : parsed.Tokens.Any(IsEmpty) ? [$"The value after '{parsed.Tokens.TakeWhile(token => !IsEmpty(token)).LastOrDefault()?.Value ?? "ham"}' is empty."]
        : parsed.Tokens.Any(token => token.Value == "--store") && HasStrayWord(parsed)
            ? ["There are words that belong to no flag. Put a --store that has spaces in quotes."]
        : parsed.Errors.Select(error => error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult, Argument: var argument }
            ? $"{argument.Name} is missing. {argument.Description}."
            : error.Message);

    /// <summary>After a mistyped flag, the parser quotes the connection that was meant for --store.</summary>
    public static string WithoutSecrets(string error) =>
        Regex.Replace(error, @"(?<=(password|pwd)\s*=).*(?='\.$)|(?<=://[^:/]*:).*(?=@)", "...", RegexOptions.IgnoreCase);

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
        var unknown = SwallowedFlag(parsed) ?? parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith('-') || command.Subcommands.Count > 0);
        return $"{(unknown is null ? "" : Names.Suggest(unknown, known) + "\n")}See 'ham{path} --help'.";
    }

    /// <summary>After --store, such a word may be a password.</summary>
    private static bool HasStrayWord(ParseResult parsed) => parsed.UnmatchedTokens is [var first, ..] && !first.StartsWith('-');

    private static bool IsEmpty(Token token) => token.Value.Length == 0;

    private static string? SwallowedFlag(ParseResult parsed) => parsed.CommandResult.Children.OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens).FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal))?.Value;
}
