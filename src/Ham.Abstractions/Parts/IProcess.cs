namespace Ham.Abstractions;

/// <summary>A random variable of a process.</summary>
/// <param name="Name">The name on the left side of its law.</param>
/// <param name="IsHidden">Whether the data do not give it.</param>
public sealed record ProcessLaw(string Name, bool IsHidden)
{
    /// <summary>The place in <see cref="IProcess.SeriesNames"/> of the series whose equation it is; null for any other law.</summary>
    public int? Explains { get; init; }
}

/// <summary>A rise in one law's error. Errors that are correlated with it move by their regression on it.</summary>
/// <param name="Law">The law's place in <see cref="IProcess.Laws"/>.</param>
/// <param name="Size">The rise, in standard deviations of that error.</param>
public readonly record struct Impulse(int Law, double Size);

/// <summary>
/// A model as a step from one state to the next, in lanes side by side. The caller owns the states and the shocks, and so can
/// copy a state, share shocks between two futures, or replay history under other parameters. Every matrix has a value for
/// each lane. A shock is a standard normal number, one for each law, and independent of the others. It belongs to one thread.
/// </summary>
public interface IProcess
{
    /// <summary>
    /// What a step gives, in the data's own units and with any removed trend put back: <c>return</c> and <c>price</c> for a
    /// market or the observed names for a system, and then the outputs.
    /// </summary>
    IReadOnlyList<string> SeriesNames { get; }

    /// <summary>The random variables, in the order of the shocks.</summary>
    IReadOnlyList<ProcessLaw> Laws { get; }

    /// <summary>How many numbers a lane carries from one row to the next, the observed series' lags among them.</summary>
    int StateCount { get; }

    /// <summary>A name for each number of the state; empty for none. A series' own name stands for its latest value.</summary>
    IReadOnlyList<string> StateNames => [];

    /// <summary>The first rows, which only move the state.</summary>
    int BurnIn => 0;

    /// <summary>The length of the longest array that a step computes in each lane, by which a caller can tell how many lanes to afford.</summary>
    int Elements => 1;

    /// <summary>
    /// Why the data have no density given the hidden shocks; null if they have. <see cref="Follow"/> then still moves the state
    /// along the data, but its shocks do not give them back, and its density is of no use.
    /// </summary>
    string? WhyNoDensity => null;

    /// <summary>Why the process cannot step up to <paramref name="row"/>, as when an outside series ends before it; null if it can.</summary>
    string? RefuseRow(int row) => null;

    /// <summary>Takes a series for each of the model's parameters. They hold until the next call.</summary>
    void SetParameters(SeriesMatrix theta);

    /// <summary>Writes the state before the sample's first row, drawing any random initial value.</summary>
    void Start(SeriesMatrix state, IShocks shocks);

    /// <summary>Takes one period in closed loop. The row, which may lie past the sample, says which outside data it reads.</summary>
    /// <param name="row">The sample's row.</param>
    /// <param name="before">The state of the row before, which stays as it is.</param>
    /// <param name="after">Takes this row's state.</param>
    /// <param name="shocks">A series for each law.</param>
    /// <param name="values">Takes each of <see cref="SeriesNames"/>.</param>
    /// <param name="impulse">A rise in one error, the same in every lane.</param>
    void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default);

    /// <summary>
    /// Takes one period along the data. It reads the shocks of the hidden laws and of missing cells, and overwrites the others
    /// with those at which <see cref="Step"/> would give the row's data.
    /// </summary>
    /// <param name="row">The sample's row.</param>
    /// <param name="before">The state of the row before, which stays as it is.</param>
    /// <param name="after">Takes this row's state.</param>
    /// <param name="shocks">A series for each law.</param>
    /// <param name="values">Takes each of <see cref="SeriesNames"/>.</param>
    /// <param name="logDensity">One series, which takes the log density of the row's data given the state and the hidden shocks.</param>
    void Follow(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity);

    /// <summary>As <see cref="Follow"/>, for a filter that needs only the state and the density. The shocks and values are then undefined.</summary>
    void Weigh(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity) =>
        Follow(row, before, after, shocks, values, logDensity);

    /// <summary>After <see cref="Follow"/> has written these shocks: the normal score of an explained series' error, given what is hidden.</summary>
    ReadOnlySpan<double> ErrorOf(int series, SeriesMatrix shocks) => shocks[series];

    /// <summary>In each lane, the sd of a law that the model does not state, as measured from its errors; empty for any other law.</summary>
    ReadOnlySpan<double> MeasuredSd(int law) => [];
}
