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

    protected override string? Refuse(Subject subject, OptionValues options) => Futures.Refuse(subject, options);

    protected override Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context)
    {
        var (horizon, paths, level) = (options.Count("horizon"), options.Count("paths"), options.Number("level"));
        var (uncertainty, tally) = (new Uncertainty(fit, options, context), new Hidden.Tally());
        var (fans, lost, draws) = (new List<Summary[][]>(), 0L, paths);
        for (var g = 0; g < subject.Groups.Count; g++)
        {
            var futures = new Futures(subject, g, uncertainty, tally, options, context.Part($"group {g}"));
            fans.Add(Fan(futures, subject.Series.Count, horizon));
            (lost, draws) = (lost + futures.Lost, Math.Min(draws, futures.Draws));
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
            Answer = fans.Count > 1 ? ConcludeForGroups(subject, fans) : Conclude(subject, fans[0], level),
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

    /// <summary>By series and step.</summary>
    private static Summary[][] Fan(Futures futures, int series, int horizon)
    {
        Summary[][] fan = [.. Enumerable.Range(0, series).Select(_ => new Summary[horizon])];
        for (var step = 0; step < horizon; step++)
        {
            var values = futures.Step();
            for (var i = 0; i < series; i++)
            {
                fan[i][step] = futures.Summarise(values[i]);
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

    /// <summary>A market's price, which follows its return, or a system's first series.</summary>
    private static int LeadingSeries(Subject subject) => subject.Model.Parts.IsMarket ? 1 : 0;

    private static string? ConcludeForGroups(Subject subject, List<Summary[][]> fans)
    {
        var series = LeadingSeries(subject);
        var ends = subject.Groups.Zip(fans, (group, fan) => (group.Name, fan[series][^1].Median)).OrderBy(end => end.Median).ToList();
        var (lowest, highest) = (ends[0], ends[^1]);
        return ends.Exists(end => double.IsNaN(end.Median))
            ? null
            : $"The median forecasts of {subject.Series[series]} at step {fans[0][series].Length} run from {Round(lowest.Median)} "
                + $"in group '{lowest.Name}' to {Round(highest.Median)} in group '{highest.Name}'.";
    }

    private static string? Conclude(Subject subject, Summary[][] fan, double level)
    {
        var (series, rows) = (LeadingSeries(subject), subject.Groups[0].Rows);
        var (last, date) = (fan[series][^1], rows.Time.Format(DateOf(rows, fan[series].Length)));
        return double.IsNaN(last.Median)
            ? null
            : $"The median forecast of {subject.Series[series]} for {(rows.Time.IsNumbered ? "period " : "")}{date} is {Round(last.Median)}, "
                + $"with a {Percent(level)} band from {Round(last.Lower)} to {Round(last.Upper)}.";
    }
}
