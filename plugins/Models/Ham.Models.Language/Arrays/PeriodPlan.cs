namespace Ham.Models.Language;

/// <summary>A variable whose past a model keeps.</summary>
/// <param name="Lags">Its cell in this period, and then at each lag.</param>
internal sealed record Carried(Variable Variable, Node Next, Node Initial, Cell[] Lags);

/// <summary>What a period computes.</summary>
/// <param name="Outputs">Single numbers, in every period.</param>
/// <param name="Carry">Gives a carried variable's value in this period and before the first; null for one that is an input.</param>
internal sealed record PeriodWork(IReadOnlyList<Node> Outputs, Func<Variable, (Node Next, Node Initial)?> Carry)
{
    /// <summary>Further outputs, which are computed only when they are asked for.</summary>
    public IReadOnlyList<Node> Shown { get; init; } = [];

    /// <summary>Single numbers before the first period, which may share draws with the carried variables' initial values.</summary>
    public IReadOnlyList<Node> AtStart { get; init; } = [];
}

/// <summary>
/// One period of a model with long arrays, and what comes before the first. Fits, simulations and filters all run it, and
/// differ in what is carried and in how they fill its inputs. Once built, any number of threads may use it.
/// </summary>
internal sealed class PeriodPlan
{
    /// <summary>Builds the plan. The caller holds the graph's lock.</summary>
    public PeriodPlan(PeriodWork work, int width)
    {
        var outputs = Outputs = [.. work.Outputs, .. work.Shown];
        var rules = new OrderedDictionary<Variable, (Node Next, Node Initial)?>();
        IEnumerable<Node> InPeriod(Node node)
        {
            if (node.Op == Op.Variable && !rules.ContainsKey(node.Variable!))
            {
                rules[node.Variable!] = work.Carry(node.Variable!);
            }

            return node.Op == Op.Variable && rules[node.Variable!] is var (next, _) ? [next] : IsNumber(node) ? [] : node.Inputs;
        }

        var nodes = Walk.Reach(outputs, InPeriod).Keys.ToList();
        var reads = nodes.Where(node => node.Op == Op.Variable).ToLookup(node => node.Variable!);
        Carried = [.. rules.Where(rule => rule.Value is not null).Select(rule => Carry(rule.Key, rule.Value!.Value, reads[rule.Key]))];
        Inputs = Give(reads.Where(read => rules[read.Key] is null).SelectMany(read => read));

        var atStart = Dependencies.InPeriod(Carried.Select(carried => carried.Initial).Concat(work.AtStart));
        StartInputs = Give(atStart.Where(node => node.Op == Op.Variable));
        Numbers = Give(nodes.Concat(atStart).Where(IsNumber).Distinct());

        // What no period changes is computed once, and is given to the period.
        var used = nodes.Where(node => node.IsSeries).SelectMany(node => node.Inputs).Concat(outputs);
        var constants = used.Where(node => !node.IsSeries && node.Inputs.Length > 0 && !IsNumber(node)).Distinct();
        Constants = [.. constants.Select(node => new Write(Cells.New(node.Axis), node))];
        Prepare = new ArrayProgram(Cells, Constants, width);

        Write[] firstNumbers = WritesOf(work.AtStart), everyPeriod = WritesOf(work.Outputs), shown = WritesOf(work.Shown);
        StartOutputCells = Array.ConvertAll(firstNumbers, write => write.Target);
        OutputCells = [.. everyPeriod.Concat(shown).Select(write => write.Target)];
        StateCells = [.. Carried.SelectMany(carried => carried.Lags.Skip(1))];
        Start = new ArrayProgram(Cells, [.. firstNumbers, .. Carried.Select(carried => new Write(carried.Lags[0], carried.Initial))], width);
        Write[] states = [.. Carried.Select(carried => new Write(carried.Lags[0], carried.Next))];
        Step = WithConstants(() => new ArrayProgram(Cells, [.. everyPeriod, .. states], width));
        Show = WithConstants(() => new ArrayProgram(Cells, shown, width));
    }

    public Cells Cells { get; } = new();

    public IReadOnlyList<Node> Outputs { get; }

    public Cell[] OutputCells { get; }

    public Cell[] StartOutputCells { get; }

    public Carried[] Carried { get; }

    /// <summary>What passes from one period to the next.</summary>
    public Cell[] StateCells { get; }

    /// <summary>The data and the shocks that a period reads.</summary>
    public (Node Read, Cell Cell)[] Inputs { get; }

    /// <summary>Those that the initial values read.</summary>
    public (Node Read, Cell Cell)[] StartInputs { get; }

    /// <summary>The parameters, the aggregates and T.</summary>
    public (Node Read, Cell Cell)[] Numbers { get; }

    public Write[] Constants { get; }

    /// <summary>Computes <see cref="Constants"/>.</summary>
    public ArrayProgram Prepare { get; }

    /// <summary>Writes each carried variable's initial value, as this period's.</summary>
    public ArrayProgram Start { get; }

    public ArrayProgram Step { get; }

    /// <summary>Computes the outputs that <see cref="Step"/> leaves out, before <see cref="Age"/>.</summary>
    public ArrayProgram Show { get; }

    public long StateCount => StateCells.Sum(cell => (long)cell.Length);

    /// <summary>What is carried along the data: the states alone.</summary>
    public static (Node Next, Node Initial)? States(Variable variable) => variable.Kind == VariableKind.State ? (variable.Now!, variable.Initial!) : null;

    /// <summary>Builds something to which <see cref="Constants"/> are given.</summary>
    public T WithConstants<T>(Func<T> build)
    {
        Array.ForEach(Constants, constant => Cells.Given[constant.Value] = constant.Target);
        var built = build();
        Array.ForEach(Constants, constant => Cells.Given.Remove(constant.Value));
        return built;
    }

    /// <summary>Sets every lag to its initial value. The numbers and <see cref="StartInputs"/> must be in place.</summary>
    public void Begin(CellMemory memory)
    {
        Start.Run(memory);
        foreach (var carried in Carried)
        {
            for (var lag = 1; lag < carried.Lags.Length; lag++)
            {
                memory[carried.Lags[0]].CopyTo(memory[carried.Lags[lag]]);
            }
        }
    }

    /// <summary>Makes this period's values the last period's.</summary>
    public void Age(CellMemory memory)
    {
        foreach (var carried in Carried)
        {
            for (var lag = carried.Lags.Length - 1; lag > 0; lag--)
            {
                memory.Swap(carried.Lags[lag], carried.Lags[lag - 1]);
            }
        }
    }

    private static bool IsNumber(Node node) => node.Op is Op.Parameter or Op.Count || node.IsAggregate;

    private Write[] WritesOf(IEnumerable<Node> numbers) => [.. numbers.Select(number => new Write(Cells.New(null), number))];

    private (Node, Cell)[] Give(IEnumerable<Node> nodes) => [.. nodes.Select(node => (node, Cells.Give(node)))];

    private Carried Carry(Variable variable, (Node Next, Node Initial) rule, IEnumerable<Node> reads)
    {
        var graph = rule.Next.Graph;
        var earlier = Enumerable.Range(1, reads.Max(read => read.Lag)).Select(lag => Cells.Give(graph.Read(variable, lag)));
        return new(variable, rule.Next, rule.Initial, [Cells.New(variable.Axis), .. earlier]);
    }
}
