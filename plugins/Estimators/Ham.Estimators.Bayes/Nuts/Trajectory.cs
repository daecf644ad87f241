using System.Runtime.Intrinsics;

namespace Ham.Estimators.Bayes;

/// <summary>What one transition did.</summary>
/// <param name="Acceptance">The mean chance, over its steps, that a Metropolis test would have passed.</param>
internal readonly record struct Transition(double Acceptance, int Steps, bool Diverged, bool IsCutShort);

/// <summary>
/// The no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws from the trajectory and the test on summed momenta
/// (Betancourt 2017). Momenta are along the metric's axes. A transition allocates nothing. It belongs to one thread.
/// </summary>
internal sealed class Trajectory
{
    /// <summary>A trajectory doubles at most this many times.</summary>
    public const int DeepestTree = 10;

    /// <summary>A rise in energy that marks a divergence.</summary>
    private const double Divergence = 1000;

    /// <summary>A larger fall in energy, as on the way down from a far start, would overflow its weight.</summary>
    private const double LargestFall = 500;

    /// <summary>Where <see cref="SplitsSteps"/> holds, a step that changes the energy by more than this is split.</summary>
    private const double RoughStep = 2;

    private const int MostParts = 64;

    private readonly Target target;
    private readonly SeededRandom random;
    private readonly BulkRandom normals;
    private readonly State[] ends;
    private readonly Tree[] trees;
    private readonly Tree whole;
    private readonly State spare;
    private readonly double[] gradient;
    private State current, candidate, end;
    private double step, firstEnergy, weight, accepted;
    private int steps;
    private bool diverged, isOneWay;

    public Trajectory(Target target, SeededRandom random)
    {
        var size = target.Dimensions;
        (this.target, this.random, normals, gradient) = (target, random, new BulkRandom(random.Derive("momenta")), Blocks.New(size));
        (current, candidate, ends, whole) = (new State(size), new State(size), [new State(size), new State(size)], new Tree(size));
        trees = [.. Enumerable.Range(0, DeepestTree + 1).Select(_ => new Tree(size))];
        (end, spare) = (ends[0], new State(size));
    }

    public Metric Metric { get; private set; } = null!;

    /// <summary>
    /// Whether a rough step is taken again in 2, 4 or more parts (Bou-Rabee, Carpenter, Kleppe and Liu 2025). The chain then enters
    /// a narrow tail, in which it would diverge, without a short step everywhere else.
    /// </summary>
    public bool SplitsSteps { get; set; }

    /// <summary>The first point at which a split step met no density; null if none has.</summary>
    public double[]? Undefined { get; private set; }

    public double[] Position => current.Position;

    public double LogDensity => current.LogDensity;

    /// <summary>Puts the chain at a point, under a metric.</summary>
    public void Place(double[] point, Metric metric)
    {
        Metric = metric;
        Blocks.Copy(point, current.Position);
        Evaluate(current);
    }

    /// <summary>The chance that one step of this size, with fresh momenta, passes a Metropolis test.</summary>
    public double Try(double size)
    {
        Begin();
        (end, step) = (ends[0], size);
        Leap();
        return accepted;
    }

    /// <summary>Moves to the next draw.</summary>
    public Transition Advance(double size, int deepest)
    {
        Begin();
        whole.Start(ends[0].Momentum);
        var (total, side, isOpen) = (1.0, 0, true);
        for (var depth = 0; depth < deepest && isOpen; depth++)
        {
            if (random.NextUniform() < 0.5)
            {
                side = 1 - side;
                whole.Reverse();
            }

            (end, step, weight) = (ends[side], side == 0 ? size : -size, 0);
            isOpen = Grow(trees[DeepestTree], depth);
            if (isOpen)
            {
                // Favouring the new half takes the chain farther, and leaves its law as it is.
                if (random.NextUniform() * total < weight)
                {
                    (current, candidate) = (candidate, current);
                }

                total += weight;
                isOpen = whole.Join(trees[DeepestTree]);
            }
        }

        return new Transition(accepted / steps, steps, diverged, IsCutShort: isOpen);
    }

    private void Begin()
    {
        var momentum = ends[0].Momentum;
        normals.Normal(momentum.AsSpan(0, target.Dimensions));
        Blocks.Copy(momentum, ends[1].Momentum);
        ends[0].CopyPlace(current);
        ends[1].CopyPlace(current);
        ends[0].Energy = ends[1].Energy = (Blocks.Dot(momentum, momentum) / 2) - current.LogDensity;
        (firstEnergy, accepted, steps, diverged, isOneWay) = (ends[0].Energy, 0, 0, false, false);
    }

