using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Faults of a filter that all its runs share, so that neither their noise nor their weights show them.</summary>
internal static class FilterBlindSpots
{
    /// <summary>Lost particles that take less than this from the log likelihood change no conclusion.</summary>
    private const double LeastLoss = 0.1;

    /// <summary>An unbiased estimate is over e^3 times the truth at most 1 time in 20, and at a filter's usual noise hardly ever.</summary>
    private const double LeastGap = 3;

    /// <summary>With these, a probe draws an event of any chance down to 1e-8 several times in a row.</summary>
    private const int FewestProbeParticles = 1024;

    private const int Probes = 4, DatesShown = 5;

    /// <summary>The warning that particles were dropped for having no number; null if too few were to matter.</summary>
    public static Warning? LostParticles(FilterRecorder trace, Sample sample, int rows)
    {
        var loss = -trace.Undefined.Where(share => share < 1).Sum(share => Math.Log(1 - share));
        if (loss < LeastLoss)
        {
            return null;
        }

        var worst = Array.IndexOf(trace.Undefined, trace.Undefined.Max());
        return new(
            FilterReport.UndefinedParticles,
            $"The model gives no number for {100 * trace.Undefined.Sum() / rows:0.0###}% of the particles in an average row, "
            + $"and for {100 * trace.Undefined[worst]:0.0#}% on {sample.DayAt(worst)}. {(trace.Cause is null ? "" : trace.Cause + " ")}"
            + $"They are dropped, which takes {loss:F1} from the log likelihood and pushes the estimate toward values that lose fewer. "
            + "Guard the line with if(...) or max(...), or model the variable's log.");
    }

    /// <summary>The warning that an output overflowed in particles that the likelihood kept; null if none did.</summary>
    public static Warning? Overflow(FilterRecorder trace, Sample sample) => trace.Overflow is not var (row, name) ? null : new(
        FilterReport.UndefinedParticles,
        $"{name} overflows in some particles from {sample.DayAt(row)}. {(trace.Cause is null ? "" : trace.Cause + " ")}"
        + "Its path leaves them out. Keep the state from exploding, by narrower bounds or by modelling its log.");

    /// <summary>The log likelihoods of a few runs that also draw rare shocks.</summary>
    public static double[] Probe(FilterLikelihood filter, IReadOnlyList<double> theta, int particles, WorkContext context)
    {
        var probes = new double[Probes];
        context.For(Probes, run => probes[run] = filter.Probe(theta, Math.Max(particles, FewestProbeParticles), context, $"probe {run}"));
        return probes;
    }

    /// <summary>The warning that a filter which also draws rare shocks finds a higher likelihood; null if it does not.</summary>
    public static Warning? MissedTails(
        FilterLikelihood filter, IReadOnlyList<double> theta, int particles, FinalRuns final, Sample sample, WorkContext context)
    {
        var (trace, _, runs, probes) = final;
        var (value, error) = FilterReport.LogOfMean(runs);
        var gap = FilterReport.LogOfMean(probes).Value - value;
        if (!(gap > LeastGap + (Normal.Z95 * error)))
        {
            return null;
        }

        var probe = filter.Trace(theta, Math.Max(particles, FewestProbeParticles), context, $"probe {Array.IndexOf(probes, probes.Max())}");
        double Gain(int row) => probe.LogDensity[row] - trace.LogDensity[row];
        var rows = Enumerable.Range(0, sample.Length).Where(row => Gain(row) > 1).OrderByDescending(Gain).Take(DatesShown).Order().ToList();
        var dates = rows.Count == 0 ? "" : $", above all on {string.Join(", ", rows.Select(sample.DayAt))}";
        return new(
            FilterReport.Degenerate,
            $"The {particles} particles miss rare shocks: a filter that draws those on purpose finds a log likelihood {gap:F1} higher{dates}. "
            + "So the likelihood is too low by far more than its stated error, and the estimate may be off. "
            + $"Raise '{Likelihoods.Particles}' to many times 1 over the rare event's chance.");
    }
}
