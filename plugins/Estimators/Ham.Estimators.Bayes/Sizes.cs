namespace Ham.Estimators.Bayes;

/// <summary>Gives each parameter with an infinite bound a typical value of the posterior's own size, which sets its coordinate.</summary>
internal static class Sizes
{
    private const int Starts = 8, MostHalvings = 60;

    /// <summary>A likelihood's maximum is drawn in until its prior is at most this far, in logs, below that of the typical value.</summary>
    private const double Implausible = 35;

    public static IReadOnlyList<Parameter> Learn(EstimationProblem problem, Func<string, Func<double, double>?> logPriorOf, WorkContext context)
    {
        var parameters = problem.Model.Parameters;
        if (parameters.All(parameter => parameter.IsBounded) || Likelihoods.IsFiltered(problem.Model, problem.Sample))
        {
            return parameters;
        }

        Deviance NewDeviance() => new(Likelihoods.CreateLogDensity(problem.Model, problem.Sample));
        var search = MultiStart.Minimize(problem with { Starts = Starts }, NewDeviance, context.Part("sizes").Watched(_ => { }));
        return search.Minima is [var best, ..]
            ? [.. parameters.Select((parameter, j) => Sized(parameter, best.Values[j], logPriorOf(parameter.Name)))]
            : parameters;
    }

    private static Parameter Sized(Parameter parameter, double value, Func<double, double>? logPrior)
    {
        if (parameter.IsBounded || parameter.IsAtBound(value))
        {
            return parameter;
        }

        for (var i = 0; i < MostHalvings && logPrior?.Invoke(value) < logPrior?.Invoke(parameter.Typical) - Implausible; i++)
        {
            value = (value + parameter.Typical) / 2;
        }

        return parameter with { Typical = value };
    }
}
