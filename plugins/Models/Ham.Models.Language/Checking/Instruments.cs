namespace Ham.Models.Language;

/// <summary>Makes the moments of a file's <c>moment</c> and <c>instrument</c> lines. An instrument gives one for each of its equations.</summary>
/// <param name="resolve">Brings a node of the file to the form of the equations.</param>
internal sealed class Instruments(Observations observed, MissingCells missing, Func<Node, Node> resolve)
{
    /// <exception cref="Mistake">An instrument names no equation, or moves with the error that it multiplies.</exception>
    public List<MomentEquation> Build(IEnumerable<MomentLine> lines) =>
        [.. lines.SelectMany(line => EquationsOf(line.Statement).Select(equation => (line, equation))).Select(Build)];

    private Observation?[] EquationsOf(MomentStatement statement)
    {
        if (statement.For is not { } chosen)
        {
            return statement.IsInstrument ? [.. observed.Each] : [null];
        }

        var named = observed.Each.FirstOrDefault(equation => equation.Name == chosen.Name)
            ?? observed.Each.FirstOrDefault(equation => equation.Source.Name == chosen.Name);
        return [named ?? throw new Mistake(chosen.Place, SystemMessages.NoSuchEquation(chosen.Name, observed.Each.Select(equation => equation.Name)))];
    }

    private MomentEquation Build((MomentLine Line, Observation? Equation) use, int index)
    {
        var (statement, equation) = (use.Line.Statement, use.Equation);
        var (value, kernel) = (resolve(use.Line.Value), use.Line.Kernel is null ? null : resolve(use.Line.Kernel));
        var graph = value.Graph;
        graph.Place = statement.Place;
        if (equation is { Source.Kind: VariableKind.Observed })
        {
            RequireUnmoved([value, kernel ?? value], equation, statement.Place);
        }

        var unweighted = equation is null ? value : equation.Error * value;
        var weighted = kernel is null ? unweighted : kernel * unweighted;
        var error = observed.Each.Count == 1 ? "the error" : $"the error of {equation?.Name}";
        var thinEvent = statement.Near is { } near ? $"{near.Text} = 0" : null;
        var description = (equation is null ? statement.Text : $"{error} times {statement.Text}") + (thinEvent is null ? "" : $", near {thinEvent}");
        var moment = new Moment($"g{index + 1}", description, IsThinSet: kernel is not null);
        return new(moment, Functions.If(missing.IsKnown(weighted), weighted, graph.Zero), thinEvent, kernel);
    }

    private void RequireUnmoved(Node[] instrument, Observation equation, Place place)
    {
        static bool Reads(IEnumerable<Node> nodes, Observation other) => Dependencies.InPeriod(nodes).Contains(other.Left.Graph.Read(other.Source));
        var moved = Walk.Reach([equation], cause => observed.Each.Where(other => Reads(other.Site.Parts, cause))).Keys;
        if (moved.FirstOrDefault(other => Reads(instrument, other)) is { } culprit)
        {
            throw new Mistake(place, SystemMessages.LookAheadInInstrument(culprit.Source.Name, equation.Name));
        }
    }
}
