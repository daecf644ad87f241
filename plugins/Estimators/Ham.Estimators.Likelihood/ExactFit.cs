namespace Ham.Estimators.Likelihood;

/// <summary>One estimation on an exact likelihood.</summary>
internal sealed class ExactFit(EstimationProblem problem, WorkContext context)
{
    private const int MostNewtonSteps = 4;

    /// <summary>The gain of a step of a millionth of a standard error, after which only rounding is left.</summary>
    private const double LastGain = 1e-12;

    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;
    private readonly Deviance deviance = NewDeviance(problem.Model, problem.Sample);
    private readonly Arrow? arrow = Arrow.Of(problem);
    private Thresholds thresholds = Thresholds.None;

    public Estimate Run()
    {
        Deviance NewObjective() => NewDeviance(problem.Model, problem.Sample);
        var searches = problem.At is null && parameters.Count > 0;
        var screened = searches ? ScreenedSearch.Try(problem, deviance.Rows, context) : null;
        var search = searches ? screened?.Search ?? Arrow.Minimize(problem, NewObjective, context) : null;
        (thresholds, search) = Thresholds.Search(problem, NewObjective, search, Thresholds.RegimeCriticalValue, context);
        var theta = search?.Minima is [var best, ..] ? Polish([.. best.Values]) : [.. problem.At ?? MultiStart.Centre(problem)];
        var logLikelihood = -deviance.Value(theta) / 2;
        if (!double.IsFinite(logLikelihood))
        {
            var where = search is null ? "at this point" : "at every point tried";
            return new Estimate { Status = FitStatus.Failed, Reason = $"The likelihood is zero, or no number, {where}. Check the model's law and its bounds." };
        }

        var spike = search is null ? null : Spikes.Find(deviance, parameters, theta, Interior(theta));
        var estimate = spike is null ? WithCovariance(theta) : new Estimate { Values = theta, Warnings = [spike] };
        estimate = estimate with
        {
            Search = search?.Minima is [var first, ..] ? search with { Minima = [first with { Values = theta }, .. search.Minima.Skip(1)] } : search,
            Likelihood = Likelihoods.Summarise(problem.Model, problem.Sample, theta, logLikelihood, error: null),
            Tuning = Likelihoods.NoiseOf(problem.Model, problem.Sample, theta),
            Tables = screened is { Screening: var screening } ? [.. estimate.Tables, screening] : estimate.Tables,
            Warnings = [.. estimate.Warnings, .. problem.Options.Has(Likelihoods.Particles) ? [IdleParticles] : Array.Empty<Warning>()],
        };
        return spike is null ? Clusters.AddIntervals(problem, thresholds.AddTo(estimate)) : estimate;
    }

    /// <summary>A bootstrap, which the host runs, starts from the sandwich.</summary>
    private LikelihoodErrors Errors =>
        Enum.TryParse(problem.Options.Choice(MaximumLikelihoodEstimator.ErrorsOption), ignoreCase: true, out LikelihoodErrors own) ? own : LikelihoodErrors.Sandwich;

    private static Warning IdleParticles => new(
        WarningCodes.NoEffect, $"The setting '{Likelihoods.Particles}' has no effect here, because the model has no hidden variable. The result is the same without it.");

    private static Deviance NewDeviance(ConfiguredModel model, Sample sample) => new(Likelihoods.CreateLogDensity(model, sample));

    /// <summary>The parameters in which the likelihood has a peak: those that are neither on a bound nor thresholds.</summary>
    private List<int> Interior(double[] theta) =>
        [.. Enumerable.Range(0, theta.Length).Where(j => !parameters[j].IsAtBound(theta[j]) && !thresholds.Contains(j))];

    /// <summary>A search stops when the likelihood no longer moves, which is at about half the estimate's digits. Newton's steps find the rest.</summary>
    private double[] Polish(double[] theta)
    {
        if (arrow is not null)
        {
            // That search took Newton's steps itself.
            return theta;
        }

        var (free, gradient) = (Interior(theta), new double[theta.Length]);
        var near = Curvature.Neighbourhood(deviance, parameters, theta);
        for (var step = 0; step < MostNewtonSteps; step++)
        {
            var inverse = Invert(deviance.Information(near, theta), free).Matrix;
            var value = deviance.Value(theta);
            deviance.Gradient(theta, gradient);
            double[] next = [.. theta];
            foreach (var (row, j) in free.Index())
            {
                next[j] -= free.Select((other, column) => inverse[row][column] * gradient[other] / 2).Sum();
            }

            // Rounding in a sum of T terms hides a gain this small.
            var slack = 1e-14 * (Math.Abs(value) + deviance.Rows);
            var isWithin = free.TrueForAll(j => next[j] > parameters[j].Lower && next[j] < parameters[j].Upper);
            if (!isWithin || !(deviance.Value(next) <= value + slack))
            {
                break;
            }

            var gain = free.Sum(j => gradient[j] * (theta[j] - next[j])) / 2;
            theta = next;
            if (gain < LastGain)
            {
                break;
            }
        }

        return theta;
    }

    private InverseInformation Invert(double[][] all, List<int> free)
    {
        double[][] symmetric = [.. free.Select(i => free.Select(j => (all[i][j] + all[j][i]) / 2).ToArray())];
        return Information.Invert(symmetric, free.ConvertAll(j => parameters[j]));
    }

    /// <summary>On a bound the likelihood need not curve down, so such a parameter is held, and has no standard error.</summary>
    private Estimate WithCovariance(double[] theta)
    {
        var free = Interior(theta);
        if (arrow is not null)
        {
            return arrow.OfLikelihood(deviance.Density, theta, free.ToHashSet(), Errors);
        }

        double[][] covariance = [.. theta.Select(_ => theta.Select(_ => double.NaN).ToArray())];
        if (free.Count == 0)
        {
            return new Estimate { Values = theta, Covariance = covariance };
        }

        var curvature = new Curvature(deviance, parameters, theta, free);
        var bread = Invert(curvature.Information, free);
        var inner = Errors switch
        {
            LikelihoodErrors.Sandwich => bread.Sandwich(Select(curvature.Scores, free), LagWindows.None),
            LikelihoodErrors.Cluster => Clusters.Sandwich(bread, Select(curvature.Scores, free), deviance.Density.GroupLengths),
            _ => bread.Matrix,
        };
        foreach (var (row, i) in free.Index())
        {
            foreach (var (column, j) in free.Index())
            {
                covariance[i][j] = inner[row][column];
            }
        }

        Warning[] warnings = [.. bread.Warnings.Select(NotCurved)];
        return new Estimate { Values = theta, Covariance = covariance, Warnings = warnings, Tables = curvature.Tables };
    }

    private static SeriesMatrix Select(SeriesMatrix all, List<int> free)
    {
        var scores = new SeriesMatrix(free.Count, all.Length);
        foreach (var (row, j) in free.Index())
        {
            all[j].CopyTo(scores[row]);
        }

        return scores;
    }

    private Warning NotCurved(Warning singular)
    {
        var cause = problem.At is null
            ? "The data do not tell these values from others, or the search stopped on a ridge. Fix a parameter, or use a simpler model."
            : "The given point may be far from the maximum, or the data may not identify them.";
        return singular with
        {
            Message = $"The Hessian is not positive definite: the likelihood does not curve down in {string.Join(", ", singular.Parameters)}, so there is no standard error. {cause}",
        };
    }
}
