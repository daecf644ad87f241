namespace Ham.Estimators.Gmm;

internal sealed class GmmEstimator(string name, string description, MomentSet set) : IEstimator
{
    public string Name => name;

    public string Description => description;

    public string? Refuse(EstimationProblem problem) => MomentProblems.Refuse(problem, set);

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        var moments = problem.Model.CreateMoments(problem.Sample, set);
        var window = LagWindows.Default(moments.Length, problem.Sample.Conventions.LongRunVariance);
        var search = problem.At is null
            ? MultiStart.Minimize(problem, () => new CueCriterion(problem.Model.CreateMoments(problem.Sample, set), window), context)
            : null;
        var theta = problem.At ?? (search?.Minima is [var best, ..] ? best.Values : MultiStart.Centre(problem));
        if (MomentProblems.ExplainSingularity(moments, window, theta) is { } failure)
        {
            return failure;
        }

        var count = moments.Moments.Count;
        var values = new SeriesMatrix(count, moments.Length);
        var variance = new LongRunVariance(count, moments.Length, window);
        var solver = new VarianceSolver(count);
        moments.Evaluate([.. theta], values);
        variance.Compute(values);
        solver.TryFactor(variance.Matrix);
        var weighted = new double[count];
        solver.Solve(variance.Means, weighted);
        var parameters = problem.Model.Parameters;
        var covariance = Information.Efficient(Derivatives.OfMeans(moments, parameters, theta), solver, moments.Length, parameters);
        return new Estimate
        {
            Values = theta,
            Covariance = covariance.Matrix,
            Test = MomentProblems.ChiSquared("J", moments.Length * Series.Dot(variance.Means, weighted), count - covariance.Rank),
            Search = search,
            Moments = set,
            Window = window,
            Warnings = covariance.Warnings,
        };
    }
}
