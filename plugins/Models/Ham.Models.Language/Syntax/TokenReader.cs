using System.Globalization;

namespace Ham.Models.Language;

/// <summary>Walks the tokens of one statement.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    /// <summary>Only then can a bracket after a name hold an element.</summary>
    public bool FileHasIndex { get; init; }

    public int Position { get; private set; }

    public Token Current => Peek(0);

    public Token Previous => Peek(-1);

    public bool AtEnd => Current.Kind == TokenKind.End;

    public Token Peek(int ahead) => tokens[Math.Clamp(Position + ahead, 0, tokens.Count - 1)];

    public Token Take()
    {
        var token = Current;
        Position = Math.Min(Position + 1, tokens.Count - 1);
        return token;
    }

    public bool TryTake(string text) => Current.Is(text) && Take() is not null;

    public string? TryTakeText() => Current.Kind == TokenKind.Text ? Take().Text : null;

    public Token Expect(string text, string expectation) => Current.Is(text) ? Take() : throw Unexpected(expectation);

    public NameExpression ExpectName(string expectation) =>
        Current.Kind == TokenKind.Name ? new NameExpression(Current.Place, Take().Text) : throw Unexpected(expectation);

    public NumberExpression ExpectNumber(string expectation)
    {
        var token = Current.Kind == TokenKind.Number ? Take() : throw Unexpected(expectation);
        var value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? new(token.Place, value) : throw new Mistake(token.Place, "this number is too large to hold.");
    }

    public NumberExpression ExpectSignedNumber(string expectation)
    {
        var sign = Current.IsAny("-", "+") ? Take() : null;
        var number = ExpectNumber(expectation);
        return sign is null ? number : new(sign.Place.Through(number.Place), sign.Is("-") ? -number.Value : number.Value);
    }

    public Mistake Unexpected(string expectation) => Remedies.Explain(this, expectation);

    /// <summary>The tokens read since <paramref name="position"/>, spaced as in the file.</summary>
    public string TextSince(int position) => string.Concat(Enumerable.Range(position, Position - position).Select(index =>
        index == position || tokens[index - 1].Place.Touches(tokens[index].Place) ? tokens[index].Text : $" {tokens[index].Text}"));
}
