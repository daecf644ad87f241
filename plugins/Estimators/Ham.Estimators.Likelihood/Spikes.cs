namespace Ham.Estimators.Likelihood;

/// <summary>
/// Tells a spike from a sharp peak. Where a model's state is chaotic along the data, its likelihood is a thicket of narrow spikes:
/// a tiny move costs a great deal, and a much larger one little more. On a true peak the cost grows with the square of the move.
/// </summary>
internal static class Spikes
{
    public const string Code = "spike";

    /// <summary>The cost in log likelihood of a move of one standard error.</summary>
    private const double Noticeable = 0.5;

    private const double Further = 30;

    private const int MostHalvings = 12;

    /// <summary>A smooth peak's cost grows by the square of <see cref="Further"/>. A tenth of that is left for its not being quadratic.</summary>
    private const double LeastGrowth = 0.1 * Further * Further;

    /// <summary>As shares of a parameter's size.</summary>
    private static readonly double[] TinyMoves = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3];

    public static Warning? Find(Deviance deviance, IReadOnlyList<Parameter> parameters, double[] theta, List<int> free)
    {
        var peak = deviance.Value(theta);
        double Cost(int j, double move)
        {
            double At(double value) => Math.Abs(deviance.Value([.. theta.Select((own, i) => i == j ? value : own)]) - peak) / 2;
            var costs = new[] { theta[j] - move, theta[j] + move }.Where(value => value >= parameters[j].Lower && value <= parameters[j].Upper).Select(At);
            return costs.Select(cost => double.IsNaN(cost) ? double.PositiveInfinity : cost).DefaultIfEmpty(double.PositiveInfinity).Max();
        }

        // Without bounds to tell a parameter's size, its own value does.
        double Size(int j) => parameters[j].IsBounded ? parameters[j].Scale(theta[j]) : Math.Abs(theta[j]);
        var deputies = Arrow.Deputies(parameters);
        foreach (var share in TinyMoves)
        {
            foreach (var j in free.DistinctBy(j => deputies[j]))
            {
                var move = share * Size(j);
                var cost = Cost(j, move);

                // Under wide bounds even a tiny share is many standard errors, and no peak is a parabola that far out.
                for (var halving = 0; halving < MostHalvings && cost > Noticeable && Cost(j, move / 2) is > Noticeable and var nearer; halving++)
                {
                    (move, cost) = (move / 2, nearer);
                }

                if (cost > Noticeable && double.IsFinite(cost) && Cost(j, Further * move) < LeastGrowth * cost)
                {
                    return Describe(parameters[j], move, cost);
                }
            }
        }

        return null;
    }

    private static Warning Describe(Parameter parameter, double move, double cost) => new(
        Code,
        $"This is a spike of the likelihood, and no sound estimate: changing {parameter.Name} by {move:G2} moves the log likelihood by {cost:G3}, "
        + "and the likelihood is not smooth there. So there are no standard errors, and another search may end elsewhere. "
        + "If the model feeds back on itself, narrow the bounds to where it is stable, or use simulated moments.");
}
