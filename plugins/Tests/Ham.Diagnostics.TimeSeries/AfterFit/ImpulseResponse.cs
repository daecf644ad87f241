namespace Ham.Diagnostics.TimeSeries;

/// <summary>The generalised impulse response of Koop, Pesaran and Potter (1996), with a band over the parameters.</summary>
internal sealed class ImpulseResponse : ProcessDiagnostic
{
    /// <summary>A large system has a figure for each series under only its first shocks.</summary>
    private const int MostFigures = 36;

    public override string Name => "impulse-response";

    public override string Description => "The mean response of each series to a rise in one error";

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Text("shock", null, "The laws whose errors are raised, by the names on their left sides; by default each in turn"),
        OptionSpec.Number("size", 1, -100, 100, "The rise, in standard deviations of the error"),
        Horizon(20),
        OptionSpec.Text("from", null, "The date of the state to start from; by default the response is averaged over the sample's states"),
        Paths(1000, "The number of futures that are compared, under each draw of the parameters"),
        Level,
        Parameters,
        Particles(1024),
    ];

    protected override string? Refuse(Subject subject, OptionValues options)
    {
        var known = subject.Outline.Laws.Select(law => law.Name).ToList();
        if (known.Count == 0)
        {
            return "the model has no error to raise";
        }

        if (ShockNames(subject, options).Except(known).FirstOrDefault() is { } unknown)
        {
            return $"the model has no shock '{unknown}'; it has {string.Join(", ", known)}";
        }

        if (subject.RefuseFrom(options) is { } refusal)
        {
            return refusal;
        }

        var wanted = WantedRows(subject, options);
        string? Gap(List<int> rows, int g) => subject.Create(g, Subject.FewestLanes).RefuseRow(rows[0] + options.Count("horizon"));
        var gaps = wanted.Index().Where(group => group.Item.Count > 0).Select(group => Gap(group.Item, group.Index));
        return gaps.Contains(null) ? null : gaps.FirstOrDefault() ?? "the burn-in takes every row";
    }

    protected override Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context)
    {
        var (horizon, level, size) = (options.Count("horizon"), options.Number("level"), options.Number("size"));
        var (uncertainty, tally, shocks) = (new Uncertainty(fit, options, context), new Hidden.Tally(), ShockNames(subject, options));
        var hidden = subject.Groups.Select((_, g) => Hidden.Of(subject, g, options, tally)).ToList();
        var lanes = hidden.Min(one => one?.Runs) ?? (uncertainty.Varies ? subject.Draws : Subject.FewestLanes);
        var (laws, hasDate) = (subject.Outline.Laws.Select(law => law.Name).ToList(), options.Has("from"));
        var responses = new Responses([.. shocks.Select(name => new Impulse(laws.IndexOf(name), size))], subject.Series.Count, horizon, lanes, uncertainty.Varies);
        foreach (var (g, pairs) in PairsByRow(subject, options).Index().Where(group => group.Item.Any(count => count > 0)))
        {
            var part = context.Part($"group {g}");
            var replay = Replay.Of(subject, g, uncertainty.Draw(lanes), lanes, hidden[g], part);
            replay.RunsFree = subject.WhyNoState is not null && !hasDate;
            responses.Add(replay, pairs, new Survivors(subject, g, lanes), part);
            context.Report((g + 1.0) / subject.Groups.Count);
        }

        var summariser = new Summariser(lanes, level);
        Summary Summarise(double[] byLane) =>
            summariser.Of(byLane) is var law && uncertainty.Varies ? law : law with { Lower = law.Mean, Upper = law.Mean };
        List<Curve> curves =
        [
            .. from k in Enumerable.Range(0, shocks.Count)
               from i in Enumerable.Range(0, subject.Series.Count)
               select new Curve(shocks[k], subject.Series[i], [.. Enumerable.Range(0, horizon + 1).Select(step => Summarise(responses.Of(k, i, step)))]),
        ];

        var rows = curves.SelectMany(curve => curve.Steps.Select(Cell[] (law, step) => [curve.Shock, curve.Series, step, law.Mean, law.Lower, law.Upper]));
        var band = uncertainty.Varies ? $", with a {Percent(level)} band" : "";
        var table = new Table(Name, $"Responses to a shock of {size:G4} sd{band}", ["shock", "series", "step", "mean", "lower", "upper"], [.. rows]);
        return new Findings
        {
            Tables = [table with { Notes = [StartNote(subject, options, responses.Paths / (uncertainty.Varies ? lanes : 1)), uncertainty.Note, .. tally.Notes] }],
            Figures = Draw(curves, size, uncertainty.Varies ? level : null),
            Warnings = [.. Survivors.Warn(responses.Lost, responses.Paths), .. hasDate ? subject.Unfiltered : [], .. uncertainty.Warnings, .. tally.Warnings],
            Answer = Conclude(curves[0], size),
        };
    }

    private static List<string> ShockNames(Subject subject, OptionValues options) => options.Has("shock")
        ? [.. options.Text("shock").Split(',', StringSplitOptions.TrimEntries).Distinct()]
        : [.. subject.Outline.Laws.Select(law => law.Name)];

    /// <summary>For each group, the rows in which the impulse should fall: the one after <c>from</c>, or all past the burn-in.</summary>
    private static List<List<int>> WantedRows(Subject subject, OptionValues options) => options.Has("from")
        ? [.. subject.RowsOf(options.Text("from")).Select(List<int> (row) => row < 0 ? [] : [row + 1])]
        : [.. subject.Groups.Select(group => Enumerable.Range(0, group.Rows.Length).Skip(subject.Outline.BurnIn).ToList())];

    /// <summary>Spreads the pairs of futures evenly over the wanted rows from which the outside series reach the horizon.</summary>
    private static int[][] PairsByRow(Subject subject, OptionValues options)
    {
        IEnumerable<(int Group, int Row)> Reaching(List<int> rows, int g)
        {
            var process = subject.Create(g, Subject.FewestLanes);
            return rows.Take(1 + rows.FindLastIndex(row => process.RefuseRow(row + options.Count("horizon")) is null)).Select(row => (g, row));
        }

        var starts = WantedRows(subject, options).SelectMany(Reaching).ToList();
        var (pairs, byRow) = ((options.Count("paths") + 1) / 2, subject.Groups.Select(group => new int[group.Rows.Length + 1]).ToArray());
        for (var pair = 0; pair < pairs; pair++)
        {
            var (group, row) = starts[(int)((pair + 0.5) * starts.Count / pairs)];
            byRow[group][row]++;
        }

        return byRow;
    }

    private static string StartNote(Subject subject, OptionValues options, long futures)
    {
        var start = options.Has("from") ? $"from the state on {options.Text("from")}; step 0 is the next period"
            : subject.WhyNoState is null ? "from states spread over the sample"
            : "from states that the model simulates, since no filter can tell them from the data";
        return $"The mean difference over {futures} futures{(subject.IsPanel ? " of all groups" : "")}, {start}.";
    }

    /// <summary>Those outputs that some part of the shock reaches.</summary>
    private static IEnumerable<IGrouping<(string Shock, string Name), Curve>> ByOutput(List<Curve> curves) =>
        curves.GroupBy(curve => (curve.Shock, IndexedOutputs.OutputOf(curve.Series))).Where(output => output.Any(Moves));

    private static bool Moves(Curve curve) => Array.Exists(curve.Steps, law => Math.Abs(law.Mean) > 0);

    /// <summary>The elements of an indexed output share a figure.</summary>
    private List<Figure> Draw(List<Curve> curves, double size, double? level) =>
    [
        .. from output in ByOutput(curves).Take(MostFigures)
           let title = $"The response of {output.Key.Name} to a shock of {size:G4} sd in {output.Key.Shock}"
           let layers = Plots.Gather(output.Select(curve => (curve.Series, Layers(curve, level))))
           select new Figure($"{Name}-{output.Key.Shock}-{output.Key.Name}", title, layers)
           {
               XLabel = "periods after the shock",
               YLabel = output.Key.Name,
           },
    ];

    private static Layer[] Layers(Curve curve, double? level)
    {
        double[] steps = [.. curve.Steps.Select((_, step) => (double)step)];
        double[] Column(Func<Summary, double> part) => [.. curve.Steps.Select(part)];
        Layer[] band = level is null ? [] : [new(LayerKind.Band, $"{Percent(level.Value)} band", steps, Column(law => law.Lower)) { Upper = Column(law => law.Upper) }];
        return [.. band, new(LayerKind.Line, "mean response", steps, Column(law => law.Mean)), new(LayerKind.Guide, "", steps, Column(_ => 0))];
    }

    private static string? Conclude(Curve curve, double size)
    {
        var known = curve.Steps.Select(law => law.Mean).TakeWhile(double.IsFinite).ToList();
        if (known.Count < curve.Steps.Length || known.TrueForAll(mean => mean == 0))
        {
            return null;
        }

        var peak = known.IndexOf(known.MaxBy(Math.Abs));
        var faded = 1 + known.FindLastIndex(mean => Math.Abs(mean) >= 0.5 * Math.Abs(known[peak]));
        var fading = faded < known.Count ? $", and by under half as much from step {faded} on" : $"; it has not halved by step {known.Count - 1}";
        return $"A shock of {size:G4} sd in {curve.Shock} moves {curve.Series} most at step {peak}, by {Round(known[peak])}{fading}.";
    }

    private sealed record Curve(string Shock, string Series, Summary[] Steps);
}
