namespace Ham.Models.Language;

/// <summary>A file's statements, sorted by what they declare. None of it depends on the values of the constants.</summary>
internal sealed class Declarations
{
    private static readonly string[] MarketNames = ["r", "p", "price"];

    private readonly Mistakes mistakes;

    public Declarations(List<Statement> statements, IReadOnlyList<string> reservedOptions, Mistakes mistakes)
    {
        (Statements, this.mistakes) = (statements, mistakes);
        Excused = [.. All<BrokenStatement>().SelectMany(statement => statement.Names)];
        Header = AtMostOne<ModelStatement>("the model's name");
        BurnIn = AtMostOne<BurnInStatement>("the burn-in");
        AtMostOne<VersionStatement>("the version");

        // Laws come last, since what a law means depends on whether its name is declared elsewhere.
        foreach (var statement in All<NamedStatement>().OrderBy(statement => statement is EquationStatement { IsLaw: true }))
        {
            Sort(statement);
        }

        foreach (var constant in Named<ConstantStatement>().Where(constant => reservedOptions.Contains(constant.Name, StringComparer.OrdinalIgnoreCase)))
        {
            mistakes.Add(constant.Place, Messages.ReservedOption(constant.Name));
        }

        Parameters = [.. Named<ParameterStatement>()];
        if (Parameters.Count > Limits.Parameters)
        {
            mistakes.Add(Parameters[Limits.Parameters].Place, Messages.TooManyParameters);
        }

        RequireMarket();
        CheckInitials();
    }

    public List<Statement> Statements { get; }

    public ModelStatement? Header { get; }

    public BurnInStatement? BurnIn { get; }

    public IReadOnlyList<ParameterStatement> Parameters { get; }

    /// <summary>The statement that introduces each of the file's own names.</summary>
    public OrderedDictionary<string, NamedStatement> Names { get; } = [];

    /// <summary>The line that says how the price comes about; null only in a file with mistakes.</summary>
    public EquationStatement? Market { get; private set; }

    /// <summary>The laws that tell a simulation how to draw the fundamental, the dividend or a series.</summary>
    public OrderedDictionary<string, EquationStatement> DataLaws { get; } = [];

    /// <summary>Laws whose name is declared on a line that did not parse, so that what they are for is not known.</summary>
    public List<EquationStatement> UnplacedLaws { get; } = [];

    public OrderedDictionary<string, InitialStatement> Initials { get; } = [];

    public OrderedDictionary<string, StartStatement> Starts { get; } = [];

    public OrderedDictionary<string, OutputStatement> Outputs { get; } = [];

    /// <summary>Names on lines that have a mistake already.</summary>
    public HashSet<string> Excused { get; }

    public IEnumerable<T> All<T>() => Statements.OfType<T>();

    public IEnumerable<T> Named<T>() => Names.Values.OfType<T>();

    /// <summary>Whether a name's past is kept, not computed again from earlier data.</summary>
    public bool IsState(string name) => Names.GetValueOrDefault(name) is EquationStatement equation && (equation.IsLaw || Initials.ContainsKey(name));

    private void Sort(NamedStatement statement)
    {
        switch (statement)
        {
            case InitialStatement initial:
                Enter(Initials, initial, $"the initial value of {initial.Name}");
                break;
            case StartStatement start:
                Enter(Starts, start, $"the start of {start.Name}");
                break;
            case OutputStatement output:
                Enter(Outputs, output, $"the output {output.Name}");
                break;
            case EquationStatement equation when MarketNames.Contains(equation.Name):
                SetMarket(equation);
                break;
            case EquationStatement { IsLaw: true } law:
                SortLaw(law);
                break;
            default:
                Declare(statement);
                break;
        }
    }

    private void SortLaw(EquationStatement law)
    {
        var declared = Names.GetValueOrDefault(law.Name);
        if (law.Name is "fundamental" or "dividend" || declared is SeriesStatement)
        {
            Enter(DataLaws, law, $"the law of {law.Name}");
        }
        else if (declared is EquationStatement { IsLaw: false })
        {
            SetMarket(law);
        }
        else if (declared is ParameterStatement)
        {
            mistakes.Add(law.Place, Messages.LawForParameter(law.Name));
        }
        else if (declared is null && All<BrokenStatement>().Any(broken => Declares(broken, law.Name)))
        {
            UnplacedLaws.Add(law);
            Excused.UnionWith(Mentions.Of(law).Select(mention => mention.Name).Where(Names.ContainsKey));
        }
        else
        {
            Declare(law);
        }
    }

    private static bool Declares(BrokenStatement broken, string name) => broken.Names.SkipWhile(word => word == "series").FirstOrDefault() == name;

    private void Declare(NamedStatement statement)
    {
        if (Words.Reserved.Contains(statement.Name))
        {
            Refuse(statement, Messages.Reserved(statement.Name));
        }
        else if (statement is EquationStatement { IsLaw: false } && Names.GetValueOrDefault(statement.Name) is EquationStatement first)
        {
            Refuse(statement, Messages.DefinedTwice(statement.Name, first.Place.Line));
        }
        else
        {
            Enter(Names, statement, $"'{statement.Name}'");
        }
    }

    private void SetMarket(EquationStatement equation)
    {
        if (Market is null)
        {
            Market = equation;
            return;
        }

        var (first, second) = Market.Place.Line < equation.Place.Line ? (Market, equation) : (equation, Market);
        Market = first;
        Refuse(second, Messages.SecondMarket(first.Place.Line));
    }

    private void Enter<T>(OrderedDictionary<string, T> table, T statement, string what)
        where T : NamedStatement
    {
        if (!table.TryAdd(statement.Name, statement))
        {
            Refuse(statement, Messages.Repeated(what, table[statement.Name].Place.Line));
        }
    }

    private void Refuse(NamedStatement statement, string message)
    {
        mistakes.Add(statement.Place, message);
        Excused.UnionWith(statement is ValueStatement refused ? Mentions.In(refused.Value).Select(mention => mention.Name) : []);
    }

    private T? AtMostOne<T>(string what)
        where T : Statement
    {
        var first = All<T>().FirstOrDefault();
        foreach (var other in All<T>().Skip(1))
        {
            mistakes.Add(other.Place, Messages.Repeated(what, first!.Place.Line));
        }

        return first;
    }

    private void RequireMarket()
    {
        // A line that did not parse may well be the market's.
        if (Market is null && !All<BrokenStatement>().Any())
        {
            var law = Named<EquationStatement>().LastOrDefault(equation => equation.IsLaw);
            mistakes.Add(law?.Place ?? Statements.LastOrDefault()?.Place ?? Place.Start, Messages.NoMarket(law?.Name));
        }
    }

    private void CheckInitials()
    {
        foreach (var initial in Initials.Values.Where(initial => !IsState(initial.Name) && initial.Name != "p" && !DataLaws.ContainsKey(initial.Name)))
        {
            var kind = Names.GetValueOrDefault(initial.Name) switch
            {
                ParameterStatement => "parameter",
                ConstantStatement => "constant",
                FunctionStatement => "function",
                SeriesStatement => "data",
                _ => Words.Data.Contains(initial.Name) ? "data" : null,
            };
            if (kind is not null)
            {
                mistakes.Add(initial.Place, Messages.InitialOfWrongName(initial.Name, kind));
            }
            else if (!Excused.Contains(initial.Name))
            {
                mistakes.Add(initial.Place, () => Messages.Unknown(initial.Name, Names.Keys));
            }
        }
    }
}
