namespace Ham.Estimators.Bayes;

/// <summary>The free parameters' priors: the study's, or else the model's, or else uniform. Each is rescaled to have all its weight within the bounds.</summary>
internal sealed class Prior
{
    private const int GridPoints = 1200, Zooms = 3;

    /// <summary>The open coordinates beyond this are within 1e-13 of a bound.</summary>
    private const double Farthest = 30;

    /// <summary>A density this far below its peak, in logs, adds nothing to its integral.</summary>
    private const double Negligible = 35;

    private readonly IReadOnlyList<Parameter> parameters;
    private readonly Func<double, double>?[] unscaled;
    private readonly double[] logMasses;

    /// <exception cref="HamException">The study's priors have a mistake, or one has no weight within the bounds.</exception>
    public Prior(EstimationProblem problem)
    {
        var model = problem.Model;
        var own = (model.Model as IPriorModel)?.LogPriors(model.Options);
        var given = problem.Options.Has(BayesEstimator.PriorsOption) ? Read(problem) : null;
        parameters = model.Parameters;
        unscaled = [.. parameters.Select(parameter => given?.GetValueOrDefault(parameter.Name) ?? own?.GetValueOrDefault(parameter.Name))];
        logMasses = [.. parameters.Select((_, j) => LogMass(j))];
    }

    /// <summary>The names of the parameters whose prior is only their bounds.</summary>
    public IEnumerable<string> Uniform => parameters.Where((_, j) => unscaled[j] is null).Select(parameter => parameter.Name);

    public double LogDensity(int parameter, double value) => Unscaled(parameter, value) - logMasses[parameter];

    /// <summary>The log density of a point of the open space.</summary>
    public double InOpenSpace(OpenSpace space, IReadOnlyList<double> point)
    {
        var values = space.ToValues(point);
        return values.Select((value, j) => LogDensity(j, value) + Math.Log(space.Slope(j, point[j]))).Sum();
    }

    private static IReadOnlyDictionary<string, Func<double, double>> Read(EstimationProblem problem)
    {
        var language = problem.Components.OfType<IPriorLanguage>().FirstOrDefault() ?? throw new HamException("no loaded plugin can read priors");
        return language.ReadPriors(problem.Options.Text(BayesEstimator.PriorsOption), problem.Model.AllParameters);
    }

    private double Unscaled(int parameter, double value)
    {
        var logDensity = unscaled[parameter]?.Invoke(value) ?? 0;
        return double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
    }

    /// <summary>The midpoint rule in the open coordinate, on a grid that closes in on where the weight lies.</summary>
    private double LogMass(int j)
    {
        var (parameter, space) = (parameters[j], new OpenSpace([parameters[j]]));
        if (unscaled[j] is null)
        {
            return Math.Log(parameter.Upper - parameter.Lower);
        }

        var (low, high) = (-Farthest, Farthest);
        for (var zoom = 1; ; zoom++)
        {
            var step = (high - low) / GridPoints;
            double[] grid = [.. Enumerable.Range(0, GridPoints).Select(i => low + ((i + 0.5) * step))];
            var logs = Array.ConvertAll(grid, point => Unscaled(j, space.ToValues([point])[0]) + Math.Log(space.Slope(0, point)));
            var peak = logs.Max();
            if (!double.IsFinite(peak))
            {
                throw new HamException($"the prior of {parameter.Name} has no weight between its bounds, {parameter.Lower} and {parameter.Upper}; change one or the other");
            }

            if (zoom == Zooms)
            {
                return peak + Math.Log(step * logs.Sum(value => Math.Exp(value - peak)));
            }

            bool Counts(double value) => value > peak - Negligible;
            (low, high) = (grid[Array.FindIndex(logs, Counts)] - step, grid[Array.FindLastIndex(logs, Counts)] + step);
        }
    }
}
