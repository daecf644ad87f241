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

        Observed = [.. All<ObservedStatement>().SelectMany(line => line.Names).Select(name => new SeriesStatement(name, IsObserved: true))];
        DeclareObserved();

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
        if (Parameters.Where(parameter => !parameter.IsElement).ElementAtOrDefault(Limits.Parameters) is { } excess)
        {
            mistakes.Add(excess.Place, Messages.TooManyParameters);
        }

        RequireMarket();
        CheckInitials();
        IndexRules.CheckLeftSides(this, mistakes);
    }

    public List<Statement> Statements { get; }

    public ModelStatement? Header { get; }

    public BurnInStatement? BurnIn { get; }

    public IReadOnlyList<ParameterStatement> Parameters { get; }

    /// <summary>The statement that introduces each of the file's own names.</summary>
    public OrderedDictionary<string, NamedStatement> Names { get; } = [];

    /// <summary>The series that a system explains; none in a market's file.</summary>
    public IReadOnlyList<SeriesStatement> Observed { get; }

    public bool IsSystem => Observed.Count > 0;

    /// <summary>The lines that explain the data: a system's, or the one that says how the price comes about.</summary>
    public List<EquationStatement> Explained { get; } = [];

    /// <summary>The names of a market's data. In a system they are free.</summary>
    public string[] DataWords => IsSystem ? [] : Words.Data;

    /// <summary>The laws that tell a simulation how to draw the fundamental, the dividend or a series.</summary>
    public OrderedDictionary<string, EquationStatement> DataLaws { get; } = [];

    /// <summary>Laws whose name is declared on a line that did not parse, so that what they are for is not known.</summary>
    public List<EquationStatement> UnplacedLaws { get; } = [];

    public OrderedDictionary<string, InitialStatement> Initials { get; } = [];

    public OrderedDictionary<string, StartStatement> Starts { get; } = [];

    public OrderedDictionary<string, OutputStatement> Outputs { get; } = [];

    public OrderedDictionary<string, StatisticStatement> Statistics { get; } = [];

    public OrderedDictionary<string, DerivedStatement> Derived { get; } = [];

    /// <summary>Names on lines that have a mistake already.</summary>
    public HashSet<string> Excused { get; }

    public IEnumerable<T> All<T>() => Statements.OfType<T>();

    public IEnumerable<T> Named<T>() => Names.Values.OfType<T>();

    /// <summary>Whether a name's past is kept, not computed again from earlier data.</summary>
    public bool IsState(string name) => Names.GetValueOrDefault(name) is EquationStatement equation && (equation.IsLaw || Initials.ContainsKey(name));

    /// <summary>A name as the left side of a line has it.</summary>
    public string WithIndex(string name) => Names.GetValueOrDefault(name)?.Index is { } index ? $"{name}[{index.Name}]" : name;

    /// <summary>What to say of names that depend on each other within a period.</summary>
    public string Circular(IEnumerable<string> names) => names.Select(name => Names.GetValueOrDefault(name)?.Index).All(index => index is not null)
        ? IndexMessages.LoopAmongElements([.. names], Names[names.First()].Index!.Name)
        : Messages.Circular(names);

    public bool IsHidden(string name) => Names.GetValueOrDefault(name) is EquationStatement { IsLaw: true };

    public bool IsReserved(string name) => Words.Reserved.Contains(name) && !(IsSystem && Words.Data.Contains(name));

    private void DeclareObserved()
    {
        foreach (var series in Observed)
        {
            Declare(series);
        }

        if (Observed.Count > Limits.Observed)
        {
            mistakes.Add(Observed[Limits.Observed].Place, SystemMessages.TooManyObserved);
        }
    }

    private bool IsExplainedData(string name) =>
        IsSystem ? Names.GetValueOrDefault(name) is SeriesStatement { IsObserved: true } : MarketNames.Contains(name);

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
            case StatisticStatement statistic:
                Enter(Statistics, statistic, $"the statistic {statistic.Name}");
                break;
            case DerivedStatement derived:
                Enter(Derived, derived, $"the derived quantity {derived.Name}");
                break;
            case OutputStatement output:
                Enter(Outputs, output, $"the output {output.Name}");
                break;
            case EquationStatement equation when IsExplainedData(equation.Name):
                Explain(equation);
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
        if ((law.Name is "fundamental" or "dividend" && !IsSystem) || declared is SeriesStatement)
        {
            Enter(DataLaws, law, $"the law of {law.Name}");
        }
        else if (declared is EquationStatement { IsLaw: false })
        {
            Explain(law);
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

    private static bool Declares(BrokenStatement broken, string name) => broken.Names.SkipWhile(word => word is "series" or "observed").FirstOrDefault() == name;

    private void Declare(NamedStatement statement)
    {
        if (IsReserved(statement.Name))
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

    private void Explain(EquationStatement equation)
    {
        var place = Explained.FindIndex(other => !IsSystem || other.Name == equation.Name);
        if (place < 0)
        {
            Explained.Add(equation);
            return;
        }

        var (first, second) = Explained[place].Place.Line < equation.Place.Line ? (Explained[place], equation) : (equation, Explained[place]);
        Explained[place] = first;
        Refuse(second, IsSystem ? SystemMessages.SecondEquation(first.Name, first.Place.Line) : Messages.SecondMarket(first.Place.Line));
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
        if (Explained.Count == 0 && !IsSystem && !All<BrokenStatement>().Any())
        {
            var law = Named<EquationStatement>().LastOrDefault(equation => equation.IsLaw);
            mistakes.Add(law?.Place ?? Statements.LastOrDefault()?.Place ?? Place.Start, Messages.NoMarket(law?.Name));
        }
    }

    private void CheckInitials()
    {
        bool IsSimulated(string name) => DataLaws.ContainsKey(name) || (IsSystem ? IsExplainedData(name) : name == "p");
        foreach (var initial in Initials.Values.Where(initial => !IsState(initial.Name) && !IsSimulated(initial.Name)))
        {
            var kind = Names.GetValueOrDefault(initial.Name) switch
            {
                ParameterStatement => "parameter",
                ConstantStatement => "constant",
                FunctionStatement => "function",
                SeriesStatement => "data",
                _ => DataWords.Contains(initial.Name) ? "data" : null,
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
