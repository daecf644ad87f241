namespace Ham.Diagnostics.TimeSeries;

/// <summary>The law of each series in the periods after the sample, from the last state or its filtered law.</summary>
internal sealed class Forecast : ProcessDiagnostic
{
    /// <summary>A fan is drawn after this many horizons of the data.</summary>
    private const int HorizonsShown = 4;

    public override string Name => "forecast";

    public override string Description => "A fan of forecasts for the periods after the sample";

    public override IReadOnlyList<OptionSpec> Options { get; } =
        [Horizon(12), Paths(10_000, "The number of simulated futures"), Level, Parameters, Particles(1024)];

    protected override string? Refuse(Subject subject, OptionValues options)
    {
        string? RefuseGroup(SampleGroup group, int g) =>
            (g == 0 ? subject.Outline : subject.Create(g, Subject.FewestLanes)).RefuseRow(group.Rows.Length - 1 + options.Count("horizon")) is { } gap
                ? subject.IsPanel ? $"in {group.Name}, {gap}" : gap
                : null;
        return subject.Groups.Select(RefuseGroup).FirstOrDefault(refusal => refusal is not null);
    }

    protected override Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context)
    {
        var (horizon, paths, level) = (options.Count("horizon"), options.Count("paths"), options.Number("level"));
        var (uncertainty, tally) = (new Uncertainty(fit, options, context), new Hidden.Tally());
        var (fans, lost, draws) = (new List<Summary[][]>(), 0L, paths);
        for (var g = 0; g < subject.Groups.Count; g++)
        {
            var part = context.Part($"group {g}");
            var (thetas, states) = Hidden.Of(subject, g, options, tally) is { } hidden
                ? FilteredStates(subject, g, hidden, uncertainty, paths, part)
                : LastStates(subject, g, uncertainty, paths, horizon, part);
            var survivors = new Survivors(subject, g, paths);
            fans.Add(Fan(subject, g, thetas, states, survivors, options, part));
            (lost, draws) = (lost + survivors.Lost, Math.Min(draws, thetas.Length));
            context.Report((g + 1.0) / subject.Groups.Count);
        }

        var shared = uncertainty.Varies && draws < paths ? $" They share {draws} draws of the parameters." : "";
        string[] columns = ["series", "step", "date", "mean", "sd", "lower", "median", "upper"];
        var table = Stack(subject, $"Forecasts, with a {Percent(level)} band", columns, fans.Select((fan, g) => Rows(subject, g, fan)));
        return new Findings
        {
            Tables = [table with { Notes = [$"Over {paths} simulated futures.{shared}", uncertainty.Note, .. Assumed(subject), .. tally.Notes] }],
            Figures = OverTime(subject, subject.Series.Count, shown => $"The forecast of {shown}", (g, i) => Layers(subject, g, i, fans[g][i], level)),
            Warnings = [.. Survivors.Warn(lost, (long)paths * fans.Count), .. subject.Unfiltered, .. uncertainty.Warnings, .. tally.Warnings],
            Answer = subject.IsPanel ? null : Conclude(subject, fans[0], level),
        };
    }

    /// <summary>What the forecast takes as known, so that the band leaves it out.</summary>
    private static IEnumerable<string> Assumed(Subject subject)
    {
        if (subject.Model.Model.NeedsFundamental && !subject.Outline.Laws.Any(law => law.Name == "fundamental"))
        {
            yield return "The fundamental has no law, so the band leaves out its news.";
        }

        if (subject.Model.Parts.IsMarket && subject.Groups.Any(group => group.Rows.PriceDrift != 0))
        {
            yield return "The removed trend is taken to go on.";
        }
    }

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

    /// <summary>By series and step.</summary>
    private static Summary[][] Fan(
        Subject subject, int group, double[][] thetas, double[][] states, Survivors survivors, OptionValues options, WorkContext context)
    {
        var (horizon, paths) = (options.Count("horizon"), options.Count("paths"));
        var lanes = new Lanes(subject.Create(group, Subject.LanesFor(paths)), Subject.LanesFor(paths));
        lanes.SetParameters(thetas, paths);
        Lanes.Spread(states, paths, lanes.State);

        var (random, summariser) = (new BulkRandom(context.Random("futures")), new Summariser(paths, options.Number("level")));
        Summary[][] fan = [.. subject.Series.Select(_ => new Summary[horizon])];
        for (var step = 0; step < horizon; step++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            lanes.DrawShocks(random);
            lanes.Step(subject.Groups[group].Rows.Length + step, lanes.Shocks);
            survivors.Check(lanes.Values);
            for (var i = 0; i < fan.Length; i++)
            {
                fan[i][step] = summariser.Of(lanes.Values[i], survivors.IsLost);
            }
        }

        return fan;
    }

    private static DateOnly DateOf(Sample rows, int step) => rows.Time.After(rows.Dates[^1], step);

    private static IEnumerable<Cell[]> Rows(Subject subject, int group, Summary[][] fan)
    {
        var rows = subject.Groups[group].Rows;
        return fan.SelectMany((steps, i) => steps.Select(Cell[] (law, k) =>
            [subject.Series[i], k + 1, rows.Time.Format(DateOf(rows, k + 1)), law.Mean, law.Sd, law.Lower, law.Median, law.Upper]));
    }

    private static Layer[] Layers(Subject subject, int group, int series, Summary[] steps, double level)
    {
        var rows = subject.Groups[group].Rows;
        var ahead = Figure.Days(steps.Select((_, k) => DateOf(rows, k + 1)));
        var (areaKind, lineKind) = steps.Length == 1 ? (LayerKind.Ranges, LayerKind.Points) : (LayerKind.Band, LayerKind.Line);
        Layer[] fan =
        [
            new(areaKind, $"{Percent(level)} band", ahead, [.. steps.Select(law => law.Lower)]) { Upper = [.. steps.Select(law => law.Upper)] },
            new(lineKind, "median", ahead, [.. steps.Select(law => law.Median)]),
        ];
        var recent = Math.Max(0, rows.Length - (HorizonsShown * Math.Max(steps.Length, 12)))..;
        return series < subject.InData ? [new(LayerKind.Line, "data", Figure.Days(rows.Dates[recent]), subject.Data(group, series)[recent]), .. fan] : fan;
    }

    private static string? Conclude(Subject subject, Summary[][] fan, double level)
    {
        var (series, rows) = (subject.Model.Parts.IsMarket ? 1 : 0, subject.Groups[0].Rows);
        var (last, date) = (fan[series][^1], rows.Time.Format(DateOf(rows, fan[series].Length)));
        return double.IsNaN(last.Median)
            ? null
            : $"The median forecast of {subject.Series[series]} for {(rows.Time.IsNumbered ? "period " : "")}{date} is {Round(last.Median)}, "
                + $"with a {Percent(level)} band from {Round(last.Lower)} to {Round(last.Upper)}.";
    }
}
