namespace Ham.Models.Language;

/// <summary>A <c>prior</c> line.</summary>
/// <param name="LogDensity">The parameter's, with the Jacobian of <paramref name="Subject"/>.</param>
/// <param name="Subject">The expression of the parameter that has the law.</param>
/// <param name="Given">The numbers of the parameters in the law's arguments.</param>
internal sealed record PriorEquation(int Parameter, Node LogDensity, Node Subject, string Law, Node[] Arguments, int[] Given);

/// <summary>Checks the <c>prior</c> lines, and gives each parameter's log density with the Jacobian of its expression.</summary>
internal sealed class Priors(Declarations file, Translator translator, Mistakes mistakes)
{
    /// <summary>The points between the bounds at which an expression is tried.</summary>
    private const int Points = 32;

    /// <summary>A prior's expression is short, and trying a long one at every point would be slow.</summary>
    private const int MostOperations = 200;

    private readonly Dictionary<int, PriorStatement> seen = [];

    public List<PriorEquation> Translate()
    {
        List<PriorEquation> priors =
            [.. file.All<PriorStatement>().Select(prior => mistakes.IsFull ? null : mistakes.Attempt(() => Translate(prior)!)).OfType<PriorEquation>()];
        var byParameter = priors.ToDictionary(prior => prior.Parameter);
        Walk.InputsFirst(priors, prior => [.. prior.Given.Select(byParameter.GetValueOrDefault).OfType<PriorEquation>()], onCycle: path =>
        {
            var names = path.Select(prior => file.Parameters[prior.Parameter].Name).ToList();
            mistakes.Add(seen[path.Last().Parameter].Law.Place, Messages.PriorCircle(names));
        });
        return priors;
    }

    private PriorEquation? Translate(PriorStatement prior)
    {
        var subject = translator.Translate(prior.Subject);
        var (distribution, arguments) = translator.Law(prior.Law);
        var parts = Dependencies.Of([subject, .. arguments, distribution.Mean]).ToList();
        if (parts.Contains(translator.Unknown))
        {
            return null;
        }

        static bool ReadsData(Node part) => part.IsSeries || part.Op == Op.Count;
        var (inLaw, inSubject) = (Dependencies.Of(arguments).ToList(), Dependencies.Of([subject]).ToList());
        if (inLaw.Exists(ReadsData))
        {
            throw new Mistake(prior.Law.Place, Messages.PriorArguments);
        }

        if (inSubject.Exists(ReadsData) || inSubject.Count > MostOperations || inSubject.FindAll(part => part.Op == Op.Parameter) is not [var unknown])
        {
            throw new Mistake(prior.Place, Messages.PriorSubject);
        }

        var parameter = file.Parameters[unknown.Index].Parameter;
        if (!seen.TryAdd(unknown.Index, prior))
        {
            throw new Mistake(prior.Place, Messages.Repeated($"the prior of {parameter.Name}", seen[unknown.Index].Place.Line));
        }

        var values = OverBounds(subject, parameter);
        var steps = values.Zip(values.Skip(1), (before, after) => after - before).ToList();
        if (!steps.TrueForAll(step => step > 0) && !steps.TrueForAll(step => step < 0))
        {
            throw new Mistake(prior.Place, Messages.PriorNotMonotone(parameter));
        }

        var logDensity = distribution.LogDensity(subject) + Derivative.Of(subject, unknown).Apply(Op.Abs).Apply(Op.Log);
        int[] given = [.. inLaw.Where(part => part.Op == Op.Parameter).Select(part => part.Index)];
        var equation = new PriorEquation(unknown.Index, logDensity, subject, ((CallExpression)prior.Law).Function.Name, arguments, given);
        if (given.Length > 0)
        {
            return Hierarchical(equation, prior);
        }

        double[] tried = [parameter.Typical, Nearest(subject, At(distribution.Mean, 0), parameter, rises: steps[0] > 0)];
        return OverBounds(logDensity, parameter).Concat(tried.Select(value => At(logDensity, value))).Any(double.IsFinite)
            ? equation
            : throw new Mistake(prior.Law.Place, Messages.PriorOutsideBounds(parameter));
    }

    private PriorEquation Hierarchical(PriorEquation equation, PriorStatement line)
    {
        var parameter = file.Parameters[equation.Parameter].Parameter;
        if (!parameter.ByGroup && equation.Given.Select(index => file.Parameters[index].Parameter).FirstOrDefault(given => given.ByGroup) is { } own)
        {
            throw new Mistake(line.Law.Place, Messages.PriorOnGroups(parameter.Name, own.Name));
        }

        return Laws.All.GetValueOrDefault(equation.Law)?.Prior is not null ? equation : throw new Mistake(line.Law.Place, Messages.DiscretePrior(equation.Law));
    }

    /// <summary>By bisection, the value within the bounds that brings an expression nearest to a target. A narrow law has weight only there.</summary>
    private static double Nearest(Node subject, double target, Parameter parameter, bool rises)
    {
        const int Halvings = 100;
        var (low, high) = parameter.IsBounded ? (parameter.Lower, parameter.Upper) : (parameter.At(0), parameter.At(1));
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = (At(subject, middle) < target) == rises ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private static double[] OverBounds(Node node, Parameter parameter) =>
        [.. Enumerable.Range(0, Points).Select(i => At(node, Between(parameter, (i + 0.5) / Points)))];

    private static double Between(Parameter parameter, double share) =>
        parameter.IsBounded ? parameter.Lower + (share * (parameter.Upper - parameter.Lower)) : parameter.At(share);

    /// <summary>The value of a node that depends on one parameter alone.</summary>
    public static double At(Node node, double value) => new Interpreter(_ => value, (_, _) => double.NaN, rows: 1, burnIn: 0).Value(node, 0);
}
