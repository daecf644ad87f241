namespace Ham.Models.Language;

/// <summary>Parses one statement.</summary>
internal sealed class StatementParser
{
    private const string ParameterForm = "as in: parameter beta in [0, 10] typical 2";

    private readonly TokenReader reader;
    private readonly ExpressionParser expressions;

    private StatementParser(List<Token> tokens, bool fileHasIndex)
    {
        reader = new TokenReader(tokens) { FileHasIndex = fileHasIndex };
        expressions = new ExpressionParser(reader);
    }

    /// <summary>Every statement of a file. One that has a mistake is kept as broken, and the rest are read all the same.</summary>
    public static List<Statement> ParseAll(IReadOnlyList<string> lines, Mistakes mistakes)
    {
        var statements = StatementLines.Join(lines);
        var hasIndex = statements.Exists(tokens => tokens is [var word, { Kind: TokenKind.Name }, ..] && word.Is("index"));
        return statements.ConvertAll(tokens =>
            mistakes.Attempt(() => Parse(tokens, hasIndex, mistakes))
            ?? new BrokenStatement(tokens[0].Place, [.. tokens.Where(token => token.Kind == TokenKind.Name).Select(token => token.Text)]));
    }

    private static Statement Parse(List<Token> tokens, bool fileHasIndex, Mistakes mistakes)
    {
        if (Remedies.OfDynareLine(tokens) is { } habit)
        {
            throw habit;
        }

        // A habit that ends every line must not hide the lines' other mistakes.
        if (tokens is [_, .., var last, var end] && last.Is(";"))
        {
            mistakes.Add(last.Place, Remedies.Semicolon);
            return new StatementParser([.. tokens[..^2], end], fileHasIndex).ParseWhole();
        }

        return new StatementParser(tokens, fileHasIndex).ParseWhole();
    }

    private Statement ParseWhole()
    {
        Statement statement = TakeStatementWord() switch
        {
            "model" => Model(),
            "version" => Version(),
            "parameter" => Parameter(),
            "constant" => reader.Peek(1).Is("[") ? IndexParser.List(reader) : Constant(),
            "index" => IndexParser.Declaration(reader, expressions),
            "series" => new SeriesStatement(reader.ExpectName("the name of a column of the data, as in: series rate")),
            "observed" => Observed(),
            "correlation" => Correlation(),
            "initial" => Initial(),
            "burn-in" => new BurnInStatement(reader.Previous.Place, expressions.Count("a number of rows, as in: burn-in 12")),
            "start" => Start(),
            "statistic" => Statistic(),
            "derived" => Derived(),
            "prior" => Prior(),
            "instrument" => Instrument(),
            "moment" => Moment(isInstrument: false),
            "output" => Output(),
            _ => Equation(),
        };
        return reader.AtEnd ? statement : throw reader.Unexpected(statement switch
        {
            ParameterStatement => $"'typical', 'by group', 'symbol', a \"description\" or the end of the line, {ParameterForm}",
            MomentStatement when reader.Current.Is(",") => "the end of the line. Each instrument or moment has a line of its own",
            ObservedStatement => "',' and another name, or the end of the line",
            ValueStatement or MomentStatement or CorrelationStatement or DerivedStatement => "an operator or the end of the line",
            SeriesStatement or OutputStatement or ConstantStatement => "the end of the line. Each name has a line of its own",
            _ => "the end of the line",
        });
    }

    /// <summary>A statement's word is an ordinary name where the line defines it, as in <c>start = 3</c>.</summary>
    private string? TakeStatementWord()
    {
        if (reader.Current.Is("burn") && reader.Peek(1).Is("-") && reader.Peek(2).Is("in"))
        {
            _ = (reader.Take(), reader.Take(), reader.Take());
            return "burn-in";
        }

        var isDefined = reader.Peek(1).IsAny("=", "~", "[") || (reader.Peek(1).Is("(") && IsFunctionHead());
        return reader.Current.IsAny(Words.Statements) && !isDefined ? reader.Take().Text : null;
    }

