namespace Ham.Diagnostics.Ranking;

/// <summary>How well a fit foresaw one row. A value that does not exist is NaN.</summary>
internal readonly record struct Score(double LogDensity, double SquaredError);

/// <summary>A fit with its score on each date. Out of sample, <paramref name="Fit"/> is that of the last window with an estimate.</summary>
internal sealed record Contestant(Fit Fit, IReadOnlyDictionary<DateOnly, Score> Scores, IReadOnlyList<string> WarningCodes, bool SeesNews)
{
    /// <summary>A change in the last row's news that any model which reads it will notice.</summary>
    private const double Nudge = 0.01;

    /// <summary>A switching model ignores the news in some regimes, so one row cannot clear it.</summary>
    private const int RowsTriedForNews = 24;

    public int FailedWindows { get; private init; }

    /// <summary>A filter at a point that matches moments can take minutes and says little, so such a fit is judged by its J.</summary>
    public static bool HasDensity(Fit fit) =>
        ModelLikelihood.Refuse(fit.Problem.Model) is null && (fit.Estimate.Simulation is null || !ModelLikelihood.Of(fit).IsNoisy);

    public static Contestant InSample(Fit fit, WorkContext context)
    {
        var scores = ScoresOf(fit, fit.Problem.Sample, firstRow: 0, context);
        return new(fit, scores, CodesOf(fit), ReadsNews(fit, context));
    }

    /// <summary>Scores the rows after each window at that window's estimate; null if no window has one.</summary>
    public static Contestant? OutOfSample(IReadOnlyList<Window> windows, WorkContext context)
    {
        var scores = new Dictionary<DateOnly, Score>?[windows.Count];
        var codes = new string[windows.Count][];
        var done = 0;
        context.For(windows.Count, index =>
        {
            var (sample, fit, continued) = windows[index];
            scores[index] = fit is null ? null : ScoresOf(fit, continued!, firstRow: sample.Length, context.Part($"window {index}"));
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

    private static Dictionary<DateOnly, Score> ScoresOf(Fit fit, Sample sample, int firstRow, WorkContext context)
    {
        var model = fit.Problem.Model;
        var likelihood = ModelLikelihood.Of(fit, sample);
        (double[]? density, IReadOnlyList<double>? forecast) =
            HasDensity(fit) ? likelihood.ByRow(fit.Estimate.Values, context.Part(model.Model.Name)) : (null, null);
        if (density is not null)
        {
            firstRow = Math.Max(firstRow, sample.Length - likelihood.Rows);
        }

        if (forecast is null && model.Parts.Fitted.Exists)
        {
            var series = FittedSeries.Of(model, sample, fit.Estimate.Values);
            (forecast, firstRow) = (series.Return, Math.Max(firstRow, series.BurnIn));
        }

        var scores = new Dictionary<DateOnly, Score>();
        for (var t = firstRow; t < sample.Length && (density is not null || forecast is not null); t++)
        {
            var error = sample.Return[t] - (forecast?[t] ?? double.NaN);
            scores[sample.Dates[t]] = new(density?[t] ?? double.NaN, error * error);
        }

        return scores;
    }

    /// <summary>Whether some row's score moves with that row's own fundamental, dividend or further series.</summary>
    private static bool ReadsNews(Fit fit, WorkContext context)
    {
        var (sample, model) = (fit.Problem.Sample, fit.Problem.Model.Model);
        if (!sample.HasFundamental && !model.NeedsDividend && model.SeriesNames.Count == 0)
        {
            return false;
        }

        // A filter's score is a mean over regimes, and each run of it is dear.
        var tries = ModelLikelihood.Of(fit).IsNoisy ? 1 : RowsTriedForNews;
        var lengths = Enumerable.Range(0, tries).Select(k => sample.Length - (k * sample.Length / (2 * tries))).Distinct();
        return lengths.Any(length => ReadsLastNews(fit, sample.Head(length), context));
    }

    private static bool ReadsLastNews(Fit fit, Sample sample, WorkContext context)
    {
        var last = sample.Length - 1;
        static double Nudged(double value) => value + (Nudge * (1 + Math.Abs(value)));
        var nudged = sample with
        {
            Calibration = sample.Calibration,
            Fundamental = sample.HasFundamental ? sample.Fundamental.SetItem(last, Nudged(sample.Fundamental[last])) : sample.Fundamental,
            Dividend = sample.Dividend.IsEmpty ? sample.Dividend : sample.Dividend.SetItem(last, Nudged(sample.Dividend[last])),
            Series = sample.Series.ToDictionary(series => series.Key, series => series.Value.SetItem(last, Nudged(series.Value[last]))),
        };
        return !ScoresOf(fit, sample, last, context).Values.SequenceEqual(ScoresOf(fit, nudged, last, context).Values);
    }
}
