namespace Ham.Models.Language;

/// <summary>Knows what people type from habit in R, Python, Dynare and LaTeX, and what to write in its place.</summary>
internal static class Remedies
{
    public const string Semicolon = "a statement ends with its line. Remove the semicolon, and give each statement a line of its own.";
    public const string Choice = "a choice is written if(condition, a, b).";
    public const string Expectation = "there is no E[...]. A moment is written without it, as in: moment e * r[t-1]. A forecast is a rule of your own.";

    private const string Comment = "a comment starts with #.";
    private const string NoBlocks = "a model file has no blocks. Remove this line.";

    private static readonly Dictionary<string, string> ByDynareWord = new()
    {
        ["var"] = "variables are not declared, since a line NAME = ... defines one. Remove this line.",
        ["varexo"] = "a shock has a line with its law, as in: e ~ normal(0, 1). A further column of the data is declared with: series NAME",
        ["varobs"] = "what is observed follows from the market's equation, as in: r ~ normal(MEAN, SD). Remove this line.",
        ["parameters"] = "each parameter has a line of its own, with its bounds: parameter NAME in [LOW, HIGH]",
        ["estimated_params"] = "each parameter has a line of its own, with its bounds: parameter NAME in [LOW, HIGH]",
        ["initval"] = "a value before the first row has a line of its own: initial NAME = 0",
        ["shocks"] = "a shock's size stands in its law, as in: e ~ normal(0, sigma). Remove this block.",
        ["model"] = NoBlocks,
        ["end"] = NoBlocks,
    };

    private static readonly Dictionary<string, string> BySymbol = new()
    {
        ["**"] = "a power is written with ^, as in x^2.",
        ["²"] = "a square is written ^2.",
        ["³"] = "a cube is written ^3.",
        ["√"] = "a root is written sqrt(x).",
        ["&&"] = "write 'and' in place of &&.",
        ["&"] = "write 'and' in place of &.",
        ["||"] = "write 'or' in place of ||.",
        ["|"] = "write abs(x) for |x|, and 'or' for a choice of conditions.",
        ["!"] = "write 'not' in place of !.",
        ["?"] = Choice,
        [";"] = Semicolon,
        [":="] = "a definition is written with =.",
        ["//"] = Comment,
        ["%"] = $"there is no % operator, and {Comment}",
        ["'"] = "text goes in double quotes, and a name may not hold a prime.",
        ["\\"] = "TeX commands are not read. Write beta or β for \\beta, and a / b for a fraction. A line goes on if it ends in an operator.",
        ["{"] = "group with round brackets, as in x^(a + b).",
        ["$"] = "a name holds only letters, digits and _. A further column of the data is declared with: series NAME",
    };

    /// <summary>The mistake of meeting the reader's current token where <paramref name="expectation"/> should be.</summary>
    public static Mistake Explain(TokenReader reader, string expectation)
    {
        var (previous, current) = (reader.Previous, reader.Current);
        if (current.Is("{") && previous.Kind == TokenKind.Name && previous.Text.EndsWith('_'))
        {
            var name = previous.Text.TrimEnd('_');
            return new(previous.Place.Through(current.Place), $"a lag goes in square brackets. Write {name}[t-1] for {name}_{{t-1}}, and {name} for {name}_{{t}}.");
        }

        if (current.Kind == TokenKind.End && previous.IsAny("+", "-", "*", "/", "^", "=", ",", "and", "or"))
        {
            return new(previous.Place, $"the statement ends after '{previous.Text}'. Add what should follow it.");
        }

        return new(current.Place, Habit(reader, expectation) ?? $"expected {expectation}; found {Describe(current)}.");
    }

    /// <summary>A line that declares names or opens a block as Dynare does, such as <c>var p m;</c>; null for any other.</summary>
    public static Mistake? OfDynareLine(List<Token> tokens)
    {
        var first = tokens[0];
        var isList = tokens.Skip(1).All(token => token.Kind is TokenKind.Name or TokenKind.End || token.IsAny(",", ";"));
        var isModelName = first.Is("model") && !tokens[1].Is(";");
        return first.Kind == TokenKind.Name && isList && !isModelName && ByDynareWord.TryGetValue(first.Text, out var remedy)
            ? new(first.Place, remedy)
            : null;
    }

