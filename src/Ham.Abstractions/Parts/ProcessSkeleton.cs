namespace Ham.Abstractions;

/// <summary>
/// A process with every shock at zero, and its outside series as in the first row. The state is the process's own, after
/// the first observed series unless it begins with that.
/// </summary>
internal sealed class ProcessSkeleton : ISkeleton
{
    private readonly ProcessLane lane;
    private readonly int offset;

    /// <summary>How the state moves with a unit rise in the first series' latest error.</summary>
    private readonly double[] direction;

    public ProcessSkeleton(ProcessLane lane, string leading)
    {
        this.lane = lane;
        var (process, names) = (lane.Process, lane.Process.StateNames);
        offset = names is [var first, ..] && first == leading ? 0 : 1;
        var count = offset + process.StateCount;
        var (start, still, raised) = (new double[count], new double[count], new double[count]);
        lane.Start(random: null);
        lane.Save(start.AsSpan(offset));

        var law = Math.Max(0, process.Laws.ToList().FindIndex(candidate => !candidate.IsHidden));
        Advance(start, still);
        Advance(start, raised, new Impulse(law, 1));
        var rise = raised[0] - still[0];
        direction = [.. raised.Zip(still, (high, low) => rise == 0 ? 0 : (high - low) / rise)];
        Start = still;
        Names = names.Count == 0 || offset == 0 ? names : [leading, .. names];
    }

    public IReadOnlyList<double> Start { get; }

    public IReadOnlyList<string> Names { get; }

    public void Advance(ReadOnlySpan<double> state, Span<double> after) => Advance(state, after, default);

    public void Shock(Span<double> state, double size)
    {
        for (var k = 0; k < direction.Length; k++)
        {
            state[k] += size * direction[k];
        }
    }

    private void Advance(ReadOnlySpan<double> state, Span<double> after, Impulse impulse)
    {
        lane.Load(state[offset..]);
        lane.Step(row: 0, random: null, impulse);
        after[0] = lane.Value(0);
        lane.Save(after[offset..]);
    }
}
