namespace Ham.Models.Language;

/// <summary>
/// Writes out the lines that stand for one line an element: an indexed parameter, its start and its prior. Each element is
/// then a parameter like any other, named as in <c>g[2]</c>, and the indexed name is a list of them.
/// </summary>
internal sealed class IndexedLines(List<Statement> statements, Func<ConstantStatement, double> constantValue, Mistakes mistakes)
{
    private readonly Dictionary<string, int> lengths = [];
    private int parameters;

    public List<Statement> Expand()
    {
        var sized = statements.ConvertAll(statement => statement is IndexStatement index ? index with { Length = LengthOf(index) } : statement);
        return [.. sized.SelectMany(Expand)];
    }

    private static NameExpression ElementOf(NameExpression name, int k) => name with { Name = $"{name.Name}[{k}]" };

    private static IEnumerable<NameExpression> IndicesIn(Expression expression) => expression.Parts.SelectMany(IndicesIn)
        .Concat(expression is ElementExpression { Position: NameExpression index } ? [index] : []);

    private static Expression At(Expression expression, string index, int k) => expression switch
    {
        NameExpression name when name.Name == index => new NumberExpression(name.Place, k),

        // Inside a sum over the index, the index is the sum's own.
        CallExpression { Arguments: [NameExpression first, _], Function.Name: "sum" or "mean" or "sd" or "var" or "logsumexp" }
            when first.Name == index => expression,
        _ => expression.WithParts(part => At(part, index, k)),
    };

    private int LengthOf(IndexStatement index)
    {
        var constant = statements.OfType<ConstantStatement>().FirstOrDefault(known => known.Name == (index.End as NameExpression)?.Name);
        var end = constant is null ? (index.End as NumberExpression)?.Value ?? double.NaN : constantValue(constant);
        var isSound = double.IsInteger(end) && end is >= 1 and <= Limits.Elements;
        if (!isSound)
        {
            const string What = "the number of elements";
            mistakes.Add(index.End.Place, end > Limits.Elements ? Messages.CountOverLimit(What, Limits.Elements) : Messages.NotACount(What, 1));
        }

        return lengths[index.Name] = isSound ? (int)end : 1;
    }

    private IEnumerable<Statement> Expand(Statement statement) => statement switch
    {
        ParameterStatement { Index: { } index } line => Parameters(line, index),
        StartStatement { Index: { } index } line =>
            Each(index).Select(k => new StartStatement(ElementOf(line.Subject, k), At(line.Value, index.Name, k))),
        PriorStatement line when IndicesIn(line.Subject).FirstOrDefault(name => lengths.ContainsKey(name.Name)) is { } index =>
            Each(index).Select(k => new PriorStatement(At(line.Subject, index.Name, k), (CallExpression)At(line.Law, index.Name, k))),
        _ => [statement],
    };

    private IEnumerable<int> Each(NameExpression index) =>
        Enumerable.Range(1, lengths.GetValueOrDefault(index.Name, 1) is <= Limits.IndexedParameters and var length ? length : 1);

    private List<Statement> Parameters(ParameterStatement line, NameExpression index)
    {
        var length = lengths.GetValueOrDefault(index.Name, 1);
        parameters += length;
        if (parameters > Limits.IndexedParameters)
        {
            mistakes.Add(line.Place, IndexMessages.TooManyParameters);
            return [new BrokenStatement(line.Place, [line.Name])];
        }

        ParameterStatement Element(int k)
        {
            var name = ElementOf(line.Subject, k);
            var symbol = line.Parameter.Symbol is { } own && !own.Contains('_') ? $"{own}_{{{k}}}" : null;
            return new(name, line.Parameter with { Name = name.Name, Symbol = symbol }) { IsElement = true };
        }

        var elements = Each(index).Select(Element).ToList();
        var list = new ListExpression(line.Place, [.. elements.Select(element => element.Subject)]);
        return [.. elements, new EquationStatement(line.Subject, list, IsLaw: false) { Index = index }];
    }
}
