namespace Ham.Models.Language;

/// <summary>A moment. <paramref name="Kernel"/> is the weight of a thin set, which <paramref name="Value"/> already holds.</summary>
internal sealed record MomentEquation(Moment Moment, Node Value, string? Event, Node? Kernel);

/// <summary>
/// A checked model, at one setting of its constants: every line as nodes of one graph. In them a state's current value is
/// its <see cref="Variable.Now"/>, so that only its lags are variables.
/// </summary>
internal sealed record Equations
{
    public required SourceText Source { get; init; }

    /// <summary>Lock it while adding nodes.</summary>
    public required Graph Graph { get; init; }

    public required MarketVariables Data { get; init; }

    public required Observations Observed { get; init; }

    /// <summary>The missing cells of the data that these equations were made for.</summary>
    public required MissingCells Missing { get; init; }

    /// <summary>Set in the form of <see cref="Variant.IsProcess"/>.</summary>
    public ProcessSites? Process { get; init; }

    /// <summary>The file's lines, with a parameter for each element of an indexed one.</summary>
    public required Declarations File { get; init; }

    /// <summary>Whether some axis is long enough to stay a loop.</summary>
    public required bool HasArrays { get; init; }

    public bool IsSystem => Data.Observed.Count > 0;

    public required int BurnIn { get; init; }

    public required IReadOnlyList<MomentEquation> Moments { get; init; }

    public required IReadOnlyDictionary<string, Node> Outputs { get; init; }

    public required Node? Fraction { get; init; }

    public required IReadOnlyDictionary<string, Node> Starts { get; init; }

    /// <summary>The series that each <c>statistic</c> is the mean of.</summary>
    public required IReadOnlyDictionary<string, Node> Statistics { get; init; }

    /// <summary>The one number of each <c>derived</c> line.</summary>
    public required IReadOnlyDictionary<string, Node> Derived { get; init; }

    /// <summary>The node of one of the file's names. It may add to the graph.</summary>
    public required Func<string, Node> Definition { get; init; }

    public required IReadOnlyList<PriorEquation> Priors { get; init; }

    /// <summary>The calls that give back their one argument, such as max(x).</summary>
    public required IReadOnlyList<CallExpression> IdleCalls { get; init; }

    /// <summary>The names of the hidden variables that the data's equations depend on.</summary>
    public IReadOnlyList<string> Hidden => field ??= [.. Dependencies.Of(Observed.Roots).Where(Dependencies.IsShock).Select(node => node.Variable!.Name).Distinct()];

    /// <summary>The data that a fit reads, each with its deepest lag.</summary>
    public IReadOnlyDictionary<Variable, int> Reads => field ??= Dependencies.Of(FitRoots)
        .Where(node => node is { Op: Op.Variable, Variable.IsData: true })
        .GroupBy(node => node.Variable!)
        .ToDictionary(reads => reads.Key, reads => reads.Max(node => node.Lag));

    public IEnumerable<Node> FitRoots => [.. Observed.Roots, .. Moments.Select(moment => moment.Value), .. Outputs.Values, Fraction ?? Graph.Zero];

    /// <summary>The rows of data needed before the first.</summary>
    public int Lags(int movingAverage) => Reads.Max(read => RowsBefore(read.Key, read.Value, movingAverage));

    /// <summary>The rows needed before the first, to read the data at one lag.</summary>
    public static int RowsBefore(Variable data, int lag, int movingAverage) => lag + data.Kind switch
    {
        VariableKind.Return => 1,
        VariableKind.Trend => movingAverage,
        _ => 0,
    };
}
