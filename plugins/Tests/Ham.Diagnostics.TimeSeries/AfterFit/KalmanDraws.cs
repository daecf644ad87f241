namespace Ham.Diagnostics.TimeSeries;

/// <summary>Exact draws from the Kalman filter and smoother. Their states and shocks are matched to the process's by name.</summary>
internal sealed class KalmanDraws : IHiddenFilter
{
    /// <summary>Last states that share one history of what the filter does not carry, such as an output's own past.</summary>
    private const int StatesInHistory = 64;

    private readonly Subject subject;
    private readonly int group;
    private readonly Sample rows;

    /// <summary>The process's place for each named element of the filter's state, and for each of its shocks; -1 for one that it lacks.</summary>
    private readonly int[] states, laws;

    private KalmanDraws(Subject subject, int group, IStateSpace space)
    {
        (this.subject, this.group, rows) = (subject, group, subject.Groups[group].Rows);
        states = Places.Of(space.StateNames, subject.Outline.StateNames);
        laws = Places.Of(space.ShockNames, [.. subject.Outline.Laws.Select(law => law.Name)]);
    }

    public bool IsExact => true;

    public string Method => "the Kalman filter";

    /// <summary>Null for a model that has no state space on the group's rows, or does not name its shocks.</summary>
    public static KalmanDraws? Of(Subject subject, int group)
    {
        var (part, rows) = (subject.Model.Parts.StateSpace, subject.Groups[group].Rows);
        return part.Serves(rows) && part.Create(rows) is var space && space.ShockNames.Count == space.ShockCount ? new(subject, group, space) : null;
    }

    public double[][] DrawLastStates(double[] theta, int count, WorkContext context)
    {
        var histories = DrawHistories(theta, Math.Min(Subject.FewestLanes, 1 + (count / StatesInHistory)), context);
        if (histories.Length == 0)
        {
            return [];
        }

        var (replay, filter) = (new Replay(subject, group, [theta], histories, histories.Length, context), Start(theta));
        for (var row = 0; row < rows.Length; row++)
        {
            replay.Advance(row);
            filter.Step(row);
        }

        var (random, normals) = (new BulkRandom(context.Random("last")), new double[filter.Mean.Length]);
        double[] Draw(int draw)
        {
            random.Normal(normals);
            double[] hidden = [.. states.Select((_, i) => filter.Mean[i] + Series.Dot(filter.Root[i].AsSpan(0, normals.Length), normals))];
            return Place(hidden, states, replay.Lanes.StateOf(draw % histories.Length));
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    public History[] DrawHistories(double[] theta, int count, WorkContext context)
    {
        var smoother = new KalmanSmoother(CreateSpace(), rows.Length, theta);
        if (smoother.Fault is not null)
        {
            return [];
        }

        // What the data say nothing of keeps these draws from its own law.
        var (random, unseen) = (context.Random("smoother"), new BulkRandom(context.Random("unseen")));
        var lanes = new Lanes(subject.Create(group, Subject.LanesFor(count)), Subject.LanesFor(count));
        lanes.SetParameters([theta], count);
        lanes.Process.Start(lanes.State, unseen);
        History Draw(int lane)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (drawn, each) = (smoother.Draw(random), lanes.Shocks.Count);
            var shocks = new double[rows.Length * each];
            unseen.Normal(shocks);
            for (var row = 0; row < rows.Length; row++)
            {
                Place(drawn.Shocks[row], laws, shocks, row * each);
            }

            return new(Place(drawn.Initial, states, lanes.StateOf(lane)), shocks);
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    public double[][] Errors(double[] theta, WorkContext context)
    {
        var filter = Start(theta);
        double[][] errors = [.. Enumerable.Range(0, subject.Explained).Select(_ => new double[rows.Length])];
        for (var row = 0; row < rows.Length; row++)
        {
            filter.Step(row);
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i][row] = filter.Errors[i];
            }
        }

        return filter.Fault is { } fault ? throw new HamException(fault.Cause) : errors;
    }

    private static double[] Place(double[] values, int[] places, double[] target, int offset = 0)
    {
        for (var i = 0; i < places.Length; i++)
        {
            if (places[i] >= 0)
            {
                target[offset + places[i]] = values[i];
            }
        }

        return target;
    }

    private IStateSpace CreateSpace() => subject.Model.Parts.StateSpace.Create(rows);

    private KalmanFilter Start(double[] theta)
    {
        var filter = new KalmanFilter(CreateSpace());
        filter.Start(theta);
        return filter;
    }
}
