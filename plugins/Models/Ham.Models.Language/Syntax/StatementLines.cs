namespace Ham.Models.Language;

/// <summary>Joins lines into statements. A line goes on if it ends in an operator or a comma, or inside a bracket.</summary>
internal static class StatementLines
{
    private static readonly string[] Continuing = ["+", "-", "*", "/", "^", "<", ">", "<=", ">=", "==", "!=", "=", "~", ",", "and", "or", "not"];

    /// <summary>Each statement's tokens, the last of which is <see cref="TokenKind.End"/>.</summary>
    public static List<List<Token>> Join(IReadOnlyList<string> lines)
    {
        var statements = new List<List<Token>>();
        var openBrackets = 0;
        foreach (var tokens in lines.Select((line, index) => Lexer.Read(line, index + 1)).Where(tokens => tokens.Count > 0))
        {
            var goesOn = statements.Count > 0 && (openBrackets > 0 || statements[^1][^1].IsAny(Continuing));

            // One bracket left open must not swallow the rest of the file, and hide its other mistakes.
            if (!goesOn || CanOnlyStartStatement(tokens))
            {
                statements.Add([]);
                openBrackets = 0;
            }

            statements[^1].AddRange(tokens);
            openBrackets += tokens.Count(token => token.IsAny("(", "[")) - tokens.Count(token => token.IsAny(")", "]"));
        }

        statements.ForEach(tokens => tokens.Add(new Token(TokenKind.End, "", tokens[^1].Place.JustAfter())));
        return statements;
    }

    private static bool CanOnlyStartStatement(List<Token> tokens)
    {
        var startsWithWord = tokens is [var first, { Kind: TokenKind.Name } second, ..]
            && first.IsAny(Words.Statements) && !second.IsAny("and", "or", "near", "bandwidth");
        return startsWithWord || (tokens[0].Kind == TokenKind.Name && tokens.Exists(token => token.IsAny("=", "~")));
    }
}
