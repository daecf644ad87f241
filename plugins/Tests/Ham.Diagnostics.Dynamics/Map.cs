namespace Ham.Diagnostics.Dynamics;

/// <summary>A skeleton with its neutral directions taken out. Its states hold the parts that are left. It belongs to one thread.</summary>
internal sealed class Map
{
    private readonly ISkeleton skeleton;
    private readonly Direction[] sums, free;
    private readonly int[] kept;
    private readonly double[] origin, whole, after;

    public Map(ISkeleton skeleton, NeutralDirections neutral, Subject? subject = null)
    {
        (this.skeleton, Subject) = (skeleton, subject ?? Subject.Price);
        origin = [.. skeleton.Start];
        (whole, after) = ([.. origin], new double[origin.Length]);

        // A part that is conserved by itself just stays as it started.
        sums = [.. neutral.Conserved.Where(sum => sum.Weights.Count(weight => weight != 0) > 1)];
        free = [.. neutral.Free];
        kept = [.. Enumerable.Range(0, origin.Length).Except(neutral.Conserved.Concat(free).Select(direction => direction.Pivot))];
        IsPriceFree = Array.Exists(free, shift => shift.Weights[0] != 0);
        Start = Shocked(0);
    }

    public Subject Subject { get; }

    /// <summary>The name of what <see cref="Advance"/> gives.</summary>
    public string Variable => IsPriceFree ? Subject.Change : Subject.Level;

    public int Size => kept.Length;

    public double[] Start { get; }

    /// <summary>Whether nothing ties the price to a level, so that the return is shown in its place.</summary>
    public bool IsPriceFree { get; }

    /// <summary>The change in the log price in the last step.</summary>
    public double LastReturn { get; private set; }

    /// <summary>The largest absolute value, or 1 if that is larger.</summary>
    public static double Scale(ReadOnlySpan<double> state)
    {
        var scale = 1.0;
        foreach (var value in state)
        {
            scale = Math.Max(scale, Math.Abs(value));
        }

        return scale;
    }

    /// <summary>The largest difference in any part, relative to that part where it is above 1.</summary>
    public static double Distance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var distance = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(first[i] - second[i]) / Math.Max(1, Math.Abs(first[i])));
        }

        return distance;
    }

    /// <summary>Takes a step, which may be in place, and gives the mispricing after it, or the return if the price is free.</summary>
    public double Advance(ReadOnlySpan<double> state, Span<double> next)
    {
        Expand(state);
        skeleton.Advance(whole, after);
        LastReturn = after[0] - whole[0];
        var observed = IsPriceFree ? LastReturn : after[0];
        Reduce(after, next);
        return observed;
    }

    /// <summary>The start, after a shock to the log price.</summary>
    public double[] Shocked(double size)
    {
        double[] shocked = [.. origin];
        skeleton.Shock(shocked, size);
        var state = new double[Size];
        Reduce(shocked, state);
        return state;
    }

    /// <summary>The parts of a state, by name.</summary>
    public Dictionary<string, double> Named(double[] state)
    {
        var names = skeleton.Names;
        var named = new Dictionary<string, double>();
        foreach (var (index, part) in kept.Index())
        {
            named[names.ElementAtOrDefault(part) ?? $"state[{part}]"] = state[index];
        }

        return named;
    }

    /// <summary>A shift of this map's state as one of the skeleton's.</summary>
    public Direction InWholeState(Direction shift)
    {
        var weights = new double[origin.Length];
        foreach (var (index, part) in kept.Index())
        {
            weights[part] = shift.Weights[index];
        }

        return new Direction(kept[shift.Pivot], weights);
    }

    private void Expand(ReadOnlySpan<double> state)
    {
        for (var i = 0; i < kept.Length; i++)
        {
            whole[kept[i]] = state[i];
        }

        foreach (var (pivot, weights) in sums)
        {
            whole[pivot] = origin[pivot];
            foreach (var part in kept)
            {
                whole[pivot] -= weights[part] * (whole[part] - origin[part]);
            }
        }
    }

    /// <summary>Slides the state along each free direction until its pivot is back where it started.</summary>
    private void Reduce(double[] full, Span<double> state)
    {
        for (var i = 0; i < kept.Length; i++)
        {
            state[i] = full[kept[i]];
            foreach (var (pivot, weights) in free)
            {
                state[i] -= weights[kept[i]] * (full[pivot] - origin[pivot]);
            }
        }
    }
}
