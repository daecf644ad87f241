namespace Ham.Models.Language;

/// <summary>Parses what an index adds to statements.</summary>
internal static class IndexParser
{
    public static IndexStatement Declaration(TokenReader reader, ExpressionParser expressions)
    {
        const string Form = "as in: index h = 1..H";
        var name = reader.ExpectName($"the index's name, {Form}");
        reader.Expect("=", $"'=', {Form}");
        if (reader.Current is not { Kind: TokenKind.Number, Text: "1" } || !reader.Peek(1).Is(".."))
        {
            throw new Mistake(reader.Current.Place, $"an index runs from 1, with two dots, {Form}");
        }

        _ = (reader.Take(), reader.Take());
        return new IndexStatement(name, expressions.Count($"a whole number or a constant, {Form}"));
    }

    /// <summary>The <c>[h]</c> or <c>[h, t]</c> after a left side's name; null if there is none.</summary>
    public static NameExpression? OnLeft(TokenReader reader)
    {
        if (!reader.FileHasIndex || !reader.Current.Is("[") || reader.Peek(1).Is("t"))
        {
            return null;
        }

        var name = reader.Previous.Text;
        var form = $"A line is for all elements, as in {name}[h] = if(h == 1, a, b)";
        reader.Take();
        var index = reader.ExpectName($"an index. {form}");
        if (reader.TryTake(","))
        {
            reader.Expect("t", $"'t', as in {name}[{index.Name}, t]. A name has one index");
        }

        reader.Expect("]", $"']'. {form}");
        return index;
    }

    /// <summary><c>constant g[h] = 0, 0.9</c>. A list is a definition, and no option.</summary>
    public static EquationStatement List(TokenReader reader)
    {
        const string Form = "as in: constant g[h] = 0, 0.9, 1.01";
        var name = reader.ExpectName($"the list's name, {Form}");
        var index = OnLeft(reader) ?? throw new Mistake(reader.Current.Place, "a list needs an index. Declare one first, as in: index h = 1..3");
        reader.Expect("=", $"'=' and a number for each element, {Form}");
        var items = new List<Expression>();
        do
        {
            items.Add(reader.ExpectSignedNumber($"a number, {Form}"));
        }
        while (reader.TryTake(","));
        reader.TryTakeText();
        return new EquationStatement(name, new ListExpression(items[0].Place.Through(items[^1].Place), items), IsLaw: false) { Index = index };
    }
}