    private bool IsFunctionHead()
    {
        var ahead = 2;
        while (reader.Peek(ahead).Kind == TokenKind.Name || reader.Peek(ahead).Is(","))
        {
            ahead++;
        }

        return reader.Peek(ahead).Is(")") && reader.Peek(ahead + 1).Is("=");
    }

    private ModelStatement Model()
    {
        bool IsInName() => reader.Current.Kind is TokenKind.Name or TokenKind.Number || reader.Current.Is("-");
        if (!IsInName())
        {
            throw reader.Unexpected("the model's name, as in: model my-model \"What it is\"");
        }

        var (position, first) = (reader.Position, reader.Take());
        while (IsInName() && reader.Previous.Place.Touches(reader.Current.Place))
        {
            reader.Take();
        }

        return IsInName()
            ? throw new Mistake(reader.Current.Place, "a model's name is one word, which may hold hyphens. Put a description in double quotes.")
            : new ModelStatement(first.Place.Through(reader.Previous.Place), reader.TextSince(position), reader.TryTakeText() ?? "");
    }

    private VersionStatement Version()
    {
        var version = reader.ExpectNumber($"the language's version, {Limits.Version}");
        return version.Value == Limits.Version
            ? new VersionStatement(version.Place, Limits.Version)
            : throw new Mistake(version.Place, $"this Ham reads version {Limits.Version} of the language. For a newer file, update Ham.");
    }

    private ParameterStatement Parameter()
    {
        var name = reader.ExpectName($"the parameter's name, {ParameterForm}");
        var index = IndexParser.OnLeft(reader);
        if (!reader.TryTake("in"))
        {
            var unbounded = WithDetails(new Parameter(name.Name));
            return reader.AtEnd ? new ParameterStatement(name, unbounded) { Index = index }
                : throw (reader.Current.IsAny("-", ".") ? reader.Unexpected("'in'") : new Mistake(
                    reader.Current.Place,
                    $"each parameter has a line of its own, with any bounds first: parameter {name.Name} in [LOW, HIGH]. "
                    + $"For a fixed number, write: constant {name.Name} = 1"));
        }

        var open = reader.Expect("[", $"'[' and the bounds, {ParameterForm}");
        var lower = Bound("the lower bound, a number or -inf");
        reader.Expect(",", $"',' between the bounds, which are plain numbers, {ParameterForm}");
        var upper = Bound("the upper bound, a number or inf");
        var close = reader.Expect("]", $"']' after the bounds, which are plain numbers, {ParameterForm}");
        var parameter = new Parameter(name.Name, lower, upper);
        if (!parameter.HasValidBounds)
        {
            throw new Mistake(open.Place.Through(close.Place), "the lower bound comes first, and must be below the upper. For a fixed number, use 'constant'.");
        }

        var centred = parameter.IsBounded ? parameter with { Typical = (lower / 2) + (upper / 2) } : parameter;
        return new ParameterStatement(name, WithDetails(centred)) { Index = index };
    }

    private double Bound(string expectation)
    {
        var sign = reader.Current.IsAny("-", "+") && reader.Take().Is("-") ? -1 : 1;
        return sign * (reader.TryTake("inf") || reader.TryTake("Inf") ? double.PositiveInfinity : reader.ExpectNumber(expectation).Value);
    }

    private Parameter WithDetails(Parameter parameter)
    {
        while (true)
        {
            if (reader.TryTake("typical"))
            {
                var typical = reader.ExpectSignedNumber($"a number after 'typical', {ParameterForm}");
                parameter = typical.Value >= parameter.Lower && typical.Value <= parameter.Upper
                    ? parameter with { Typical = typical.Value }
                    : throw new Mistake(typical.Place, $"the typical value must lie within the bounds, {parameter.Lower} to {parameter.Upper}.");
            }
            else if (reader.TryTake("by"))
            {
                reader.Expect("group", "'group', as in: parameter level in [-5, 5] by group. The column is named with --group");
                parameter = parameter with { ByGroup = true };
            }
            else if (reader.TryTake("symbol"))
            {
                parameter = parameter with { Symbol = Symbol() };
            }
            else if (parameter.Description.Length == 0 && reader.TryTakeText() is { } description)
            {
                parameter = parameter with { Description = description };
            }
            else
            {
                return parameter;
            }
        }
    }

