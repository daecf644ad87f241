namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>One local search. From an infeasible start, it follows ever smaller adjustments until the true problem is feasible.</summary>
internal sealed class LikelihoodSearch(EstimationProblem problem, BlockMeans blocks, CancellationToken cancellation)
{
    private readonly BoundedMinimizer minimizer = new(problem.Model.Parameters);
    private readonly LikelihoodRatio exact = new(blocks, 0, DivergenceOption.Read(problem.Options));

    // Every divergence has the same feasible region, so empirical likelihood leads the way for all.
    private readonly LikelihoodRatio[] adjusted = [new(blocks, 1), new(blocks, 0.05)];

    public LocalResult From(IReadOnlyList<double> start)
    {
        var evaluations = 0;
        LocalResult Minimize(LikelihoodRatio objective, IReadOnlyList<double> point)
        {
            objective.Dual.Reset();
            var found = minimizer.Minimize(objective, point, cancellation);
            return found with { Evaluations = evaluations += found.Evaluations };
        }

        var result = Minimize(exact, start);
        for (var stage = 0; stage < adjusted.Length && double.IsInfinity(result.Criterion); stage++)
        {
            result = Minimize(exact, Minimize(adjusted[stage], result.Values).Values);
        }

        return result;
    }
}
