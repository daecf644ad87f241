namespace Ham.Models.Language;

/// <summary>A <c>prior</c> line as code, which is compiled when it is first used.</summary>
internal sealed class CompiledPrior(PriorEquation line, IReadOnlyList<Parameter> parameters, Formulas formulas) : IPrior
{
    private readonly PriorLaw? law = Laws.All[line.Law].Prior;

    public string Family => parameters[line.Parameter].Name;

    public IReadOnlyList<string> Given { get; } = Array.ConvertAll(line.Given, index => parameters[index].Name);

    public (double Lower, double Upper) Support => line.Subject.Op == Op.Parameter && law is not null
        ? (law.Lower, law.Upper)
        : (IsOfLog ? 0 : double.NegativeInfinity, double.PositiveInfinity);

    public PriorLocation Location => law switch
    {
        { CentrePlace: not null } when line.Subject.Op == Op.Parameter => law.IsInLogs ? PriorLocation.InLogs : PriorLocation.InLevels,
        { CentrePlace: not null, IsInLogs: false } when IsOfLog => PriorLocation.InLogs,
        _ => PriorLocation.None,
    };

    public bool IsNormal => Location != PriorLocation.None && (line.Law == Laws.NormalName || law!.IsInLogs);

    private bool IsOfLog => line.Subject is { Op: Op.Log, Inputs: [{ Op: Op.Parameter }] };

    private Formula Density => field ??= formulas.Of([line.LogDensity], [line.Parameter, .. line.Given], withSlopes: true);

    private Formula CentreAndScale => field ??= formulas.Of(line.Arguments[law!.CentrePlace!.Value..], line.Given, withSlopes: true);

    private Formula Arguments => field ??= formulas.Of(line.Arguments, line.Given, withSlopes: false);

    public static IPrior[] AllOf(CompiledModel model) => model.Plan("priors", () =>
    {
        var formulas = new Formulas();
        return model.Equations.Priors.Select(IPrior (line) => new CompiledPrior(line, model.Parameters, formulas)).ToArray();
    });

    public double LogDensity(ReadOnlySpan<double> values, Span<double> slopes)
    {
        Span<double> results = stackalloc double[2 + line.Given.Length];
        Density.Evaluate(values, results);
        for (var i = 1; i < results.Length; i++)
        {
            slopes[i - 1] = results[i];
        }

        return results[0];
    }

    public void Locate(ReadOnlySpan<double> given, Span<double> centre, Span<double> scale)
    {
        var each = 1 + line.Given.Length;
        Span<double> results = stackalloc double[2 * each];
        CentreAndScale.Evaluate(given, results);
        results[..each].CopyTo(centre);
        results[each..].CopyTo(scale);
    }

    public Func<ReadOnlySpan<double>, double>? LogWeightWithin(double lower, double upper)
    {
        var (first, second) = (SubjectAt(lower, upper), SubjectAt(upper, lower));
        var (low, high) = (Math.Min(first, second), Math.Max(first, second));
        return law is null || (low <= law.Lower && high >= law.Upper) ? null : given => Math.Log(Weight(low, high, given));
    }

    /// <summary>At an infinite bound an expression such as x / (1 + x) gives no number, so the largest finite value stands in.</summary>
    private double SubjectAt(double bound, double other) => Priors.At(line.Subject, bound) is var value && !double.IsNaN(value)
        ? value
        : Priors.At(line.Subject, other > bound ? Math.BitIncrement(bound) : Math.BitDecrement(bound));

    private double Weight(double low, double high, ReadOnlySpan<double> given)
    {
        Span<double> arguments = stackalloc double[line.Arguments.Length];
        Arguments.Evaluate(given, arguments);

        // A weight far in the upper tail keeps its digits only as its mirror image in the lower.
        if (law is { CentrePlace: { } place, IsSymmetric: true } && low > arguments[place])
        {
            (low, high) = ((2 * arguments[place]) - high, (2 * arguments[place]) - low);
        }

        return (high >= law!.Upper ? 1 : law.Below(arguments, high)) - (low <= law.Lower ? 0 : law.Below(arguments, low));
    }
}