    private string Symbol()
    {
        var place = reader.Current.Place;
        var symbol = reader.TryTakeText() ?? throw reader.Unexpected("the symbol in double quotes, as in: symbol \"\\phi_1\"");
        try
        {
            MathSymbol.Normalise(symbol);
            return symbol;
        }
        catch (FormatException fault)
        {
            const string Remedy = @"Use letters, digits, Greek names, scripts and accents, with no dollar signs, as in \hat\sigma_{f}^2.";
            throw new Mistake(place, $"a symbol may hold only mathematics, and {fault.Message}. {Remedy}");
        }
    }

    private ConstantStatement Constant()
    {
        const string Form = "as in: constant R = 1.01";
        var name = reader.ExpectName($"the constant's name, {Form}");
        reader.Expect("=", $"'=' and a number, {Form}");
        var isNumber = reader.Current.Kind == TokenKind.Number || reader.Current.IsAny("-", "+");
        var value = isNumber ? reader.ExpectSignedNumber($"a number, {Form}") : null;
        return value is null || reader.Current.IsAny("+", "-", "*", "/", "^")
            ? throw new Mistake(reader.Current.Place, $"a constant is one plain number. To compute {name.Name}, drop the word 'constant'.")
            : new ConstantStatement(name, value.Value, reader.TryTakeText() ?? "");
    }

    private ObservedStatement Observed()
    {
        var (place, names) = (reader.Previous.Place, new List<NameExpression>());
        do
        {
            names.Add(reader.ExpectName("the name of a column of the data, as in: observed gap, inflation"));
        }
        while (reader.TryTake(","));
        return new ObservedStatement(place, names);
    }

    private CorrelationStatement Correlation()
    {
        const string Form = "as in: correlation gap, inflation = rho";
        var first = reader.ExpectName($"the left side of a law, {Form}");
        reader.Expect(",", $"',' and a second name, {Form}");
        var second = reader.ExpectName($"the left side of a second law, {Form}");
        reader.Expect("=", $"'=', {Form}. Each pair has a line of its own");
        return new CorrelationStatement(first, second, expressions.Parse());
    }

    private MomentStatement Instrument()
    {
        var instrument = Moment(isInstrument: true);
        return reader.TryTake("for") ? instrument with { For = reader.ExpectName("an equation's left side, as in: instrument x[t-1] for y") } : instrument;
    }

    private OutputStatement Output()
    {
        var name = reader.ExpectName("the name of a definition, as in: output sentiment");
        var index = IndexParser.OnLeft(reader);
        return new OutputStatement(name, reader.TryTakeText()) { Index = index };
    }

    private InitialStatement Initial()
    {
        var name = reader.ExpectName("a name, as in: initial n = 0.5");
        var index = IndexParser.OnLeft(reader);
        var (value, isLaw) = RightSide($"'=' or '~', as in: initial {name.Name} = 0");
        return new InitialStatement(name, value, isLaw) { Index = index };
    }

    private StartStatement Start()
    {
        var name = reader.ExpectName("a parameter, as in: start sigma = sd(r)");
        var index = IndexParser.OnLeft(reader);
        reader.Expect("=", $"'=', as in: start {name.Name} = sd(r)");
        return new StartStatement(name, expressions.Parse()) { Index = index };
    }

