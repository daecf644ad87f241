using Ham.Abstractions;
using Ham.Numerics;

/// <summary>GMM with an identity lag window: right when the moments are not serially correlated.</summary>
public sealed class MyEstimator : IEstimator
{
    private static readonly LagWindow NoLags = new(LagKernel.Bartlett, 1);

    public string Name => "my-estimator";

    public string Description => "Continuously updated GMM with no lags in the variance";

    public string? Refuse(EstimationProblem problem) => MomentProblems.Refuse(problem, MomentSet.All);

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        // Each thread makes its own criterion. Put any IObjective here.
        IDifferentiableMoments NewMoments() => problem.Model.CreateMoments(problem.Sample, MomentSet.All);
        var search = problem.At is null ? MultiStart.Minimize(problem, () => new CueCriterion(NewMoments(), NoLags), context) : null;
        var theta = problem.At ?? (search?.Minima is [var best, ..] ? best.Values : MultiStart.Centre(problem));

        var moments = NewMoments();
        var count = moments.Moments.Count;
        var (values, variance, solver) = (new SeriesMatrix(count, moments.Length), new LongRunVariance(count, moments.Length, NoLags), new VarianceSolver(count));
        moments.Evaluate([.. theta], values);
        variance.Compute(values);
        if (!solver.TryFactor(variance.Matrix))
        {
            return MomentProblems.ExplainSingularity(moments, NoLags, theta)!;
        }

        var parameters = problem.Model.Parameters;
        var covariance = Information.Efficient(Derivatives.OfMeans(moments, parameters, theta), solver, moments.Length, parameters);
        return new Estimate
        {
            Values = theta,
            Covariance = covariance.Matrix,
            Test = MomentProblems.ChiSquared("J", new CueCriterion(moments, NoLags).Value([.. theta]), count - covariance.Rank),
            Search = search,
            Moments = MomentSet.All,
            Window = NoLags,
            Warnings = covariance.Warnings,
        };
    }
}
