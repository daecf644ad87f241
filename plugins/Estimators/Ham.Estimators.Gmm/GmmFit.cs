namespace Ham.Estimators.Gmm;

/// <summary>One estimation by continuously updated, two-step or iterated GMM.</summary>
internal sealed class GmmFit(EstimationProblem problem, MomentSet set, WorkContext context)
{
    private const int MostGlobalRounds = 5, MostLocalRounds = 200;
    private const double Settled = 1e-6;

    private readonly IDifferentiableMoments moments = problem.Model.CreateMoments(problem.Sample, set);
    private readonly IReadOnlyList<Parameter> parameters = problem.Model.Parameters;
    private long earlierEvaluations;

    /// <summary>Those of the latest search.</summary>
    private Thresholds thresholds = Thresholds.None;

    /// <summary>The estimate under a diagonal weight matrix, which the other steps and an automatic bandwidth start from.</summary>
    private IReadOnlyList<double> FirstStep => field ??= problem.At ?? EstimateFirstStep();

    private LagWindow Window => field ??= LagWindowOptions.Resolve(problem.Options, problem.Sample.Conventions.LongRunVariance, moments.GroupLengths, () => Values(FirstStep));

    public Estimate Run()
    {
        try
        {
            var weighting = problem.Options.Choice("weighting");
            if (problem.At is { } point)
            {
                var variance = Variance(point);
                FixedWeightCriterion NewObjective() => new(NewMoments(), variance);
                (thresholds, _) = Thresholds.Search(problem, NewObjective, search: null, Thresholds.MomentCriticalValue, context);
                return Describe(point, null);
            }

            _ = Window;
            var search = weighting == "continuous" ? Minimize(problem, own => new CueCriterion(own, Window))
                : weighting == "two-step" ? Weighted(Variance(FirstStep), FirstStep)
                : Iterate();
            return Describe(Best(search), search with { Evaluations = search.Evaluations + earlierEvaluations });
        }
        catch (SingularVariance singular)
        {
            return singular.Failure;
        }
    }

    private Estimate Describe(IReadOnlyList<double> theta, SearchSummary? search)
    {
        var variance = Variance(theta);
        var slopes = thresholds.Slopes(moments.Evaluate, moments.Moments.Count, moments.Length, parameters, theta);
        var jacobian = Array.ConvertAll(slopes, column => Enumerable.Range(0, column.Count).Select(i => Series.Mean(column[i])).ToArray());
        var covariance = Information.Efficient(jacobian, variance, moments.Length, parameters);

        // A search's own minimum is J under the weights that it used, which for two steps are those of the first.
        var statistic = search?.Minima is [var best, ..] ? best.Criterion : new FixedWeightCriterion(moments, variance).Value([.. theta]);
        var test = MomentProblems.ChiSquared("J", statistic, moments.Moments.Count - covariance.Rank);
        return thresholds.AddTo(new Estimate
        {
            Values = theta,
            Covariance = Clusters.AreAsked(problem)
                ? Clusters.OfMoments(covariance, jacobian, variance, Values(theta), moments.GroupLengths)
                : covariance.Matrix,
            Test = test,
            Search = search,
            Moments = set,
            Window = Window,
            Tuning = new Dictionary<string, double> { [LagWindowOptions.Width] = Window.Width },
            Warnings = Window.Centred || test.Df <= 0 ? covariance.Warnings : [.. covariance.Warnings, UncentredTest(theta, test)],
        });
    }

    /// <summary>A false moment's mean inflates an uncentred variance, which holds J down (Hall 2000).</summary>
    private Warning UncentredTest(IReadOnlyList<double> theta, TestStatistic test)
    {
        var centred = new CueCriterion(moments, Window with { Centred = true }).Value([.. theta]);
        var comparison = double.IsFinite(centred)
            ? FormattableString.Invariant($"J is {test.Statistic:0.000} here, and the centred J at the same point is {centred:0.000}.")
            : "The centred variance is singular at this point, so there is no centred J to compare.";
        return new Warning(
            "uncentred-test",
            "With centre: false, a moment that fails also inflates its own variance, so the J test loses power and can pass a false model. "
            + $"{comparison} Set centre to true to test the model.");
    }

