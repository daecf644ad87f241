namespace Ham.Models.Language;

/// <summary>Recursive descent, from the loosest operator to the tightest.</summary>
internal sealed class ExpressionParser(TokenReader reader)
{
    private static readonly string[] Comparisons = ["<", ">", "<=", ">=", "==", "!="];

    private int depth = -1;

    public Expression Parse() => Nested(() => Chain(Conjunction, "or"));

    private Expression Conjunction() => Chain(Negation, "and");

    private Expression Negation() => reader.Current.Is("not") ? Unary(Negation) : Comparison();

    private Expression Comparison()
    {
        var left = Sum();
        if (!reader.Current.IsAny(Comparisons))
        {
            return left;
        }

        var comparison = reader.Take().Text;
        var right = Sum();
        return reader.Current.IsAny(Comparisons)
            ? throw new Mistake(reader.Current.Place, "comparisons do not chain. Write a < b and b < c.")
            : new ChainExpression(left.Place.Through(right.Place), [left, right], [comparison]);
    }

    private Expression Sum() => Chain(Product, "+", "-");

    private Expression Product() => Chain(Signed, "*", "/");

    private Expression Signed() => reader.Current.IsAny("-", "+") ? Unary(Signed) : Power();

    private Expression Power()
    {
        var basis = Lagged();
        if (!reader.TryTake("^"))
        {
            return basis;
        }

        var exponent = Nested(Signed);
        return new ChainExpression(basis.Place.Through(exponent.Place), [basis, exponent], ["^"]);
    }

    private Expression Lagged()
    {
        var operand = Primary();
        if (!reader.Current.Is("["))
        {
            return operand;
        }

        var name = (operand as NameExpression)?.Name ?? "x";
        var open = reader.Take();
        if (reader.FileHasIndex && operand is NameExpression array && !reader.Current.Is("t"))
        {
            return Element(array);
        }

        var isLagWithoutT = reader.Current.Is("-") || reader.Peek(1).Is("]");
        if (name is "E" or "E_t" && !reader.Current.Is("t") && !isLagWithoutT)
        {
            throw new Mistake(operand.Place.Through(open.Place), Remedies.Expectation);
        }

        if (!reader.TryTake("t"))
        {
            throw new Mistake(open.Place.Through(reader.Current.Place), $"a lag counts back from t. Write {name}[t-1] for the last period's value.");
        }

        var periods = Periods(name);
        if (reader.FileHasIndex && reader.Current.Is(","))
        {
            throw new Mistake(reader.Current.Place, $"the index comes before the period. Write {name}[h, t-1].");
        }

        var close = reader.Expect("]", $"']', as in {name}[t-1]. A lag is one whole number or one constant");
        return periods is null ? operand : new LagExpression(operand.Place.Through(close.Place), operand, periods);
    }

    private ElementExpression Element(NameExpression array)
    {
        var position = Parse();
        var hasPeriod = reader.TryTake(",");
        if (hasPeriod)
        {
            reader.Expect("t", $"'t', as in {array.Name}[h, t-1]. A name has one index");
        }

        var periods = hasPeriod ? Periods(array.Name) : null;
        var close = reader.Expect("]", $"']', as in {array.Name}[h] or {array.Name}[h, t-1]");
        return new ElementExpression(array.Place.Through(close.Place), array, position, periods);
    }

    /// <summary>What follows the <c>t</c> of a lag; null for this period.</summary>
    private Expression? Periods(string name)
    {
        if (reader.Current.Is("+"))
        {
            throw new Mistake(reader.Current.Place, $"{name}[t+...] looks ahead, and only this period and earlier ones are known. Shift the equation back.");
        }

        var periods = reader.TryTake("-") ? Count("a whole number or a constant after 't-'") : null;
        if (periods is not null && reader.Current.IsAny("+", "-", "*", "/"))
        {
            throw new Mistake(reader.Current.Place, $"a lag is one whole number or one constant. To go further back, lag a bracket: ({name}[t-L])[t-1].");
        }

        return periods;
    }

    public Expression Count(string expectation) =>
        reader.Current.Kind == TokenKind.Name ? reader.ExpectName(expectation) : reader.ExpectNumber(expectation);

    private Expression Primary()
    {
        const string Expectation = "a number, a name or '('";
        if (reader.Current.Is("("))
        {
            var open = reader.Take();
            var inner = Parse();
            Close(open, "an operator or ')'");
            return inner;
        }

        if (reader.Current.Kind != TokenKind.Name || reader.Current.IsAny(Words.Operators))
        {
            return reader.ExpectNumber(Expectation);
        }

        var name = reader.ExpectName(Expectation);
        return reader.Current.Is("(") ? Call(name) : name;
    }

    public CallExpression Call(NameExpression function)
    {
        var open = reader.Expect("(", $"'(' and the arguments of {function.Name}");
        var arguments = new List<Expression>();
        if (!reader.Current.Is(")"))
        {
            do
            {
                arguments.Add(Parse());
            }
            while (reader.TryTake(","));
        }

        if (reader.Current.Is("=") && reader.Previous.Kind == TokenKind.Name && function.Name != "if")
        {
            throw new Mistake(reader.Previous.Place, $"arguments go by position, with no names. Remove '{reader.Previous.Text} ='.");
        }

        var close = Close(open, "an operator, ',' or ')'");
        var place = function.Place.Through(close.Place);
        var isBranchNext = reader.Current.Kind is TokenKind.Name or TokenKind.Number || reader.Current.IsAny("(", "{", "-");
        return function.Name == "if" && arguments.Count == 1 && isBranchNext
            ? throw new Mistake(place, Remedies.Choice)
            : new CallExpression(place, function, arguments);
    }

    private Token Close(Token open, string expectation) => reader.AtEnd
        ? throw new Mistake(open.Place, "this bracket is never closed. Add its ')'.")
        : reader.Expect(")", expectation);

    private UnaryExpression Unary(Func<Expression> parseOperand)
    {
        var sign = reader.Take();
        var operand = Nested(parseOperand);
        return new UnaryExpression(sign.Place.Through(operand.Place), sign.Text, operand);
    }

    private Expression Chain(Func<Expression> parseOperand, params string[] operators)
    {
        List<Expression> operands = [parseOperand()];
        List<string> found = [];
        while (reader.Current.IsAny(operators))
        {
            if (operands.Count == Limits.Terms)
            {
                throw new Mistake(reader.Current.Place, $"this has more than the limit of {Limits.Terms:N0} terms in a row.");
            }

            found.Add(reader.Take().Text);
            operands.Add(parseOperand());
        }

        return found.Count == 0 ? operands[0] : new ChainExpression(operands[0].Place.Through(operands[^1].Place), operands, found);
    }

    private Expression Nested(Func<Expression> parse)
    {
        if (++depth > Limits.Nesting)
        {
            throw new Mistake(reader.Previous.Place, $"the nesting is deeper than the limit of {Limits.Nesting} levels. Give a part a name of its own.");
        }

        var expression = parse();
        depth--;
        return expression;
    }
}
