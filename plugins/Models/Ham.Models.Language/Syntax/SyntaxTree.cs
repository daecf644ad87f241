namespace Ham.Models.Language;

internal abstract record Expression(Place Place)
{
    public IEnumerable<Expression> Parts => this switch
    {
        LagExpression lag => [lag.Operand, lag.Periods],
        ElementExpression element => [element.Position],
        CallExpression call => call.Arguments,
        UnaryExpression unary => [unary.Operand],
        ChainExpression chain => chain.Operands,
        ListExpression list => list.Items,
        _ => [],
    };

    /// <summary>A copy with each of <see cref="Parts"/> changed.</summary>
    public Expression WithParts(Func<Expression, Expression> change) => this switch
    {
        LagExpression lag => lag with { Operand = change(lag.Operand), Periods = change(lag.Periods) },
        ElementExpression element => element with { Position = change(element.Position) },
        CallExpression call => call with { Arguments = [.. call.Arguments.Select(change)] },
        UnaryExpression unary => unary with { Operand = change(unary.Operand) },
        ChainExpression chain => chain with { Operands = [.. chain.Operands.Select(change)] },
        ListExpression list => list with { Items = [.. list.Items.Select(change)] },
        _ => this,
    };
}

/// <summary><c>Array[Position]</c>, or <c>Array[Position, t - Periods]</c>, whose position is not lagged.</summary>
internal sealed record ElementExpression(Place Place, NameExpression Array, Expression Position, Expression? Periods) : Expression(Place);

/// <summary>A value for each element of its line's index.</summary>
internal sealed record ListExpression(Place Place, IReadOnlyList<Expression> Items) : Expression(Place);

internal sealed record NumberExpression(Place Place, double Value) : Expression(Place);

internal sealed record NameExpression(Place Place, string Name) : Expression(Place);

/// <summary><c>Operand[t - Periods]</c>.</summary>
internal sealed record LagExpression(Place Place, Expression Operand, Expression Periods) : Expression(Place);

internal sealed record CallExpression(Place Place, NameExpression Function, IReadOnlyList<Expression> Arguments) : Expression(Place);

internal sealed record UnaryExpression(Place Place, string Operator, Expression Operand) : Expression(Place);

/// <summary>Operands joined from the left by operators of one rank. It is flat, so that a long sum is not a deep tree.</summary>
internal sealed record ChainExpression(Place Place, IReadOnlyList<Expression> Operands, IReadOnlyList<string> Operators) : Expression(Place);

internal abstract record Statement(Place Place);

internal sealed record ModelStatement(Place Place, string Name, string Description) : Statement(Place);

internal sealed record VersionStatement(Place Place, int Version) : Statement(Place);

internal sealed record BurnInStatement(Place Place, Expression Rows) : Statement(Place);

/// <summary>A statement about one name, which is also its place.</summary>
internal abstract record NamedStatement(NameExpression Subject) : Statement(Subject.Place)
{
    public string Name => Subject.Name;

    /// <summary>The index on its left side, if it has one.</summary>
    public NameExpression? Index { get; init; }
}

internal sealed record ParameterStatement(NameExpression Subject, Parameter Parameter) : NamedStatement(Subject)
{
    /// <summary>Whether it is one of the elements of an indexed parameter.</summary>
    public bool IsElement { get; init; }
}

/// <summary><c>index Subject = 1..End</c>. Its length is known once the constants are.</summary>
internal sealed record IndexStatement(NameExpression Subject, Expression End) : NamedStatement(Subject)
{
    public int Length { get; init; }
}

internal sealed record ConstantStatement(NameExpression Subject, double Value, string Description) : NamedStatement(Subject);

/// <summary>A column of the data: one that a system explains, or one that is given from outside.</summary>
internal sealed record SeriesStatement(NameExpression Subject, bool IsObserved = false) : NamedStatement(Subject);

internal sealed record ObservedStatement(Place Place, IReadOnlyList<NameExpression> Names) : Statement(Place);

internal sealed record CorrelationStatement(NameExpression First, NameExpression Second, Expression Value) : Statement(First.Place);

/// <summary>A statement that gives its name a value: an expression, or with <paramref name="IsLaw"/> a draw from the law that it calls.</summary>
internal abstract record ValueStatement(NameExpression Subject, Expression Value, bool IsLaw) : NamedStatement(Subject);

internal sealed record EquationStatement(NameExpression Subject, Expression Value, bool IsLaw) : ValueStatement(Subject, Value, IsLaw);

internal sealed record InitialStatement(NameExpression Subject, Expression Value, bool IsLaw) : ValueStatement(Subject, Value, IsLaw);

internal sealed record StartStatement(NameExpression Subject, Expression Value) : ValueStatement(Subject, Value, IsLaw: false);

internal sealed record FunctionStatement(NameExpression Subject, IReadOnlyList<NameExpression> Arguments, Expression Value)
    : ValueStatement(Subject, Value, IsLaw: false);

internal sealed record OutputStatement(NameExpression Subject, string? Label) : NamedStatement(Subject);

/// <summary>The mean of <paramref name="Series"/>, for simulated moments to match.</summary>
internal sealed record StatisticStatement(NameExpression Subject, Expression Series) : NamedStatement(Subject);

/// <summary>One number that follows from the parameters and the data, for the tables of estimates.</summary>
internal sealed record DerivedStatement(NameExpression Subject, Expression Value, string? Symbol) : NamedStatement(Subject);

internal sealed record PriorStatement(Expression Subject, CallExpression Law) : Statement(Subject.Place);

/// <summary>A moment, or with <paramref name="IsInstrument"/> the error times it. <paramref name="Text"/> is as the file has it.</summary>
internal sealed record MomentStatement(Expression Value, bool IsInstrument, string Text, ThinSet? Near) : Statement(Value.Place)
{
    /// <summary>The one equation that an instrument is for; null for all.</summary>
    public NameExpression? For { get; init; }
}

internal sealed record ThinSet(Expression Distance, string Text, Expression Bandwidth);

/// <summary>A statement that did not parse. The names in it are spared further complaints.</summary>
internal sealed record BrokenStatement(Place Place, IReadOnlyList<string> Names) : Statement(Place);
