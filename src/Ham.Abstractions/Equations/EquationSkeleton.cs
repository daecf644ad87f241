namespace Ham.Abstractions;

/// <summary>An equation in closed loop with no noise. The state is the mispricing, the returns that it reads, and its own slots.</summary>
internal sealed class EquationSkeleton : ISkeleton
{
    /// <summary>The number of every period but the first: past whatever an equation does only at its start.</summary>
    private const int LatePeriod = 1200;

    /// <summary>Made-up pasts on which to see what the equation reads, since a branch may hide a lag.</summary>
    private const int Trials = 32;

    private readonly EquationModel model;
    private readonly double[] theta;
    private readonly StillPast past;
    private readonly History history;
    private readonly double floor, cap;
    private readonly int lags;

    public EquationSkeleton(EquationModel model, SkeletonRequest request)
    {
        if (request.Data is null && model.RefuseWithoutData(request.Options) is { } reason)
        {
            throw new HamException($"Model '{model.Name}' cannot be run without data: {reason}.");
        }

        (this.model, theta) = (model, [.. request.Theta]);
        past = new StillPast(Math.Log(EquationSimulator.FirstFundamental), request.MovingAverage);
        history = History.Empty(1, request.Data) with { Still = past };
        var (logFloor, logCap) = EquationSimulator.LogLimits(request.Options);
        (floor, cap) = (logFloor - past.Fundamental, logCap - past.Fundamental);

        // The first period lets the equation set up its slots.
        var first = Math.Log(request.Options.Number("first-price")) - past.Fundamental;
        past.Mispricing = first;
        model.Advance(new Period(history, 0), theta);
        double[] slots = [.. history.State];

        lags = FindLags(slots);
        past.Returns = new double[lags];
        Start = [first, .. past.Returns, .. slots];
        Names = ["mispricing", .. Enumerable.Range(1, lags).Select(lag => $"r[t-{lag}]"), .. slots.Select((_, slot) => $"State[{slot}]")];
    }

    public IReadOnlyList<double> Start { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The deepest return that the equation reads.</summary>
    public int Lags => lags;

    public void Advance(ReadOnlySpan<double> state, Span<double> after)
    {
        past.Mispricing = state[0];
        state.Slice(1, lags).CopyTo(past.Returns);
        state[(1 + lags)..].CopyTo(history.State);
        after[0] = Math.Clamp(state[0] + model.Advance(new Period(history, LatePeriod), theta).Return, floor, cap);
        if (past.Deepest > lags)
        {
            throw new HamException($"Model '{model.Name}' reads a lag of {past.Deepest} only in rare states. Read it in every period.");
        }

        if (lags > 0)
        {
            after[1] = after[0] - state[0];
            state[1..lags].CopyTo(after[2..]);
        }

        history.State.CopyTo(after[(1 + lags)..]);
    }

    public void Shock(Span<double> state, double size)
    {
        state[0] += size;
        if (lags > 0)
        {
            state[1] += size;
        }
    }

    private int FindLags(double[] slots)
    {
        var random = new SeededRandom(1);
        slots.CopyTo(history.State, 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            var scale = Math.Pow(10, -(trial % 4));
            past.Mispricing = scale * random.NextNormal();
            past.Returns = [.. Enumerable.Range(0, past.Deepest).Select(_ => scale * random.NextNormal())];
            model.Advance(new Period(history, LatePeriod), theta);
        }

        return past.Deepest;
    }
}