    /// <summary>Takes 2^depth steps from the end; false if they diverge or turn back.</summary>
    private bool Grow(Tree tree, int depth)
    {
        if (depth > 0)
        {
            return Grow(tree, depth - 1) && Grow(trees[depth], depth - 1) && tree.Join(trees[depth]);
        }

        var own = Leap();
        weight += own;
        if (random.NextUniform() * weight <= own)
        {
            candidate.CopyPlace(end);
        }

        tree.Start(end.Momentum);
        return !diverged && !isOneWay;
    }

    /// <summary>One step from the end. It gives the new point's weight.</summary>
    private double Leap()
    {
        if (SplitsSteps)
        {
            LeapInParts();
        }
        else
        {
            Integrate(end, step, parts: 1);
        }

        var fall = firstEnergy - end.Energy;
        diverged = !(fall > -Divergence);
        var own = diverged ? 0 : Math.Exp(Math.Min(fall, LargestFall));
        accepted += Math.Min(1, own);
        steps++;
        return own;
    }

    /// <summary>Takes the fewest parts that are smooth. The chain's law holds only if the way back would take as many.</summary>
    private void LeapInParts()
    {
        spare.CopyAll(end);
        var parts = 1;
        for (; !Integrate(end, step, parts) && parts < MostParts; parts *= 2)
        {
            end.CopyAll(spare);
        }

        if (Undefined is null && !double.IsFinite(end.LogDensity) && Array.TrueForAll(end.Position, double.IsFinite))
        {
            Undefined = [.. end.Position];
        }

        for (parts /= 2; parts > 0 && !isOneWay; parts /= 2)
        {
            spare.CopyAll(end);
            isOneWay = Integrate(spare, -step, parts);
        }
    }

    /// <summary>Leapfrog steps over some time; false if they are rough.</summary>
    private bool Integrate(State state, double time, int parts)
    {
        var (before, size) = (state.Energy, time / parts);
        for (var part = 0; part < parts && double.IsFinite(state.LogDensity); part++)
        {
            Blocks.AddScaled(state.Force, size / 2, state.Momentum);
            Metric.Move(state.Momentum, size, state.Position);
            Evaluate(state);
            Blocks.AddScaled(state.Force, size / 2, state.Momentum);
        }

        state.Energy = (Blocks.Dot(state.Momentum, state.Momentum) / 2) - state.LogDensity;
        return Math.Abs(state.Energy - before) <= RoughStep;
    }

    private void Evaluate(State state)
    {
        state.LogDensity = target.Evaluate(state.Position, gradient);
        Metric.Project(gradient, state.Force);
    }

    private sealed class State(int size)
    {
        public double[] Position { get; } = Blocks.New(size);

        public double[] Momentum { get; } = Blocks.New(size);

        public double[] Force { get; } = Blocks.New(size);

        public double LogDensity { get; set; }

        public double Energy { get; set; }

        public void CopyAll(State other)
        {
            CopyPlace(other);
            Blocks.Copy(other.Momentum, Momentum);
            Energy = other.Energy;
        }

        public void CopyPlace(State other)
        {
            Blocks.Copy(other.Position, Position);
            Blocks.Copy(other.Force, Force);
            LogDensity = other.LogDensity;
        }
    }

    /// <summary>A stretch of a trajectory: the momenta at its two ends, and the sum of all.</summary>
    private sealed class Tree(int size)
    {
        private readonly double[] sum = Blocks.New(size);
        private double[] first = Blocks.New(size), last = Blocks.New(size);

        public void Start(double[] momentum)
        {
            Blocks.Copy(momentum, first);
            Blocks.Copy(momentum, last);
            Blocks.Copy(momentum, sum);
        }

        public void Reverse() => (first, last) = (last, first);

        /// <summary>Adds the next stretch. False if the two together turn back, or either does with one point of the other.</summary>
        public bool Join(Tree next)
        {
            var total = Blocks.Of(sum);
            var added = Blocks.Of(next.sum);
            var start = Blocks.Of(first);
            var beforeSeam = Blocks.Of(last);
            var afterSeam = Blocks.Of(next.first);
            var finish = Blocks.Of(next.last);
            Vector256<double> a = default, b = default, c = default, d = default, e = default, f = default;
            for (var i = 0; i < total.Length; i++)
            {
                var (both, early, late) = (total[i] + added[i], total[i] + afterSeam[i], beforeSeam[i] + added[i]);
                total[i] = both;
                (a, b) = (a + (both * start[i]), b + (both * finish[i]));
                (c, d) = (c + (early * start[i]), d + (early * afterSeam[i]));
                (e, f) = (e + (late * beforeSeam[i]), f + (late * finish[i]));
            }

            (last, next.last) = (next.last, last);
            return IsAhead(a) && IsAhead(b) && IsAhead(c) && IsAhead(d) && IsAhead(e) && IsAhead(f);
        }

        private static bool IsAhead(Vector256<double> products) => Vector256.Sum(products) > 0;
    }
}
