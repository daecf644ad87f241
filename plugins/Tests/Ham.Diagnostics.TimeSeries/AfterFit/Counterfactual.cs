namespace Ham.Diagnostics.TimeSeries;

/// <summary>History again, with the same standardised errors, under other parameters or constants.</summary>
internal sealed class Counterfactual : ProcessDiagnostic
{
    /// <summary>With no change, a path farther from the data than this share of their range has not given them back.</summary>
    private const double GivenBack = 1e-6;

    public override string Name => "counterfactual";

    public override string Description => "History again with the same errors, under other parameters or constants";

    public override IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Text("change", null, "New values of parameters or constants, as in chi=0"),
        OptionSpec.Text("from", null, "The first date under the change; by default the sample's first"),
        Paths(500, "The number of histories, which differ by their parameters and by what is hidden"),
        Level,
        Parameters,
        Particles(1024),
    ];

    protected override string? Refuse(Subject subject, OptionValues options)
    {
        var change = new Change(subject.Model, options);
        if ((change.Fault ?? subject.RefuseFrom(options) ?? subject.WhyNoState) is { } refusal)
        {
            return refusal;
        }

        var changed = change.Model.Parts.Process.Create(subject.Groups[0].Rows, Subject.FewestLanes);
        return changed.SeriesNames.SequenceEqual(subject.Series) ? null : $"{change} would change the list of outputs";
    }

    protected override Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context)
    {
        var (change, level) = (new Change(subject.Model, options), options.Number("level"));
        var (uncertainty, tally) = (new Uncertainty(fit, options, context), new Hidden.Tally());
        var (groups, lost, all) = (new List<Outcome>(), 0L, 0L);
        foreach (var (g, first) in FirstRows(subject, options).Index())
        {
            var (part, hidden) = (context.Part($"group {g}"), Hidden.Of(subject, g, options, tally));
            var isRandom = uncertainty.Varies || subject.Outline.Laws.Any(law => law.IsHidden) || hidden is not null || HasCountsOrGaps(subject, g);
            var paths = isRandom ? options.Count("paths") : 1;
            var replay = Replay.Of(subject, g, uncertainty.Draw(Math.Min(paths, hidden?.Runs ?? paths)), paths, hidden, part);
            var (other, survivors) = (new OtherHistory(subject, g, change, replay, paths, part), new Survivors(subject, g, paths));
            groups.Add(Compare(subject, g, first, replay, other, survivors, new Summariser(paths, level), part));
            (lost, all) = (lost + survivors.Lost, all + paths);
            context.Report((g + 1.0) / subject.Groups.Count);
        }

        string[] columns = ["series", "date", "actual", "counterfactual", "lower", "upper"];
        var table = Stack(subject, $"History under {change}, with a {Percent(level)} band", columns, groups.Select((group, g) => Rows(subject, g, group)));
        const string Medians = "The counterfactual, and the actual value of an output, are medians over the paths.";
        return new Findings
        {
            Tables = [table with { Notes = [Medians, uncertainty.Note, .. tally.Notes] }],
            Figures = OverTime(subject, subject.Series.Count, shown => $"The history of {shown} under {change}", (g, i) => Layers(subject, g, i, groups[g], level)),
            Warnings = [.. Survivors.Warn(lost, all), .. Drift(subject, groups, change), .. uncertainty.Warnings, .. tally.Warnings],
            Answer = change.IsNone ? null : Conclude(subject, groups, change),
        };
    }

    /// <summary>A count fits a range of errors, and a missing cell any.</summary>
    private static bool HasCountsOrGaps(Subject subject, int group) => Enumerable.Range(0, subject.Explained)
        .Select(series => subject.Data(group, series))
        .Any(data => Array.Exists(data, double.IsNaN) || Array.TrueForAll(data, double.IsInteger));

    /// <summary>Each group's first row under the change; its length if it ends before.</summary>
    private static IEnumerable<int> FirstRows(Subject subject, OptionValues options) => subject.Groups.Select(group =>
        options.Has("from") && group.Rows.Time.Parse(options.Text("from")) is var (first, _) ? group.Rows.Dates.Count(date => date < first) : 0);

    private static Outcome Compare(
        Subject subject, int group, int first, Replay replay, OtherHistory other, Survivors survivors, Summariser summariser, WorkContext context)
    {
        var rows = subject.Groups[group].Rows.Length;
        double[][] actual = [.. subject.Series.Select((_, i) => i < subject.InData ? subject.Data(group, i)[first..] : new double[rows - first])];
        Summary[][] changed = [.. subject.Series.Select(_ => new Summary[rows - first])];
        for (var row = 0; row < first; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            replay.Advance(row);
            other.Follow(row);
        }

        other.TakeState();
        for (var row = first; row < rows; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            replay.Advance(row);
            other.Step(row);
            survivors.Check(other.Lanes.Values);
            for (var i = 0; i < changed.Length; i++)
            {
                changed[i][row - first] = summariser.Of(other.Lanes.Values[i], survivors.IsLost);
                if (i >= subject.InData)
                {
                    actual[i][row - first] = summariser.Of(replay.Lanes.Values[i]).Median;
                }
            }
        }

        return new Outcome(first, actual, changed);
    }

    private static IEnumerable<Cell[]> Rows(Subject subject, int group, Outcome outcome)
    {
        var rows = subject.Groups[group].Rows;
        return outcome.Changed.SelectMany((path, i) => path.Select(Cell[] (law, t) =>
            [subject.Series[i], rows.Time.Format(rows.Dates[outcome.First + t]), outcome.Actual[i][t], law.Median, law.Lower, law.Upper]));
    }

    private static Layer[] Layers(Subject subject, int group, int series, Outcome outcome, double level)
    {
        var (days, path) = (Figure.Days(subject.Groups[group].Rows.Dates[outcome.First..]), outcome.Changed[series]);
        var band = new Layer(LayerKind.Band, $"{Percent(level)} band", days, [.. path.Select(law => law.Lower)]) { Upper = [.. path.Select(law => law.Upper)] };
        Layer[] lines = [new(LayerKind.Line, "actual", days, outcome.Actual[series]), new(LayerKind.Line, "counterfactual", days, [.. path.Select(law => law.Median)])];
        return Array.Exists(path, law => law.Lower < law.Upper) ? [.. lines, band] : lines;
    }

    /// <summary>With no change the data must come back. They do not where the model amplifies rounding, or an identity fails in them.</summary>
    private static IEnumerable<Warning> Drift(Subject subject, List<Outcome> groups, Change change)
    {
        for (var i = 0; change.IsNone && i < subject.Explained; i++)
        {
            var pairs = Pairs(groups, i);
            var gap = pairs.Select(pair => Math.Abs(pair.Changed - pair.Actual)).DefaultIfEmpty().Max();
            if (gap > GivenBack * pairs.Select(pair => Math.Abs(pair.Actual)).DefaultIfEmpty().Max())
            {
                yield return new("history-drifts", $"With no change, {subject.Series[i]} ends up as much as {Round(gap)} from the data. "
                    + "The model amplifies rounding errors, or one of its identities does not hold in the data. Set a later 'from'.");
                yield break;
            }
        }
    }

    private static List<(double Actual, double Changed)> Pairs(List<Outcome> groups, int series) =>
    [
        .. groups.SelectMany(group => group.Actual[series].Zip(group.Changed[series], (actual, law) => (actual, law.Median)))
            .Where(pair => double.IsFinite(pair.actual + pair.Median)),
    ];

    private static string? Conclude(Subject subject, List<Outcome> groups, Change change)
    {
        var isWhole = groups.TrueForAll(group => Array.TrueForAll(group.Changed[0], law => double.IsFinite(law.Median)));
        if (!isWhole || Pairs(groups, 0) is not { Count: > 0 } pairs)
        {
            return null;
        }

        var gap = Math.Sqrt(pairs.Average(pair => Math.Pow(pair.Changed - pair.Actual, 2)));
        var mean = pairs.Average(pair => pair.Actual);
        var sd = Math.Sqrt(pairs.Average(pair => Math.Pow(pair.Actual - mean, 2)));
        return $"Under {change}, {subject.Series[0]} would have differed from the data by {Round(gap)} in root mean square; its own sd is {Round(sd)}.";
    }

    /// <summary>By series, and by row from <paramref name="First"/> on.</summary>
    private sealed record Outcome(int First, double[][] Actual, Summary[][] Changed);
}