    /// <summary>Follows local searches to a fixed point, and accepts it when a global search under its weights finds nothing lower.</summary>
    private SearchSummary Iterate()
    {
        var (theta, minimizer) = (FirstStep, new BoundedMinimizer(parameters));
        for (var round = 1; ; round++)
        {
            var search = Weighted(Variance(theta), theta);
            var settled = Distance(theta, Best(search)) < 100 * Settled;
            if ((settled && round > 1) || round == MostGlobalRounds)
            {
                return search with { Converged = search.Converged && settled };
            }

            (theta, earlierEvaluations) = (Best(search), earlierEvaluations + search.Evaluations);
            for (var (step, moved) = (0, 1.0); step < MostLocalRounds && moved > Settled; step++)
            {
                var next = minimizer.Minimize(new FixedWeightCriterion(moments, Variance(theta)), theta, context.Cancellation);
                (moved, theta, earlierEvaluations) = (Distance(theta, next.Values), next.Values, earlierEvaluations + next.Evaluations);
            }
        }
    }

    /// <summary>Weights each moment by its inverse variance at a typical point or, without standardising, all alike.</summary>
    private IReadOnlyList<double> EstimateFirstStep()
    {
        var centre = MomentProblems.DefinedCentre(problem, moments);
        var values = Values(centre);
        double[] variances = [.. Enumerable.Range(0, values.Count).Select(i => Math.Pow(Series.StandardDeviation(values[i]), 2))];
        var diagonal = new double[values.Count * values.Count];
        for (var i = 0; i < values.Count; i++)
        {
            // A common weight is the smallest variance and not 1, which keeps the criterion on the scale that the search expects.
            diagonal[i * (values.Count + 1)] = problem.Options.Flag("standardise") ? variances[i] : variances.Min();
        }

        var search = Weighted(Factor(diagonal, centre, LagWindows.Default(moments.GroupLengths, Convention.Stated)), null);
        earlierEvaluations += search.Evaluations;
        return Best(search);
    }

    private SearchSummary Weighted(VarianceSolver variance, IReadOnlyList<double>? from)
    {
        var posed = from is null ? problem : problem with { StartingPoints = [from, .. problem.StartingPoints] };
        return Minimize(posed, own => new FixedWeightCriterion(own, variance));
    }

    private SearchSummary Minimize(EstimationProblem posed, Func<IDifferentiableMoments, IObjective> criterionOf)
    {
        // A bootstrap's refit is so short that new buffers are much of its cost. Each stage's first thread borrows these.
        var shared = criterionOf(moments);
        Func<IObjective> SharedThenNew()
        {
            IObjective? spare = shared;
            return () => Interlocked.Exchange(ref spare, null) ?? criterionOf(NewMoments());
        }

        var smooth = MultiStart.Minimize(posed, SharedThenNew(), context);
        (thresholds, var search) = Thresholds.Search(posed, SharedThenNew(), smooth, Thresholds.MomentCriticalValue, context);
        return search ?? smooth;
    }

    private VarianceSolver Variance(IReadOnlyList<double> theta)
    {
        var variance = new LongRunVariance(moments.Moments.Count, moments.Length, Window);
        variance.Compute(Values(theta));
        return Factor(variance.Matrix, theta, Window);
    }

    private VarianceSolver Factor(ReadOnlySpan<double> matrix, IReadOnlyList<double> theta, LagWindow window)
    {
        var solver = new VarianceSolver(moments.Moments.Count);
        return solver.TryFactor(matrix) ? solver
            : throw new SingularVariance(MomentProblems.ExplainSingularity(moments, window, theta) ?? throw new HamException("The variance of the moments is singular."));
    }

    private SeriesMatrix Values(IReadOnlyList<double> theta)
    {
        var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
        moments.Evaluate([.. theta], values);
        return values;
    }

    private IReadOnlyList<double> Best(SearchSummary search) =>
        search.Minima is [var best, ..] ? best.Values : MomentProblems.DefinedCentre(problem, moments);

    private double Distance(IReadOnlyList<double> a, IReadOnlyList<double> b) => parameters.Select((p, j) => Math.Abs(a[j] - b[j]) / p.Scale(a[j])).Max();

    private IDifferentiableMoments NewMoments() => problem.Model.CreateMoments(problem.Sample, set);

    /// <summary>Carries a failed estimate out of whichever step met it.</summary>
    private sealed class SingularVariance(Estimate failure) : Exception
    {
        public Estimate Failure => failure;
    }
}
