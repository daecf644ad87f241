namespace Ham.Estimators.Bayes;

/// <summary>Gives each parameter with an infinite bound a typical value of the posterior's own size, which sets its coordinate.</summary>
internal static class Sizes
{
    private const int Starts = 8, MostHalvings = 60;

    /// <summary>A likelihood's maximum is drawn in until its prior is at most this far, in logs, below that of the typical value.</summary>
    private const double Implausible = 35;

    public static IReadOnlyList<Parameter> Learn(EstimationProblem problem, StatedPriors stated, WorkContext context)
    {
        var parameters = problem.Model.Parameters;
        if (parameters.All(parameter => parameter.IsBounded))
        {
            return parameters;
        }

        Deviance NewDeviance() => new(Likelihoods.CreateLogDensity(problem.Model, problem.Sample));
        var search = MultiStart.Minimize(problem with { Starts = Starts }, NewDeviance, context.Part("sizes").Watched(_ => { }));
        return search.Minima is [var best, ..]
            ? [.. parameters.Select((parameter, j) => Sized(parameter, best.Values[j], stated.Alone(parameter)))]
            : parameters;
    }

    /// <summary>All of a family's members take the largest of their values, and so can share one coordinate.</summary>
    public static IReadOnlyList<Parameter> ByFamily(IReadOnlyList<Parameter> parameters, IReadOnlyList<double>? values)
    {
        if (values is null)
        {
            return parameters;
        }

        var largest = parameters.Zip(values)
            .GroupBy(member => member.First.Family, member => member.Second)
            .ToDictionary(family => family.Key, family => family.MaxBy(Math.Abs));
        return [.. parameters.Select(parameter => Sized(parameter, largest[parameter.Family], prior: null))];
    }

    private static Parameter Sized(Parameter parameter, double value, IPrior? prior)
    {
        if (parameter.IsBounded || parameter.IsAtBound(value))
        {
            return parameter;
        }

        double? LogPrior(double at) => prior?.LogDensity([at], new double[1]);
        for (var i = 0; i < MostHalvings && LogPrior(value) < LogPrior(parameter.Typical) - Implausible; i++)
        {
            value = (value + parameter.Typical) / 2;
        }

        return parameter with { Typical = value };
    }
}
