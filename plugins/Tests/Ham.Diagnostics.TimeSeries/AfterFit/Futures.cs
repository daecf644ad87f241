namespace Ham.Diagnostics.TimeSeries;

/// <summary>
/// One group's paths after the sample, each with its parameters, from the last state or its filtered law.
/// It reads the options <c>horizon</c>, <c>paths</c>, <c>level</c> and <c>particles</c>.
/// </summary>
internal sealed class Futures
{
    private readonly Lanes lanes;
    private readonly Survivors survivors;
    private readonly Summariser summariser;
    private readonly BulkRandom random;
    private readonly CancellationToken cancellation;
    private int row;

    public Futures(Subject subject, int group, Uncertainty uncertainty, Hidden.Tally tally, OptionValues options, WorkContext context)
    {
        var paths = options.Count("paths");
        var (thetas, states) = Hidden.Of(subject, group, options, tally) is { } hidden
            ? FilteredStates(subject, group, hidden, uncertainty, paths, context)
            : LastStates(subject, group, uncertainty, paths, options.Count("horizon"), context);
        lanes = new Lanes(subject.Create(group, Subject.LanesFor(paths)), Subject.LanesFor(paths));
        lanes.SetParameters(thetas, paths);
        Lanes.Spread(states, paths, lanes.State);

        (survivors, summariser) = (new Survivors(subject, group, paths), new Summariser(paths, options.Number("level")));
        (random, cancellation) = (new BulkRandom(context.Random("futures")), context.Cancellation);
        (row, Draws) = (subject.Groups[group].Rows.Length, thetas.Length);
    }

    /// <summary>How many draws of the parameters the paths share.</summary>
    public int Draws { get; }

    /// <summary>How many paths have exploded so far, for <see cref="Survivors.Warn"/>.</summary>
    public int Lost => survivors.Lost;

    /// <summary>Why the model cannot run as far as the horizon; null if it can.</summary>
    public static string? Refuse(Subject subject, OptionValues options)
    {
        string? RefuseGroup(SampleGroup group, int g) =>
            (g == 0 ? subject.Outline : subject.Create(g, Subject.FewestLanes)).RefuseRow(group.Rows.Length - 1 + options.Count("horizon")) is { } gap
                ? subject.IsPanel ? $"in group '{group.Name}', {gap}" : gap
                : null;
        return subject.Groups.Select(RefuseGroup).FirstOrDefault(refusal => refusal is not null);
    }

    /// <summary>
    /// The next period's values, by <see cref="Subject.Series"/> and then by path, with spare lanes at the end.
    /// A market's series 0 is the log return, and 1 the price in levels. The next step overwrites them.
    /// </summary>
    public SeriesMatrix Step()
    {
        cancellation.ThrowIfCancellationRequested();
        lanes.DrawShocks(random);
        lanes.Step(row++, lanes.Shocks);
        survivors.Check(lanes.Values);
        return lanes.Values;
    }

    /// <summary>The law of a number that each path has, over those that are not lost.</summary>
    public Summary Summarise(ReadOnlySpan<double> byPath) => summariser.Of(byPath, survivors.IsLost);

    private static (double[][] Thetas, double[][] States) FilteredStates(
        Subject subject, int group, Hidden hidden, Uncertainty uncertainty, int paths, WorkContext context)
    {
        var thetas = Array.ConvertAll(uncertainty.Draw(Math.Min(paths, hidden.Runs)), all => subject.OwnOf(all, group));
        return hidden.Draw(thetas, paths, (filter, theta, count, part) => filter.DrawLastStates(theta, count, part), context);
    }

    /// <summary>A last state that is the same under every draw is the data's own, and each path can then have a draw to itself.</summary>
    private static (double[][] Thetas, double[][] States) LastStates(
        Subject subject, int group, Uncertainty uncertainty, int paths, int horizon, WorkContext context)
    {
        var rows = subject.Groups[group].Rows.Length;
        var passes = (int)Math.Min(paths, Math.Max(subject.Draws, (long)paths * horizon / rows));
        passes = uncertainty.Varies || subject.WhyNoState is not null || subject.Outline.Laws.Any(law => law.IsHidden) ? passes : 1;
        var replay = Replay.Of(subject, group, uncertainty.Draw(passes), passes, hidden: null, context);
        for (var row = 0; row < rows; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            replay.Advance(row);
        }

        double[][] states = [.. Enumerable.Range(0, passes).Select(replay.Lanes.StateOf)];
        var measuresSd = subject.Outline.Laws.Where((_, law) => !subject.Outline.MeasuredSd(law).IsEmpty).Any();
        return !measuresSd && Array.TrueForAll(states, state => state.SequenceEqual(states[0]))
            ? (Array.ConvertAll(uncertainty.Draw(paths), all => subject.OwnOf(all, group)), [states[0]])
            : (replay.Thetas, states);
    }
}
