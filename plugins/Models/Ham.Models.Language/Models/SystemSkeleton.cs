namespace Ham.Models.Language;

/// <summary>A system's noiseless path as a map. The state is the past of each observed series, the latest first, and then of each state.</summary>
internal sealed class SystemSkeleton : ISkeleton
{
    private static readonly ShockSource NoShocks = (_, values) => values.Clear();

    private readonly PathRunner runner;

    /// <summary>The first series stands in the state even where nothing lags it, since the results are told by it.</summary>
    private readonly (Variable Variable, int Lag)[] entries;

    /// <param name="model">A model that was compiled with its noise off.</param>
    /// <param name="hidden">The hidden variables that it has with its noise on.</param>
    public SystemSkeleton(CompiledModel model, IReadOnlyList<string> hidden, SkeletonRequest request)
    {
        Notes = FileSkeleton.NotesOn(hidden);
        runner = model.Paths(lanes: 1, request.MovingAverage, request.Data);
        runner.Start([.. request.Theta], NoShocks);
        var observed = model.Equations.Data.Observed;
        var states = model.PathPlan(request.MovingAverage).Kept.Where(variable => variable.Kind == VariableKind.State);
        int Depth(Variable variable) => Math.Max(runner.Past(variable).Length, variable == observed[0] ? 1 : 0);
        entries = [.. observed.Concat(states).SelectMany(variable => Enumerable.Range(1, Depth(variable)).Select(lag => (variable, lag)))];
        Start = [.. entries.Select(entry => runner.Past(entry.Variable).IsEmpty ? 0 : runner.Past(entry.Variable)[^entry.Lag])];
        Names = [.. entries.Select(entry => entry.Lag == 1 ? entry.Variable.Name : $"{entry.Variable.Name}[t-{entry.Lag - 1}]")];

        // This puts the data that has no law in its place, where it stays.
        runner.Advance(period: 0, count: 1, NoShocks);
    }

    public IReadOnlyList<double> Start { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<string> Notes { get; }

    public void Advance(ReadOnlySpan<double> state, Span<double> after)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            var past = runner.Past(entries[i].Variable);
            if (!past.IsEmpty)
            {
                past[^entries[i].Lag] = state[i];
            }
        }

        runner.RepeatPeriod();
        for (var i = 0; i < entries.Length; i++)
        {
            after[i] = entries[i].Lag == 1 ? runner[entries[i].Variable][0] : state[i - 1];
        }
    }
}
