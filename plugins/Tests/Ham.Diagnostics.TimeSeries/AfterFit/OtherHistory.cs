namespace Ham.Diagnostics.TimeSeries;

/// <summary>A changed model that runs beside a replay, on its shocks. The two are matched by the names of their laws and states.</summary>
internal sealed class OtherHistory
{
    private readonly Lanes actual;
    private readonly int[] laws;
    private readonly BulkRandom random;

    public OtherHistory(Subject subject, int group, Change change, Replay replay, int paths, WorkContext context)
    {
        (actual, random) = (replay.Lanes, new BulkRandom(context.Random("new shocks")));
        Lanes = new Lanes(change.Model.Parts.Process.Create(subject.Groups[group].Rows, actual.Count), actual.Count);
        var changed = change.In(subject, group);
        double[] Changed(double[] theta) => [.. theta.Zip(changed, (old, given) => double.IsNaN(given) ? old : given)];
        Lanes.SetParameters(Array.ConvertAll(replay.Thetas, Changed), paths);
        Lanes.Process.Start(Lanes.State, random);
        laws = Places.Of([.. Lanes.Process.Laws.Select(law => law.Name)], [.. actual.Process.Laws.Select(law => law.Name)]);
    }

    public Lanes Lanes { get; }

    /// <summary>Before the change it only follows the data, for the sake of any state that the fitted model lacks.</summary>
    public void Follow(int row)
    {
        TakeShocks();
        Lanes.Follow(row);
    }

    public void TakeState()
    {
        var (own, fitted) = (Lanes.Process.StateNames, actual.Process.StateNames);
        var places = own.SequenceEqual(fitted) ? [.. Enumerable.Range(0, Math.Min(Lanes.State.Count, actual.State.Count))] : Places.Of(own, fitted);
        foreach (var (k, source) in places.Index().Where(place => place.Item >= 0))
        {
            actual.State[source].CopyTo(Lanes.State[k]);
        }
    }

    /// <summary>Takes the row that the replay took last.</summary>
    public void Step(int row)
    {
        TakeShocks();
        Lanes.Step(row, Lanes.Shocks);
    }

    /// <summary>An error whose sd is only measured keeps its size, which the change would otherwise measure anew.</summary>
    private void TakeShocks()
    {
        foreach (var (law, source) in laws.Index())
        {
            var shocks = Lanes.Shocks[law];
            if (source < 0)
            {
                random.Normal(shocks);
                continue;
            }

            actual.Shocks[source].CopyTo(shocks);
            ReadOnlySpan<double> was = actual.Process.MeasuredSd(source), now = Lanes.Process.MeasuredSd(law);
            for (var lane = 0; lane < Math.Min(was.Length, now.Length); lane++)
            {
                shocks[lane] *= was[lane] / now[lane];
            }
        }
    }
}
