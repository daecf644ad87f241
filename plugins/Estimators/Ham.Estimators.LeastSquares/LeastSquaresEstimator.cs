namespace Ham.Estimators.LeastSquares;

/// <summary>Non-linear least squares, with a sandwich covariance that allows for heteroskedastic and correlated errors.</summary>
public sealed class LeastSquaresEstimator : IEstimator
{
    private const int CellsForEachParameter = 3;
    private const int ThresholdProbes = 8;

    public string Name => "nls";

    public bool AdaptsStarts => true;

    public string Description => "Non-linear least squares on the return or the model's own observed variable, with HAC standard errors";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } = [.. LagWindowOptions.All, Clusters.Option, BootstrapErrors.Draws];

    public string? RefuseModel(IModel model) => ModelParts.Of(model) switch
    {
        { IsMarket: false } system => system.Errors.WhyNot(),
        { Fitted.Exists: true } or { Errors.Exists: true } => null,
        { Moments.Exists: true } => "the model has no equation for the return; use an estimator on moments",
        _ => "the model has no equation for the return; use an estimator that needs none",
    };

    public string? Refuse(EstimationProblem problem)
    {
        var (model, sample) = (problem.Model, problem.Sample);
        if ((RefuseModel(model.Model) ?? model.Parts.Errors.RefuseData?.Invoke(sample) ?? Clusters.Refuse(problem)) is { } refusal)
        {
            return refusal;
        }

        var rows = model.Parts.Errors.Exists ? model.CreateErrors(sample).Length : ReturnErrors.Rows(sample, model.CreateReturns(sample)).Sum();
        var equations = Math.Max(1, model.Parts.Observed.Count);
        var needed = (int)Math.Ceiling((double)CellsForEachParameter * Math.Max(1, model.Parameters.Count) / equations);
        return rows >= needed ? null : $"the sample is too short: it has {Math.Max(0, rows)} usable rows, and least squares needs at least {needed}; widen the dates or use longer data";
    }

    public string Method(OptionValues options) => "nonlinear least squares";

    public Estimate Estimate(EstimationProblem problem, WorkContext context) => Clusters.AddIntervals(problem, problem.Model.Parts.Errors.Exists
        ? OmittedParameters.Complete(problem, problem.Model.CreateErrors(problem.Sample), narrowed => Fit(narrowed, context), context)
        : Fit(problem, context));

    private static Estimate Fit(EstimationProblem problem, WorkContext context)
    {
        var hasOwnErrors = problem.Model.Parts.Errors.Exists;
        var (theta, search, thresholds) = hasOwnErrors || problem.At is not null ? SearchAll(problem, context) : Search(problem, context);
        var criterion = new SquaredErrors(problem.Model, problem.Sample);
        if (!double.IsFinite(criterion.Value(theta)))
        {
            var what = problem.Model.Parts.IsMarket ? "The model's return" : "Some equation's error";
            var reason = $"{what} is not a finite number at any point tried. Check its equation and bounds.";
            return new Estimate { Status = FitStatus.Failed, Reason = reason };
        }

        var sumOfSquares = SquaredErrors.Dot(criterion.Errors, criterion.Errors);
        var estimate = hasOwnErrors && Arrow.Of(problem) is { } arrow
            ? arrow.OfLeastSquares(criterion.Function, theta, thresholds, scores => Window(problem, criterion, scores))
            : WithCovariance(problem, criterion, theta, thresholds);
        Dictionary<string, double> tuning = estimate.Window is { } window ? new() { [LagWindowOptions.Width] = window.Width } : [];
        return thresholds.AddTo(estimate with { SumOfSquares = sumOfSquares, Search = search, Tuning = tuning });
    }

    /// <summary>Null for clustered errors, which take none.</summary>
    private static LagWindow? Window(EstimationProblem problem, SquaredErrors criterion, SeriesMatrix pilot)
    {
        var (convention, lengths) = (problem.Sample.Conventions.LongRunVariance, criterion.Function.GroupLengths);
        return Clusters.AreAsked(problem) ? null : LagWindowOptions.Resolve(problem.Options, convention, lengths, () => pilot) with { Symmetric = true };
    }

    private static Estimate WithCovariance(EstimationProblem problem, SquaredErrors criterion, double[] theta, Thresholds thresholds)
    {
        var (parameters, hasOwnErrors, errors) = (problem.Model.Parameters, problem.Model.Parts.Errors.Exists, criterion.Errors);
        var slopes = Derivatives.ByRow(criterion.Evaluate, errors.Count, errors.Length, parameters, theta);
        var scores = new SeriesMatrix(parameters.Count, errors.Length);
        var curvature = Array.ConvertAll(slopes, left => Array.ConvertAll(slopes, right => SquaredErrors.Dot(left, right)));
        for (var j = 0; j < parameters.Count; j++)
        {
            // The noise's own estimating equation is e² - σ² = 0, whose slope is 2σ.
            var isNoise = parameters[j].IsNoiseSd && !hasOwnErrors;
            for (var i = 0; i < errors.Count; i++)
            {
                Span<double> error = errors[i], slope = slopes[j][i], score = scores[j];
                for (var t = 0; t < score.Length; t++)
                {
                    score[t] += isNoise ? (theta[j] * theta[j]) - (error[t] * error[t]) : error[t] * slope[t];
                }
            }

            curvature[j][j] = isNoise ? 2 * theta[j] * errors.Length : curvature[j][j];
        }

        var window = Window(problem, criterion, parameters.Count == 0 ? errors : scores);
        var bread = thresholds.InvertOthers(curvature, parameters);
        return new Estimate
        {
            Values = theta,
            Covariance = parameters.Count == 0 ? []
                : window is null ? Clusters.Sandwich(bread, scores, criterion.Function.GroupLengths)
                : bread.Sandwich(scores, window),
            Window = window,
            Warnings = hasOwnErrors ? bread.Warnings : [.. bread.Warnings.Select(warning => Soften(warning, problem, slopes))],
        };
    }

    /// <summary>A parameter that the model reads off the data, and that its return never uses, is no fault of the fit.</summary>
    private static Warning Soften(Warning singular, EstimationProblem problem, SeriesMatrix[] slopes)
    {
        var (suggested, names) = (problem.Model.SuggestStart(problem.Sample), problem.Model.Parameters.Select(p => p.Name).ToList());
        return problem.At is null && singular.Parameters.All(name => suggested.ContainsKey(name) && !slopes[names.IndexOf(name)][0].ContainsAnyExcept(0))
            ? singular with
            {
                Code = OmittedParameters.NotEstimated,
                Message = $"{string.Join(", ", singular.Parameters)} does not enter the return, so least squares cannot estimate it. It keeps its starting value from the data. An estimator on moments gives it a standard error.",
            }
            : singular;
    }

    private static (double[] Theta, SearchSummary? Search, Thresholds Thresholds) SearchAll(EstimationProblem problem, WorkContext context)
    {
        SquaredErrors NewObjective() => new(problem.Model, problem.Sample);
        var smooth = problem.At is null ? Arrow.Minimize(problem, NewObjective, context) : null;
        var (thresholds, search) = Thresholds.Search(problem, NewObjective, smooth, Thresholds.RegimeCriticalValue, context);
        return ([.. search?.Minima is [var best, ..] ? best.Values : problem.At ?? MultiStart.Centre(problem)], search, thresholds);
    }

    /// <summary>Searches over the parameters that enter the return. Any other keeps its starting value, or is the errors' own standard deviation.</summary>
    private static (double[] Theta, SearchSummary? Search, Thresholds Thresholds) Search(EstimationProblem problem, WorkContext context)
    {
        var (parameters, centre) = (problem.Model.Parameters, MultiStart.Centre(problem));
        var criterion = new SquaredErrors(problem.Model, problem.Sample);
        var probes = new[] { centre, [.. parameters.Select(p => p.Typical)] }.Select(at => Derivatives.ByRow(criterion.Evaluate, 1, criterion.Errors.Length, parameters, at)).ToList();
        bool HasSlope(int j) => probes.Exists(slopes => slopes[j][0].ContainsAnyExcept(0));

        // A threshold has no slope, and no effect either where its regimes are alike, as they may be at the centre.
        var elsewhere = MultiStart.Spread(problem, ThresholdProbes, new SeededRandom(0));
        bool HasSteps(int j) => elsewhere.Any(point =>
            Math.Abs(criterion.Value([.. point]) - criterion.Value([.. point.Select((value, i) => i == j ? centre[j] : value)])) > 0);
        var active = Enumerable.Range(0, parameters.Count).Where(j => HasSlope(j) || HasSteps(j)).ToList();
        var model = Enumerable.Range(0, parameters.Count).Except(active).Aggregate(problem.Model, (held, j) => held.WithFixed(parameters[j].Name, centre[j]));
        double[] Widen(IReadOnlyList<double> values)
        {
            double[] theta = [.. centre.Select((value, j) => active.IndexOf(j) is var k and >= 0 ? values[k] : value)];
            criterion.Value(theta);
            var sd = Math.Sqrt(Series.Dot(criterion.Errors[0], criterion.Errors[0]) / criterion.Errors.Length);
            return [.. theta.Select((value, j) => parameters[j].IsNoiseSd ? Math.Clamp(sd, parameters[j].Lower, parameters[j].Upper) : value)];
        }

        var narrowed = problem with { Model = model, StartingPoints = [.. problem.StartingPoints.Select(start => active.ConvertAll(j => start[j]))] };
        var (_, search, thresholds) = active.Count == 0 ? ([], null, Thresholds.None) : SearchAll(narrowed, context);
        thresholds = thresholds.Among(parameters);
        return search?.Minima is [var best, ..]
            ? (Widen(best.Values), search with { Minima = [.. search.Minima.Select(minimum => minimum with { Values = Widen(minimum.Values) })] }, thresholds)
            : (Widen(active.ConvertAll(j => centre[j])), search, thresholds);
    }
}
