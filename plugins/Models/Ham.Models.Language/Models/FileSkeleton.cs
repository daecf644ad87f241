namespace Ham.Models.Language;

/// <summary>A file's noiseless path as a map. The state is the mispricing, the past returns, and the past of each of the file's states.</summary>
internal sealed class FileSkeleton : ISkeleton
{
    private static readonly ShockSource NoShocks = (_, values) => values.Clear();

    private readonly PathRunner runner;
    private readonly MarketVariables data;
    private readonly Variable[] states;
    private readonly double fundamental;
    private readonly int returns;

    /// <param name="model">A model that was compiled with its noise off.</param>
    /// <param name="hidden">The hidden variables that it has with its noise on.</param>
    public FileSkeleton(CompiledModel model, IReadOnlyList<string> hidden, SkeletonRequest request)
    {
        Notes = NotesOn(hidden);
        var plan = model.PathPlan(request.MovingAverage);
        data = model.Equations.Data;
        runner = model.Paths(lanes: 1, request.MovingAverage, request.Data);
        runner.Start([.. request.Theta], NoShocks);
        states = [.. plan.Kept.Where(variable => variable.Kind == VariableKind.State)];
        fundamental = plan.Kept.Contains(data.Fundamental) ? runner.Past(data.Fundamental)[^1] : runner.Replay(data.Fundamental, 0);
        returns = Math.Max(runner.Past(data.Price).Length - 1, runner.Past(data.Return).Length);

        List<double> start = [runner.Past(data.Price)[^1] - fundamental, .. new double[returns]];
        List<string> names = ["mispricing", .. Enumerable.Range(1, returns).Select(lag => $"r[t-{lag}]")];
        foreach (var state in states)
        {
            var past = runner.Past(state);
            start.AddRange(past);
            names.AddRange(Enumerable.Range(1, past.Length).Reverse().Select(lag => $"{state.Name}[t-{lag}]"));
        }

        (Start, Names) = (start, names);

        // This puts the data that has no law in its place, where it stays.
        runner.Advance(period: 0, count: 1, NoShocks);
    }

    public IReadOnlyList<double> Start { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<string> Notes { get; }

    public static IReadOnlyList<string> NotesOn(IReadOnlyList<string> hidden)
    {
        var caveat = $"Each hidden variable ({string.Join(", ", hidden)}) is at its mean. "
            + "Where one enters nonlinearly, the noisy market can behave quite differently, even on average.";
        return hidden.Count == 0 ? [] : [caveat];
    }

    public void Advance(ReadOnlySpan<double> state, Span<double> after)
    {
        Load(state);
        runner.RepeatPeriod();
        var move = runner[data.Return][0];
        after[0] = state[0] + move;
        if (returns > 0)
        {
            after[1] = move;
            state[1..returns].CopyTo(after[2..]);
        }

        var position = 1 + returns;
        foreach (var variable in states)
        {
            var lags = runner.Past(variable).Length;
            if (lags > 0)
            {
                state.Slice(position + 1, lags - 1).CopyTo(after[position..]);
                position += lags;
                after[position - 1] = runner[variable][0];
            }
        }
    }

    public void Shock(Span<double> state, double size)
    {
        state[0] += size;
        if (returns > 0)
        {
            state[1] += size;
        }
    }

    private void Load(ReadOnlySpan<double> state)
    {
        var prices = runner.Past(data.Price);
        prices[^1] = fundamental + state[0];
        for (var lag = 2; lag <= prices.Length; lag++)
        {
            prices[^lag] = prices[^(lag - 1)] - state[lag - 1];
        }

        var moves = runner.Past(data.Return);
        for (var lag = 1; lag <= moves.Length; lag++)
        {
            moves[^lag] = state[lag];
        }

        var position = 1 + returns;
        foreach (var variable in states)
        {
            var past = runner.Past(variable);
            state.Slice(position, past.Length).CopyTo(past);
            position += past.Length;
        }
    }
}
