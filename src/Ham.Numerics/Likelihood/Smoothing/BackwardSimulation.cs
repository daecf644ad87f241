using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Draws as many whole paths as there are particles, from the last row back (Godsill, Doucet and West 2004). In each row a path is
/// offered another past by one Metropolis step from its own (Bunch and Godsill 2013), so that the work is in line with the particles.
/// Both pasts are replayed under the path's later draws, and the offer holds only if they come to the same state.
/// </summary>
internal sealed class BackwardSimulation
{
    /// <summary>A state that has not forgotten its past after this many rows is taken never to.</summary>
    private const int DeepestReplay = 16;

    private readonly IParticleStep step;
    private readonly List<Generation> generations;
    private readonly SeededRandom random;
    private readonly int particles;
    private readonly int[][] chosen;
    private readonly Lane own, offered;
    private readonly SeriesMatrix draws;
    private readonly StepOutputs outputs;
    private readonly Resampler resampler;

    public BackwardSimulation(IParticleStep step, List<Generation> generations, SeededRandom random)
    {
        (this.step, this.generations, this.random, particles) = (step, generations, random, generations[0].Weights.Length);
        (own, offered) = (new Lane(step.StateCount, particles), new Lane(step.StateCount, particles));
        (draws, outputs, resampler) = (new SeriesMatrix(step.DrawCount, particles), new StepOutputs(step, particles), new Resampler(particles));
        chosen = new int[generations.Count][];
    }

    /// <summary>Draws the paths, and gives for each row how many equally used particles they amount to.</summary>
    public double[] Run(CancellationToken cancellation)
    {
        var (uniforms, numbers) = (new BulkRandom(random), new double[particles]);
        var offers = new int[particles];
        chosen[^1] = new int[particles];
        Offer(generations[^1], uniforms, numbers, chosen[^1]);
        for (var at = generations.Count - 2; at >= 0; at--)
        {
            cancellation.ThrowIfCancellationRequested();
            var parents = chosen[at] = generations[at].ParentsOf(chosen[at + 1]);
            Offer(generations[at], uniforms, numbers, offers);
            Replay(at, parents, offers);
            uniforms.Uniform(numbers);
            Accept(parents, offers, numbers, mustMeet: at + Depth < generations.Count - 1);
        }

        return [.. chosen.Skip(1).Select(places => Distinct(places, uses: numbers))];
    }

    /// <summary>Runs the paths forward, since an output may read a past that has changed.</summary>
    public void Record(BandRecorder[] bands, int firstRow)
    {
        double[] equal = [.. Enumerable.Repeat(1.0, particles)];
        own.Start(generations[0], chosen[0]);
        for (var row = 0; row + 1 < generations.Count; row++)
        {
            Gather(generations[row + 1].Draws, chosen[row + 1], draws);
            own.Step(step, row, draws, outputs);
            foreach (var (i, band) in bands.Index())
            {
                band.Record(firstRow + row, outputs.Named(i), equal);
            }
        }
    }

    private int Depth => Math.Min(DeepestReplay, step.StateCount + 1);

    private static void Gather(double[][] source, int[] places, SeriesMatrix target)
    {
        for (var series = 0; series < source.Length; series++)
        {
            Resampler.Gather(source[series], places, target[series]);
        }
    }

    /// <summary>A draw by the filter's weights, in random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Generation generation, BulkRandom uniforms, double[] numbers, int[] offers)
    {
        resampler.Draw(generation.Weights, Series.Mean(generation.Weights) * particles, random.NextUniform());
        uniforms.Uniform(numbers);
        resampler.Ancestors.CopyTo(offers);
        for (var i = 1; i < offers.Length; i++)
        {
            var other = (int)(numbers[i] * (i + 1));
            (offers[i], offers[other]) = (offers[other], offers[i]);
        }
    }

    /// <summary>The generation at a place is the state before the row of that number.</summary>
    private void Replay(int at, int[] parents, int[] offers)
    {
        own.Start(generations[at], parents);
        offered.Start(generations[at], offers);
        for (var row = at; row < Math.Min(at + Depth, generations.Count - 1) && (row == at || !own.IsSame(offered)); row++)
        {
            Gather(generations[row + 1].Draws, chosen[row + 1], draws);
            own.Step(step, row, draws, outputs);
            offered.Step(step, row, draws, outputs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(int[] parents, int[] offers, double[] uniforms, bool mustMeet)
    {
        Span<double> kept = own.LogDensity[0], other = offered.LogDensity[0];
        var needsCheck = mustMeet && !own.IsSame(offered);
        for (var i = 0; i < parents.Length; i++)
        {
            if (uniforms[i] < Math.Exp(other[i] - kept[i]) && (!needsCheck || own.IsSame(offered, i)))
            {
                parents[i] = offers[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Distinct(int[] places, double[] uses)
    {
        Array.Clear(uses);
        foreach (var place in places)
        {
            uses[place]++;
        }

        return (double)particles * particles / Series.Dot(uses, uses);
    }

    /// <summary>One past of each path, as it is replayed.</summary>
    private sealed class Lane(int states, int particles)
    {
        private SeriesMatrix state = new(states, particles), next = new(states, particles);

        public SeriesMatrix LogDensity { get; } = new(1, particles);

        public void Start(Generation generation, int[] places)
        {
            Gather(generation.States, places, state);
            LogDensity[0].Clear();
        }

        public void Step(IParticleStep step, int row, SeriesMatrix draws, StepOutputs outputs)
        {
            step.Replay(row, state, draws, next, LogDensity, outputs.All);
            (state, next) = (next, state);
        }

        public bool IsSame(Lane other) => Enumerable.Range(0, states).All(
            series => MemoryMarshal.AsBytes(state[series]).SequenceEqual(MemoryMarshal.AsBytes(other.state[series])));

        public bool IsSame(Lane other, int path)
        {
            var series = 0;
            while (series < states && state[series][path].Equals(other.state[series][path]))
            {
                series++;
            }

            return series == states;
        }
    }
}
