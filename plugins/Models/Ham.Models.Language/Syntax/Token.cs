namespace Ham.Models.Language;

/// <summary>A stretch of one line of the file. Lines and columns count from 1.</summary>
internal readonly record struct Place(int Line, int Column, int Length)
{
    public static Place Start { get; } = new(1, 1, 1);

    public Place JustAfter() => new(Line, Column + Length, 1);

    /// <summary>From here to the end of <paramref name="last"/>, if that is on the same line.</summary>
    public Place Through(Place last) => last.Line == Line ? this with { Length = last.Column + last.Length - Column } : this;

    public bool Touches(Place next) => next.Line == Line && next.Column == Column + Length;
}

internal enum TokenKind
{
    Name,
    Number,
    Text,
    Symbol,

    /// <summary>A quotation that its line does not close.</summary>
    OpenText,

    /// <summary>The end of a statement.</summary>
    End,
}

internal sealed record Token(TokenKind Kind, string Text, Place Place)
{
    /// <summary>Whether this is that symbol or word; a quotation is neither.</summary>
    public bool Is(string text) => Kind is TokenKind.Symbol or TokenKind.Name && Text == text;

    public bool IsAny(params ReadOnlySpan<string> texts) => Kind is TokenKind.Symbol or TokenKind.Name && texts.Contains(Text);
}
