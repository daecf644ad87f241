namespace Ham.Diagnostics.TimeSeries;

/// <summary>One group's history in many lanes, each under its own parameters, and with its own draw of what is hidden given all the data.</summary>
internal sealed class Replay
{
    /// <summary>The most hidden shocks that are kept, which is 128 MB. A long sample then has fewer distinct histories.</summary>
    private const int MostShocks = 1 << 24;

    private readonly BulkRandom random;
    private readonly History[] histories;
    private readonly int paths;

    /// <param name="thetas">Draws of the group's own parameters, which the paths share.</param>
    /// <param name="histories">As many for each of those; none where what is hidden is to be drawn from its own law.</param>
    public Replay(Subject subject, int group, double[][] thetas, History[] histories, int paths, WorkContext context)
    {
        var count = Subject.LanesFor(paths);
        (Lanes, this.paths, random) = (new Lanes(subject.Create(group, count), count), paths, new BulkRandom(context.Random("history")));
        (Thetas, this.histories) = (thetas, histories);
        Lanes.SetParameters(Thetas, paths);
        Lanes.Process.Start(Lanes.State, random);
        if (histories.Length > 0)
        {
            Lanes.Spread(Array.ConvertAll(histories, history => history.Start), paths, Lanes.State);
        }
    }

    public Lanes Lanes { get; }

    /// <summary>The group's own parameters, which the paths share.</summary>
    public double[][] Thetas { get; }

    /// <summary>Whether the model runs by itself, and not along the data.</summary>
    public bool RunsFree { get; set; }

    /// <param name="draws">Draws of all the sample's parameters.</param>
    /// <param name="hidden">The group's hidden variables; null if it has none, or if no filter can tell them.</param>
    public static Replay Of(Subject subject, int group, double[][] draws, int paths, Hidden? hidden, WorkContext context)
    {
        var own = Array.ConvertAll(draws, all => subject.OwnOf(all, group));
        var room = MostShocks / subject.Groups[group].Rows.Length / Math.Max(1, subject.Outline.Laws.Count);
        var (thetas, histories) = hidden?.Draw(own, Math.Min(paths, room), (filter, theta, count, part) => filter.DrawHistories(theta, count, part), context)
            ?? (own, []);
        return new(subject, group, thetas, histories, paths, context);
    }

    /// <summary>Takes the next row.</summary>
    public void Advance(int row)
    {
        var shocks = Lanes.Shocks;
        Lanes.DrawShocks(random);
        for (var lane = 0; histories.Length > 0 && lane < Lanes.Count; lane++)
        {
            var drawn = histories[Lanes.ShareOf(lane, paths, histories.Length)].Shocks;
            for (var law = 0; law < shocks.Count; law++)
            {
                shocks[law][lane] = drawn[(row * shocks.Count) + law];
            }
        }

        if (RunsFree)
        {
            Lanes.Step(row, shocks);
        }
        else
        {
            Lanes.Follow(row);
        }
    }
}
