namespace Ham.Estimators.Bayes;

/// <summary>What some transitions did, added up.</summary>
internal readonly record struct Tally(int Transitions, long Steps, int Divergences, int CutShort)
{
    public double MeanSteps => (double)Steps / Transitions;

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate((sum, next) =>
        new(sum.Transitions + next.Transitions, sum.Steps + next.Steps, sum.Divergences + next.Divergences, sum.CutShort + next.CutShort));

    public Tally With(Transition next) =>
        new(Transitions + 1, Steps + next.Steps, Divergences + (next.Diverged ? 1 : 0), CutShort + (next.IsCutShort ? 1 : 0));
}

/// <summary>One chain of the no-U-turn sampler: its windows of warm-up, and then its draws. It belongs to one thread at a time.</summary>
internal sealed class NutsChain(Target target, WorkContext context)
{
    private readonly double[] gap = Blocks.New(target.Dimensions);
    private double[][] columns = [];
    private double[] logRatios = [];

    public Target Target => target;

    public Trajectory Trajectory { get; } = new(target, context.Random("trajectory"));

    public double Step { get; set; } = 1;

    /// <summary>Of the last window, or of the draws.</summary>
    public Tally Tally { get; private set; }

    /// <summary>The last window's points.</summary>
    public List<double[]> Window { get; } = [];

    /// <summary>For each draw, the log of the posterior over the law that the evidence is bridged to.</summary>
    public double[] LogRatios => logRatios;

    public double[] Draws(int parameter) => columns[parameter];

    /// <summary>Runs a window of warm-up, in which the step is tuned.</summary>
    public void WarmUp(int length, double acceptance, int deepest)
    {
        // A step that is split always passes, and would be tuned ever longer.
        Trajectory.SplitsSteps = false;
        var tuner = new StepSize(StepSize.Find(Trajectory, Step, acceptance), acceptance);
        Window.Clear();
        Tally = default;
        for (var i = 0; i < length; i++)
        {
            tuner.Learn(Advance(tuner.Next, deepest).Acceptance);
            Window.Add([.. Trajectory.Position]);
        }

        Step = tuner.Settled;
    }

    /// <summary>Forgets any draws.</summary>
    public void EndWarmUp(int parameters) => (columns, logRatios, Tally) = ([.. Enumerable.Repeat<double[]>([], parameters)], [], default);

    public void MakeRoom(int more)
    {
        Array.Resize(ref logRatios, logRatios.Length + more);
        foreach (ref var column in columns.AsSpan())
        {
            Array.Resize(ref column, logRatios.Length);
        }
    }

    public void Draw(int count, Bridge? bridge)
    {
        Trajectory.SplitsSteps = true;
        for (var i = 0; i < count; i++)
        {
            var row = Tally.Transitions;
            Advance(Step, Trajectory.DeepestTree);
            target.Pass.Forward(Trajectory.Position);
            for (var j = 0; j < columns.Length; j++)
            {
                columns[j][row] = target.Pass.Values[j];
            }

            logRatios[row] = Trajectory.LogDensity - (bridge?.LogDensity(Trajectory.Position, gap) ?? 0);
        }
    }

    private Transition Advance(double step, int deepest)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var transition = Trajectory.Advance(step, deepest);
        Tally = Tally.With(transition);
        return transition;
    }
}
