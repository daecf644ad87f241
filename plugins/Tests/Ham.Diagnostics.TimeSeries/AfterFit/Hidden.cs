namespace Ham.Diagnostics.TimeSeries;

/// <summary>Draws what a fit's data leave hidden, with one run of a filter for each draw of the parameters, and counts the runs that fail.</summary>
internal sealed class Hidden(IHiddenFilter filter, Hidden.Tally tally)
{
    /// <summary>The runs of a particle filter. The histories of one run share their early rows, so fixed parameters need as many.</summary>
    private const int ParticleRuns = 64;

    private const int KalmanRuns = 256;

    /// <summary>How many draws of the parameters can be afforded.</summary>
    public int Runs => filter.IsExact ? KalmanRuns : ParticleRuns;

    /// <summary>Those of one group; null where the data and the parameters settle its state, or no filter can follow them.</summary>
    public static Hidden? Of(Subject subject, int group, OptionValues options, Tally tally) =>
        FilterOf(subject, group, options) is { } filter ? new Hidden(filter, tally) : null;

    public static IHiddenFilter? FilterOf(Subject subject, int group, OptionValues options)
    {
        var (parts, rows) = (subject.Model.Parts, subject.Groups[group].Rows);
        if (subject.WhyNoState is not null || parts.Fitted.Serves(rows) || parts.LogDensity.Serves(rows))
        {
            return null;
        }

        return (IHiddenFilter?)KalmanDraws.Of(subject, group) ?? new ParticleDraws(subject, group, options.Count("particles"));
    }

    public static HamException LostTrack() =>
        new("At these parameters the filter finds no hidden path that explains the data. Raise 'particles', or check the fit.");

    /// <summary>About <paramref name="count"/> draws, as many for each of the parameters that are given back.</summary>
    /// <exception cref="HamException">No run of the filter reached the last row.</exception>
    public (double[][] Thetas, T[] Draws) Draw<T>(double[][] thetas, int count, Func<IHiddenFilter, double[], int, WorkContext, T[]> draw, WorkContext context)
    {
        var runs = Math.Clamp(count, 1, filter.IsExact ? Math.Min(thetas.Length, KalmanRuns) : ParticleRuns);
        double[][] used = [.. Enumerable.Range(0, runs).Select(run => thetas[Lanes.ShareOf(run, runs, thetas.Length)])];
        var (draws, each) = (new T[runs][], (Math.Max(1, count) + runs - 1) / runs);
        context.For(runs, run => draws[run] = draw(filter, used[run], each, context.Part($"filter {run}")));

        var failed = draws.Count(run => run.Length == 0);
        tally.Add(filter, runs, failed);
        return failed < runs
            ? ([.. used.Where((_, run) => draws[run].Length > 0)], [.. draws.SelectMany(run => run)])
            : throw LostTrack();
    }

    /// <summary>What the filters of all groups did.</summary>
    public sealed class Tally
    {
        /// <summary>A filter whose usual row leaves it fewer particles than this has lost track of the state.</summary>
        private const double Collapsed = 20;

        private IHiddenFilter? used;
        private int runs, failed;
        private double fewest = double.PositiveInfinity;

        public IEnumerable<string> Notes => used is null ? [] : [$"What is hidden is drawn given the data, by {used.Method}."];

        public IEnumerable<Warning> Warnings => failed == 0
            ? Collapse(fewest)
            : [new("failed-draws", $"In {failed} of {runs} runs the filter found no path that explains the data. They are left out."), .. Collapse(fewest)];

        public static IEnumerable<Warning> Collapse(double effective) => effective < Collapsed
            ? [new("few-particles", $"In a typical row only {effective:F0} particles count, so what is hidden is poorly known. Raise 'particles'.")]
            : [];

        public void Add(IHiddenFilter filter, int moreRuns, int moreFailed) =>
            (used, runs, failed, fewest) = (filter, runs + moreRuns, failed + moreFailed, Math.Min(fewest, filter.EffectiveParticles));
    }
}