    private StatisticStatement Statistic()
    {
        const string Form = "as in: statistic mispricing = mean(abs(p - fundamental))";
        var name = reader.ExpectName($"the statistic's name, {Form}");
        reader.Expect("=", $"'=', {Form}");
        var value = expressions.Parse();
        return value is CallExpression { Function.Name: "mean", Arguments: [var series] }
            ? new StatisticStatement(name, series)
            : throw new Mistake(value.Place, $"a statistic is one mean over the rows, {Form}");
    }

    private DerivedStatement Derived()
    {
        const string Form = "as in: derived half_life = log(0.5) / log(phi)";
        var name = reader.ExpectName($"the quantity's name, {Form}");
        reader.Expect("=", $"'=', {Form}");
        return new DerivedStatement(name, expressions.Parse(), reader.TryTake("symbol") ? Symbol() : null);
    }

    private PriorStatement Prior()
    {
        var subject = expressions.Parse();
        reader.Expect("~", "'~' and a law, as in: prior phi ~ beta(2, 2)");
        return new PriorStatement(subject, Law());
    }

    private MomentStatement Moment(bool isInstrument)
    {
        var (value, text) = ExpressionAndText();
        if (reader.Current.Is("="))
        {
            throw new Mistake(reader.Current.Place, "a moment is one expression whose mean is zero. Write a - b in place of a = b.");
        }

        if (!reader.TryTake("near"))
        {
            return new MomentStatement(value, isInstrument, text, null);
        }

        var (distance, distanceText) = ExpressionAndText();
        reader.Expect("bandwidth", $"'bandwidth', as in: near {distanceText} bandwidth 0.1");
        return new MomentStatement(value, isInstrument, text, new ThinSet(distance, distanceText, expressions.Parse()));
    }

    private NamedStatement Equation()
    {
        if (reader.Current.Kind != TokenKind.Name)
        {
            throw Remedies.OfLineStart(reader);
        }

        var name = reader.ExpectName("a name");
        if (reader.Current.Is("(") && reader.Peek(1).Kind == TokenKind.Name && !reader.Peek(1).Is("t"))
        {
            return Function(name);
        }

        if (reader.Current.Is("[") && reader.Peek(1).Is("t") && reader.Peek(2).Is("]"))
        {
            _ = (reader.Take(), reader.Take(), reader.Take());
        }

        var index = IndexParser.OnLeft(reader);
        if (!reader.Current.IsAny("=", "~"))
        {
            throw Remedies.OfLeftSide(reader, name);
        }

        var (value, isLaw) = RightSide("'=' or '~'");
        return new EquationStatement(name, value, isLaw) { Index = index };
    }

    private FunctionStatement Function(NameExpression name)
    {
        var form = $"as in: {name.Name}(a, b) = a * b";
        var arguments = new List<NameExpression>();
        reader.Take();
        do
        {
            arguments.Add(reader.ExpectName($"the name of an argument, {form}"));
        }
        while (reader.TryTake(","));

        reader.Expect(")", $"',' or ')', {form}. The left side of an equation is one name");
        reader.Expect("=", $"'=', {form}. The left side of '~' is one name");
        return new FunctionStatement(name, arguments, expressions.Parse());
    }

    private (Expression Value, bool IsLaw) RightSide(string expectation)
    {
        if (reader.TryTake("~"))
        {
            return (Law(), true);
        }

        reader.Expect("=", expectation);
        return (expressions.Parse(), false);
    }

    private CallExpression Law()
    {
        const string Remedy = "'~' takes one law and nothing else. Put the rest inside it, as in: r ~ normal(a * x, sigma)";
        if (reader.Current.Kind != TokenKind.Name || !reader.Peek(1).Is("("))
        {
            throw new Mistake(reader.Current.Place, Remedy);
        }

        var law = expressions.Call(reader.ExpectName("a law"));
        return reader.Current.IsAny("+", "-", "*", "/", "^") ? throw new Mistake(reader.Current.Place, Remedy) : law;
    }

    private (Expression Value, string Text) ExpressionAndText()
    {
        var position = reader.Position;
        return (expressions.Parse(), reader.TextSince(position));
    }
}
