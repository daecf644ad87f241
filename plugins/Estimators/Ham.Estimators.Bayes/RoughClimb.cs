namespace Ham.Estimators.Bayes;

/// <summary>
/// Finds the region of a posterior that may have no peak, in whatever units the data are. As in stochastic EM, the standardised members
/// are held at random distances from their means while the other parameters climb, and are then standardised anew.
/// </summary>
internal sealed class RoughClimb : IObjective
{
    private const int MostRounds = 30;

    /// <summary>A round that gains less than this in the log density is the last.</summary>
    private const double Settled = 2;

    private readonly Prior prior;
    private readonly Target target;
    private readonly double[] point, slopes;
    private readonly int[] climbing;

    private RoughClimb(Prior prior, Target target, double[] start)
    {
        (this.prior, this.target, point, slopes) = (prior, target, start, new double[start.Length]);

        // What a level without a standardised form depends on would shrink that level to a point.
        var held = prior.Levels.Where(level => !level.IsStandardised).SelectMany(level => level.Members).SelectMany(member => member.Given).ToHashSet();
        climbing = [.. Enumerable.Range(0, prior.Parameters.Count).Where(j => !prior.IsStandardised(j) && !held.Contains(j))];
    }

    /// <summary>The parameters' values; null if no point that was tried has a density.</summary>
    public static double[]? Run(EstimationProblem problem, WorkContext context)
    {
        var prior = new Prior(problem);
        var target = Target.Of(problem, prior);
        return NutsStart.FirstDefined(problem, prior, target, context) is { } start ? new RoughClimb(prior, target, start).Climb(context) : null;
    }

    /// <summary>Minus twice the log posterior.</summary>
    public double Value(ReadOnlySpan<double> theta)
    {
        for (var i = 0; i < climbing.Length; i++)
        {
            point[climbing[i]] = theta[i];
        }

        return -2 * target.Evaluate(point, slopes);
    }

    public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        for (var i = 0; i < climbing.Length; i++)
        {
            gradient[i] = -2 * slopes[climbing[i]];
        }
    }

    private double[] Climb(WorkContext context)
    {
        var random = context.Random("distances");
        var distances = prior.Parameters.Select((_, j) => (Place: j, Distance: random.NextNormal())).Where(each => prior.IsStandardised(each.Place)).ToList();
        Parameter[] box = [.. climbing.Select(j => new Parameter(prior.Parameters[j].Name, -Marginal.Farthest, Marginal.Farthest))];
        var values = prior.ToValues(point);
        for (var (round, gain) = (0, double.PositiveInfinity); round < MostRounds && gain > Settled && box.Length > 0; round++)
        {
            Standardiser.Refit(prior, target, [point]);
            distances.ForEach(member => point[member.Place] = member.Distance);
            var from = Array.ConvertAll(climbing, j => point[j]);
            var before = Value(from);
            if (!double.IsFinite(before))
            {
                break;
            }

            gain = (before - Value([.. new BoundedMinimizer(box).Minimize(this, from, context.Cancellation).Values])) / 2;
            values = prior.ToValues(point);
        }

        return values;
    }
}
