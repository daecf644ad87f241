using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The filter of Gordon, Salmond and Smith (1993), with log weights, and systematic resampling whenever under half
/// of the particles count. Its likelihood, though not its log, is unbiased. It belongs to one thread.
/// </summary>
internal sealed class ParticleFilter
{
    /// <summary>Particles come in multiples of this.</summary>
    public const int Multiple = BulkRandom.Group;

    private const double ResamplingShare = 0.5;

    private readonly ConfiguredModel model;
    private readonly (SampleGroup Group, IParticleStep Step)[] groups;
    private readonly GroupParameters layout;
    private readonly SeriesMatrix logWeights, weights, start, spare;
    private readonly Resampler resampler;

    public ParticleFilter(ConfiguredModel model, Sample sample, int particles)
    {
        (this.model, layout, Particles) = (model, GroupParameters.Of(model.AllParameters, sample), particles);
        groups = [.. sample.EachGroup.Select(group => (group, model.Parts.Particles.Create(group.Rows, particles)))];
        Step = groups[0].Step;
        (start, spare) = (new SeriesMatrix(Step.StateCount, particles), new SeriesMatrix(Step.StateCount, particles));
        (logWeights, weights, resampler) = (new SeriesMatrix(1, particles), new SeriesMatrix(1, particles), new Resampler(particles));
    }

    public int Particles { get; }

    /// <summary>That of the group that ran last.</summary>
    public IParticleStep Step { get; private set; }

    /// <summary>Whether the rows that count draw <see cref="TailShocks"/>.</summary>
    public bool ProbesTails { get; init; }

    /// <summary>When and in what order to resample; null to leave it to the weights.</summary>
    public Coupling? Coupling { get; set; }

    public CouplingPilot? Pilot { get; set; }

    public ParticleHistory? History { get; init; }

    /// <summary>Takes each row's log density.</summary>
    public double[]? RowDensities { get; set; }

    /// <summary>The log of the estimated likelihood; minus infinity if in some row no particle could explain the price.</summary>
    public double Run(IReadOnlyList<double> theta, SeededRandom random, CancellationToken cancellation, FilterRecorder? recorder = null)
    {
        var (shocks, all, total) = (new BulkRandom(random), model.Expand([.. theta]), 0.0);
        for (var g = 0; g < groups.Length && double.IsFinite(total); g++)
        {
            Step = groups[g].Step;
            Step.Start(layout.Select(all, g), start, shocks);
            total += RunGroup(groups[g].Group, shocks, random, recorder, cancellation);
            recorder?.Cause ??= Step.FirstUndefined;
        }

        return total;
    }

    private double RunGroup(SampleGroup group, BulkRandom shocks, SeededRandom random, FilterRecorder? recorder, CancellationToken cancellation)
    {
        IShocks weighed = ProbesTails ? new TailShocks(shocks, logWeights) : shocks;
        var (total, logMass, outputs) = (0.0, Level(), (recorder?.Outputs ?? History?.Outputs)?.All);
        var (before, after) = (start, spare);
        History?.Start(before);
        for (var row = 0; row < group.Rows.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Step.Step(row, before, after, logWeights, row < Step.BurnIn ? shocks : weighed, outputs);
            recorder?.BeforeWeighting(group.Start + row, weights[0]);
            if (row < Step.BurnIn)
            {
                Level();
            }

            recorder?.CountUndefined(group.Start + row, weights[0], logWeights[0]);
            var weighing = new Weighing(logWeights, weights);
            Simd.Run(ref weighing);
            var gain = weighing.Largest + Math.Log(weighing.Sum) - logMass;
            if (!double.IsFinite(gain))
            {
                recorder?.Fail(group.Start + row);
                return double.NegativeInfinity;
            }

            var effective = weighing.Sum * weighing.Sum / weighing.SumOfSquares;
            recorder?.AfterWeighting(group.Start + row, weights[0], row < Step.BurnIn ? double.NaN : gain, effective);
            (total, logMass) = (total + gain, logMass + gain);
            History?.Add(after, weights[0]);
            RowDensities?[group.Start + row] = gain;
            if (Coupling?.Resamples?[group.Start + row] ?? effective < ResamplingShare * Particles)
            {
                Resample(group.Start + row, after, before, random.NextUniform(), weighing.Sum);
                logMass = Level();
            }
            else
            {
                (before, after) = (after, before);
            }
        }

        History?.End(group, Step);
        return total;
    }

    /// <summary>Gives all particles the weight 1, and returns the log of their sum.</summary>
    private double Level()
    {
        logWeights[0].Clear();
        weights[0].Fill(1);
        return Math.Log(Particles);
    }

    private void Resample(int row, SeriesMatrix after, SeriesMatrix before, double offset, double sum)
    {
        Pilot?.Resampling(row, after, weights[0]);
        if (Coupling?.Key is { } key)
        {
            resampler.DrawInOrder(after[key], weights[0], sum, offset);
        }
        else
        {
            resampler.Draw(weights[0], sum, offset);
        }

        History?.Resampled(resampler.Ancestors);
        for (var state = 0; state < after.Count; state++)
        {
            Resampler.Gather(after[state], resampler.Ancestors, before[state]);
        }
    }

    /// <summary>Writes each weight relative to the largest. A particle whose weight is NaN gets none.</summary>
    private struct Weighing(SeriesMatrix logWeights, SeriesMatrix weights) : IKernel
    {
        public double Largest { get; private set; }

        public double Sum { get; private set; }

        public double SumOfSquares { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double logs = ref logWeights.Start(0), result = ref weights.Start(0);
            nint end = weights.Length;
            T first = double.NegativeInfinity, second = first;
            for (nint i = 0; i < end; i += 2 * T.Count)
            {
                T a = T.Load(ref logs, i), b = T.Load(ref logs, i + T.Count);
                (first, second) = (T.IfLess(first, a, a, first), T.IfLess(second, b, b, second));
            }

            T.Store(T.IfLess(first, second, second, first), ref result, 0);
            var largest = result;
            for (var lane = 1; lane < T.Count; lane++)
            {
                largest = double.MaxNative(largest, Unsafe.Add(ref result, lane));
            }

            // Below this a weight adds nothing to the sum, and its square would be subnormal, which is slow.
            const double Negligible = -300;
            T top = largest, sum = 0, squares = 0;
            for (nint i = 0; i < end; i += T.Count)
            {
                var relative = T.Load(ref logs, i) - top;
                var weight = T.IfLess(Negligible, relative, LaneMath.Exp(relative), 0);
                T.Store(weight, ref result, i);
                (sum, squares) = (sum + weight, T.MultiplyAdd(weight, weight, squares));
            }

            (Largest, Sum, SumOfSquares) = (largest, T.Sum(sum), T.Sum(squares));
        }
    }
}