    public static Mistake OfLineStart(TokenReader reader) => reader.Current.IsAny("+", "-", "*", "/", "^")
        ? new(reader.Current.Place, $"a line cannot start with '{reader.Current.Text}'. To go on from the line above, end that line with it.")
        : reader.Unexpected("a statement, such as: x = p - fundamental");

    public static Mistake OfLeftSide(TokenReader reader, NameExpression name)
    {
        var current = reader.Current;
        if (current.Is("<") && reader.Peek(1).Is("-"))
        {
            return new(current.Place.Through(reader.Peek(1).Place), $"a definition is written with =, as in: {name.Name} = ...");
        }

        if (current.IsAny("[", "("))
        {
            var remedy = $"Write {name.Name} = ..., with {name.Name}[t-1] for its last value, and 'initial {name.Name} = ...' for its first.";
            return new(name.Place.Through(current.Place), $"the left side is this period's value. {remedy}");
        }

        var standsAsWord = current.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Text;
        if (standsAsWord && current.Is("in"))
        {
            return new(name.Place, $"a parameter's line starts with that word: parameter {name.Name} in [LOW, HIGH]");
        }

        if (standsAsWord)
        {
            var remedy = Spelling.Nearest(name.Name, Words.Statements) is { } word
                ? $"Did you mean '{word}'?"
                : $"A line is NAME = ..., or NAME ~ ..., or starts with one of: {string.Join(", ", Words.Statements)}.";
            return new(name.Place, $"there is no statement '{name.Name}'. {remedy}");
        }

        return current.IsAny("+", "-", "*", "/", "^")
            ? new(current.Place, "the left side is one name, which holds only letters, digits and _. Move the rest to the right side.")
            : reader.Unexpected($"'=' or '~' after {name.Name}");
    }

    private static string? Habit(TokenReader reader, string expectation)
    {
        var (previous, current) = (reader.Previous, reader.Current);
        var wantsOperator = expectation.StartsWith("an operator", StringComparison.Ordinal);
        var startsOperand = current.Kind is TokenKind.Name or TokenKind.Number || current.Is("(");
        return current switch
        {
            { Kind: TokenKind.OpenText } => "this quotation is never closed. Add its \".",
            { Kind: TokenKind.Symbol } when BySymbol.TryGetValue(current.Text, out var remedy) => remedy,
            _ when current.Is(".") && previous.IsAny("np", "numpy", "math") => $"functions need no package. Remove '{previous.Text}.'.",
            _ when current.Is(".") && previous.Is("na") => "no value is missing in a fit, so there is no na.rm. Remove it.",
            _ when current.IsAny(".", "-") && !wantsOperator && previous.Kind == TokenKind.Name && previous.Place.Touches(current.Place) =>
                "a name holds only letters, digits and _.",
            _ when current.Is(".") && previous.Kind == TokenKind.Name => "a name holds only letters, digits and _.",
            _ when current.Is("[") && expectation.StartsWith("a number", StringComparison.Ordinal) => "square brackets are for lags. Group with round ones.",
            _ when !wantsOperator => null,
            _ when current.Is(",") && previous.Kind == TokenKind.Number && reader.Peek(1).Kind == TokenKind.Number =>
                $"decimals are written with a point, as in {previous.Text}.{reader.Peek(1).Text}.",
            _ when current.Is(")") => "this bracket closes nothing. Remove it, or add its '('.",
            _ when current.Is("=") => "a statement has one '='. To compare, write ==.",
            _ when current.IsAny("if", "else", "then") || previous.Is("if") => Choice,
            _ when current.IsAny(Words.Operators) => null,
            _ when startsOperand => $"an operator is missing. For a product, write {previous.Text} * {current.Text}",
            _ => null,
        };
    }

    private static string Describe(Token token) => token.Kind switch
    {
        TokenKind.End => "the end of the line",
        TokenKind.Text => "a quotation",
        TokenKind.Symbol when !char.IsAscii(token.Text[0]) || char.IsControl(token.Text[0]) =>
            $"the character U+{token.Text.EnumerateRunes().First().Value:X4}, which has no meaning here",
        _ => $"'{token.Text}'",
    };
}
