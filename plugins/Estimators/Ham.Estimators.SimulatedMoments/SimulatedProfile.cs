namespace Ham.Estimators.SimulatedMoments;

/// <summary>J with one parameter held, on fixed shocks, and scaled so that simulation noise does not narrow a confidence set.</summary>
internal sealed class SimulatedProfile : IProfile
{
    /// <summary>A profile moves a little at a time, so a few steps from the best neighbour are enough.</summary>
    private const int MostSteps = 5;

    /// <summary>A profile takes thousands of evaluations, and this many samples add only 3% to the statistics' variance.</summary>
    private const int MostPaths = 32;

    private readonly Criterion criterion;
    private readonly int paths;

    public SimulatedProfile(EstimationProblem problem, WorkContext context)
    {
        var target = new Target(problem, context);
        (paths, Conditions) = (Math.Min(MostPaths, problem.Options.Count(SimulatedMomentsEstimator.PathsOption)), target.Statistics.Length);
        criterion = new Criterion(problem.Model.Parameters, target, new SimulatedSamples(problem, target.List, paths, context.Random("profile")));
    }

    public int Conditions { get; }

    public LocalMinimum Lowest(int held, double value, IEnumerable<IReadOnlyList<double>> from, WorkContext context)
    {
        IReadOnlyList<double> Holding(IReadOnlyList<double> values) => [.. values.Select((own, j) => j == held ? value : own)];
        var start = criterion.At([.. from.Select(values => criterion.ToPlace(Holding(values)))], context).MinBy(point => point.J)!;
        var end = LevenbergMarquardt.Descend(criterion, LevenbergMarquardt.StartAt(start), MostSteps, context, held).End;
        return new LocalMinimum(Holding(criterion.ToValues(end.Place)), end.J / (1 + (1.0 / paths)), 1);
    }
}
