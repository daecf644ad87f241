using System.CommandLine;

namespace Ham.Host;

/// <summary>The access token comes from the environment or a file, never from the command line, which other users can see.</summary>
internal sealed class TokenFlag
{
    public Option<string> Option { get; } = FlagNodes.Text("--token-file", "FILE", "A file that holds the access token; HAM_TOKEN does the same");

    public string? Read(ParseResult args)
    {
        var file = args.GetValue(Option);
        var token = (file is null ? Environment.GetEnvironmentVariable("HAM_TOKEN") : File.ReadAllText(file))?.Trim();
        return token switch
        {
            null or "" => file is null ? null : throw new HamException($"The token file '{file}' is empty."),
            _ when token.AsSpan().ContainsAnyExceptInRange('!', '~') => throw new HamException("The access token must be one word of printable ASCII characters."),
            _ => token,
        };
    }
}
