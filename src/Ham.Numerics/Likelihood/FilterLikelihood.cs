using System.Collections.Concurrent;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A model's log likelihood of the log price on one sample, by particle filter. Any number of threads may use it.</summary>
/// <param name="model">A model that is an <see cref="IFilterModel"/>.</param>
/// <param name="sample">The rows.</param>
public sealed class FilterLikelihood(ConfiguredModel model, Sample sample)
{
    /// <summary>The standard deviation of a log likelihood that is precise enough for standard errors.</summary>
    public const double PreciseSd = 0.4;

    /// <summary>The limits of the number of particles that Ham chooses by itself.</summary>
    public const int FewestParticles = 128, MostParticles = 32_768;

    private const int Trials = 16, MostGrowth = 4;

    private readonly ConcurrentBag<ParticleFilter> idle = [];

    /// <summary>The declaration of the option that sets the particles.</summary>
    public static OptionSpec Option { get; } =
        OptionSpec.Count(Likelihoods.Particles, null, ParticleFilter.Multiple, 10_000_000, "For a model with hidden variables: the filter's particles (default: from its measured noise)");

    /// <summary>The next number of particles that a filter can have.</summary>
    public static int RoundUp(double particles) => (int)Math.Ceiling(particles / ParticleFilter.Multiple) * ParticleFilter.Multiple;

    /// <summary>
    /// The standard deviation of a run behind a reported likelihood. To hold <see cref="PreciseSd"/> would cost the square of the rows,
    /// so on a long sample it grows, up to where the log of a mean of runs still holds.
    /// </summary>
    public static double ReportedSd(int rows)
    {
        const double UsualRows = 1000, LargestSd = 0.8;
        return Math.Clamp(PreciseSd * Math.Sqrt(rows / UsualRows), PreciseSd, LargestSd);
    }

    /// <summary>One estimate; minus infinity if in some row no particle could explain the price.</summary>
    public double At(IReadOnlyList<double> theta, int particles, SeededRandom random, CancellationToken cancellation) =>
        Use(particles, filter => filter.Run(theta, random, cancellation));

    /// <summary>Independent estimates at one point.</summary>
    public double[] Repeat(IReadOnlyList<double> theta, int particles, int count, WorkContext context)
    {
        var values = new double[count];
        context.For(count, run => values[run] = At(theta, particles, context.Random($"run {run} of {particles}"), context.Cancellation));
        return values;
    }

    /// <summary>About the fewest particles at which the log likelihood has that standard deviation, as measured at a point.</summary>
    public int ChooseParticles(IReadOnlyList<double> theta, double wantedSd, WorkContext context, int from = 2 * FewestParticles, int most = MostParticles)
    {
        for (var particles = RoundUp(Math.Min(from, most)); ; particles *= MostGrowth)
        {
            // The variance falls as 1 / particles once there are enough, and faster before, so it is extrapolated only a little way.
            var sd = Series.StandardDeviation(Repeat(theta, particles, Trials, context.Part("trials")));
            var needed = double.IsFinite(sd) ? particles * sd * sd / (wantedSd * wantedSd) : double.PositiveInfinity;
            if (needed <= 2 * MostGrowth * particles || MostGrowth * particles >= most)
            {
                return RoundUp(Math.Clamp(needed, Math.Min(FewestParticles, most), most));
            }
        }
    }

    /// <summary>A run in the order of that state, as <see cref="ByRow"/> gives it, and the coupling that suits runs near it.</summary>
    internal (double[]? Rows, Coupling Found) Lead(IReadOnlyList<double> theta, int particles, int? key, SeededRandom random, CancellationToken cancellation) =>
        Use(particles, filter =>
        {
            (filter.Coupling, filter.RowDensities) = (new Coupling(Resamples: null, key), new double[sample.Length]);
            filter.Pilot = new CouplingPilot(sample.Length, filter.Step.StateCount);
            var isSound = double.IsFinite(filter.Run(theta, random, cancellation));
            return (isSound ? filter.RowDensities : null, filter.Pilot.Result);
        });

    /// <summary>Each row's log density, with zero in the burn-in; null if the filter fails.</summary>
    internal double[]? ByRow(IReadOnlyList<double> theta, int particles, Coupling? coupling, SeededRandom random, CancellationToken cancellation) =>
        Use(particles, filter =>
        {
            (filter.Coupling, filter.RowDensities) = (coupling, new double[sample.Length]);
            return double.IsFinite(filter.Run(theta, random, cancellation)) ? filter.RowDensities : null;
        });

    /// <summary>An estimate on <see cref="TailShocks"/>. The same name gives the same run.</summary>
    internal double Probe(IReadOnlyList<double> theta, int particles, WorkContext context, string name) =>
        new ParticleFilter(model, sample, RoundUp(particles)) { ProbesTails = true }.Run(theta, context.Random(name), context.Cancellation);

    /// <summary>A run that is recorded: a plain one, or the probe of that name.</summary>
    internal FilterRecorder Trace(IReadOnlyList<double> theta, int particles, WorkContext context, string? probe = null)
    {
        var filter = new ParticleFilter(model, sample, RoundUp(particles)) { ProbesTails = probe is not null };
        var recorder = new FilterRecorder(filter.Step, sample.Length, filter.Particles);
        filter.Run(theta, context.Random(probe ?? "trace"), context.Cancellation, recorder);
        return recorder;
    }

    /// <summary>Lends a filter that no other thread is using.</summary>
    private T Use<T>(int particles, Func<ParticleFilter, T> work)
    {
        var count = RoundUp(particles);
        var filter = idle.TryTake(out var spare) && spare.Particles == count ? spare : new ParticleFilter(model, sample, count);
        var result = work(filter);
        (filter.Coupling, filter.Pilot, filter.RowDensities) = (null, null, null);
        idle.Add(filter);
        return result;
    }
}
