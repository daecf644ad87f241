namespace Ham.Abstractions;

/// <summary>One path of a process: its first lane, with the matrices that a step needs. Without random numbers every shock is zero.</summary>
internal sealed class ProcessLane
{
    private readonly SeriesMatrix shocks, values;
    private SeriesMatrix state, next;

    public ProcessLane(IProcess process, int lanes, IReadOnlyList<double> theta)
    {
        Process = process;
        (state, next) = (new(process.StateCount, lanes), new(process.StateCount, lanes));
        (shocks, values) = (new(process.Laws.Count, lanes), new(process.SeriesNames.Count, lanes));
        var parameters = new SeriesMatrix(theta.Count, lanes);
        for (var j = 0; j < theta.Count; j++)
        {
            parameters[j].Fill(theta[j]);
        }

        process.SetParameters(parameters);
    }

    public IProcess Process { get; }

    public void Start(SeededRandom? random) => Process.Start(state, new SharedDraws(random));

    public void Step(int row, SeededRandom? random, Impulse impulse = default)
    {
        for (var law = 0; law < shocks.Count; law++)
        {
            shocks[law].Fill(random?.NextNormal() ?? 0);
        }

        Process.Step(row, state, next, shocks, values, impulse);
        (state, next) = (next, state);
    }

    public double Value(int series) => values[series][0];

    public void Load(ReadOnlySpan<double> source)
    {
        for (var k = 0; k < state.Count; k++)
        {
            state[k].Fill(source[k]);
        }
    }

    public void Save(Span<double> target)
    {
        for (var k = 0; k < state.Count; k++)
        {
            target[k] = state[k][0];
        }
    }

    /// <summary>One draw for all lanes, so that a path does not depend on their number.</summary>
    private sealed class SharedDraws(SeededRandom? random) : IShocks
    {
        public void Normal(Span<double> values) => values.Fill(random?.NextNormal() ?? 0);

        public void Uniform(Span<double> values) => values.Fill(random?.NextUniform() ?? 0.5);
    }
}
