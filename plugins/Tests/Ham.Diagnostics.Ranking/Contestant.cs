using System.Collections.Immutable;

namespace Ham.Diagnostics.Ranking;

/// <summary>How well a fit foresaw one row. A value that does not exist is NaN.</summary>
internal readonly record struct Score(double LogDensity, double SquaredError);

/// <summary>A fit with its score in each row. Out of sample, <paramref name="Fit"/> is that of the last window with an estimate.</summary>
internal sealed record Contestant(Fit Fit, IReadOnlyDictionary<Row, Score> Scores, IReadOnlyList<string> WarningCodes, bool SeesNews)
{
    /// <summary>A change in the last row's news that any model which reads it will notice.</summary>
    private const double Nudge = 0.01;

    /// <summary>A switching model ignores the news in some regimes, so one row cannot clear it.</summary>
    private const int RowsTriedForNews = 24;

    public int FailedWindows { get; private init; }

    /// <summary>Whether it is one of a system's benchmarks, which the ranking fits itself.</summary>
    public bool IsBenchmark { get; private init; }

    public IReadOnlyList<string> Observed => Fit.Problem.Model.Parts.Observed;

    /// <summary>A row that lacks a cell or a lag is no fault of a benchmark, and is left out.</summary>
    public Contestant AsBenchmark() =>
        this with { IsBenchmark = true, Scores = Scores.Where(score => !double.IsNaN(score.Value.LogDensity)).ToDictionary() };

    /// <summary>A filter at a point that matches moments can take minutes and says little, so such a fit is judged by its J.</summary>
    public static bool HasDensity(Fit fit) =>
        ModelLikelihood.Refuse(fit.Problem.Model) is null && (fit.Estimate.Simulation is null || !ModelLikelihood.Of(fit).IsNoisy);

    public static Contestant InSample(Fit fit, WorkContext context)
    {
        var scores = ScoresOf(fit, fit.Problem.Sample, firstRow: _ => 0, context);
        return new(fit, scores, CodesOf(fit), ReadsNews(fit, context));
    }

    /// <summary>Scores the rows after each window at that window's estimate; null if no window has one.</summary>
    public static Contestant? OutOfSample(IReadOnlyList<Window> windows, WorkContext context)
    {
        var scores = new Dictionary<Row, Score>?[windows.Count];
        var codes = new string[windows.Count][];
        var done = 0;
        context.For(windows.Count, index =>
        {
            var (sample, fit, continued) = windows[index];
            var fitted = sample.EachGroup.ToDictionary(group => group.Name, group => group.Rows.Length);
            scores[index] = fit is null ? null : ScoresOf(fit, continued!, group => fitted.GetValueOrDefault(group.Name), context.Part($"window {index}"));
            codes[index] = fit is null ? [] : CodesOf(fit);
            context.Report((double)Interlocked.Increment(ref done) / windows.Count);
        });

        var last = Array.FindLastIndex(scores, part => part is not null);
        if (last < 0)
        {
            return null;
        }

        var latest = windows[last].Fit!;
        var joined = scores.SelectMany(part => part ?? []).ToDictionary();
        return new(latest, joined, [.. codes.SelectMany(part => part).Distinct()], ReadsNews(latest, context))
        {
            FailedWindows = scores.Count(part => part is null),
        };
    }

    private static string[] CodesOf(Fit fit) => [.. fit.Estimate.Warnings.Select(warning => warning.Code)];

    /// <param name="firstRow">The first of a group's rows to score, unless it lies in the burn-in.</param>
    private static Dictionary<Row, Score> ScoresOf(Fit fit, Sample sample, Func<SampleGroup, int> firstRow, WorkContext context)
    {
        var model = fit.Problem.Model;
        var likelihood = ModelLikelihood.Of(fit, sample);
        var (density, forecast) = HasDensity(fit) ? likelihood.ByRow(fit.Estimate.Values, context.Part(model.Model.Name)) : (null, null);
        var burnIn = density is null ? 0 : (sample.Length - likelihood.Rows) / sample.EachGroup.Count;
        var errors = forecast is null || !model.Parts.IsMarket ? null : Differences(sample.Return, forecast);
        if (errors is null && HasForecast(fit, sample))
        {
            var series = FittedSeries.Of(model, sample, fit.Estimate.Values);
            errors = series.Equations is [var only] ? Differences(only.Actual, only.Expected) : Differences(sample.Return, series.Return);
            burnIn = Math.Max(burnIn, series.BurnIn);
        }

        var scores = new Dictionary<Row, Score>();
        foreach (var group in density is null && errors is null ? [] : sample.EachGroup)
        {
            for (var t = group.Start + Math.Max(burnIn, firstRow(group)); t < group.Start + group.Rows.Length; t++)
            {
                var error = errors?[t] ?? double.NaN;
                scores[new(group.Name, sample.Dates[t])] = new(density?[t] ?? double.NaN, error * error);
            }
        }

        return scores;
    }

    private static double[] Differences(IEnumerable<double> actual, IEnumerable<double> expected) => [.. actual.Zip(expected, (a, e) => a - e)];

    /// <summary>Squared errors compare only in the same units: those of a return, or of a system's one series as it was read.</summary>
    private static bool HasForecast(Fit fit, Sample sample)
    {
        var parts = fit.Problem.Model.Parts;
        return parts.Fitted.Serves(sample) && (parts.IsMarket || (parts.Observed.Count == 1 && Likelihoods.KeepsUnits(fit, sample)));
    }

    /// <summary>Whether some row's score moves with that row's own fundamental, dividend or a series that the model does not explain.</summary>
    private static bool ReadsNews(Fit fit, WorkContext context)
    {
        var (sample, model) = (fit.Problem.Sample, fit.Problem.Model);
        if (!sample.HasFundamental && !model.Model.NeedsDividend && !model.Model.SeriesNames.Except(model.Parts.Observed).Any())
        {
            return false;
        }

        // A filter's score is a mean over regimes, and each run of it is dear. A panel tries a row of each group at once.
        var tries = ModelLikelihood.Of(fit).IsNoisy ? 1 : Math.Max(1, RowsTriedForNews / sample.EachGroup.Count);
        var burnIn = fit.Series?.BurnIn ?? 0;
        Sample Cut(Sample rows, int step) => rows.Head(Math.Max(burnIn + 1, rows.Length - (step * rows.Length / (2 * tries))));
        var heads = Enumerable.Range(0, tries).Select(step => SampleRows.Change(sample, group => Cut(group.Rows, step)));
        return heads.DistinctBy(head => head.Length).Any(head => ReadsLastNews(fit, head, context));
    }

    private static bool ReadsLastNews(Fit fit, Sample sample, WorkContext context)
    {
        static ImmutableArray<double> Nudged(ImmutableArray<double> values) =>
            values.IsEmpty ? values : values.SetItem(values.Length - 1, values[^1] + (Nudge * (1 + Math.Abs(values[^1]))));
        var observed = fit.Problem.Model.Parts.Observed;
        Sample WithNews(Sample rows) => rows with
        {
            Calibration = rows.Calibration,
            Fundamental = rows.HasFundamental ? Nudged(rows.Fundamental) : rows.Fundamental,
            Dividend = Nudged(rows.Dividend),
            Series = rows.Series.ToDictionary(series => series.Key, series => observed.Contains(series.Key) ? series.Value : Nudged(series.Value)),
        };
        IEnumerable<Score> Last(Sample rows) => ScoresOf(fit, rows, group => group.Rows.Length - 1, context).Values;
        return !Last(sample).SequenceEqual(Last(SampleRows.Change(sample, group => WithNews(group.Rows))));
    }
}
