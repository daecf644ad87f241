namespace Ham.Abstractions;

/// <summary>
/// A linear Gaussian model on the rows of one group, for the use of one thread. The matrices have statsmodels' names:
/// <code>
/// state[t] = StateIntercept + Transition state[t-1] + Selection shock,    shock ~ normal(0, StateCov)
///     y[t] = ObsIntercept + Design state[t] + error,                      error ~ normal(0, ObsCov)
/// </code>
/// Unlike in statsmodels, a row's transition leads into that row, and the initial law is that of the state before the first.
/// </summary>
public interface IStateSpace
{
    /// <summary>The length of the state.</summary>
    int StateCount { get; }

    /// <summary>The names of the elements of y.</summary>
    IReadOnlyList<string> ObservedNames { get; }

    /// <summary>The number of the state's shocks.</summary>
    int ShockCount { get; }

    /// <summary>The hidden variable that each shock moves; empty where they have no names.</summary>
    IReadOnlyList<string> ShockNames => [];

    /// <summary>The first elements of the state, as <see cref="IProcess.StateNames"/> has them; empty where they have no names.</summary>
    IReadOnlyList<string> StateNames => [];

    /// <summary>The first rows, which only move the state: their data update nothing, and count in no likelihood.</summary>
    int BurnIn => 0;

    /// <summary>The functions of the state whose paths the results show.</summary>
    IReadOnlyList<string> OutputNames => [];

    /// <summary>Takes all the parameters, and writes the initial law and any matrix that is the same in every row.</summary>
    void Start(ReadOnlySpan<double> theta, StateSpaceRow matrices);

    /// <summary>Writes the row's data, and any matrix that differs from the row before. Rows come in turn.</summary>
    void Read(int row, StateSpaceRow matrices);

    /// <summary>Whether an output is <see cref="StateSpaceRow.OutputIntercept"/> + <see cref="StateSpaceRow.OutputDesign"/> state.</summary>
    bool IsLinear(int output) => true;

    /// <summary>An output that is not linear, in the row last read.</summary>
    double Output(int output, ReadOnlySpan<double> state) => double.NaN;

    /// <summary>What the results show as an element of y, and as its mean at a state, in the row last read. A market shows its return.</summary>
    (double Actual, double Expected) Fitted(int observed, ReadOnlySpan<double> state, StateSpaceRow matrices)
    {
        var expected = matrices.ObsIntercept[observed];
        for (var i = 0; i < state.Length; i++)
        {
            expected += matrices.Design[observed][i] * state[i];
        }

        return (matrices.Observed[observed], expected);
    }

    /// <summary>An element of y, as messages name it.</summary>
    string DescribeObserved(int observed) => ObservedNames[observed];

    /// <summary>An element of the state, as messages name it.</summary>
    string DescribeState(int state) => $"element {state + 1} of the state";

    /// <summary>Why some entry of the initial law or of the row last read is no number, as sentences; null if all are numbers, or if it cannot tell.</summary>
    string? ExplainUndefined() => null;
}

/// <summary>The matrices of an <see cref="IStateSpace"/> in one row. All start at zero, but for the two that say otherwise.</summary>
public sealed class StateSpaceRow(IStateSpace model)
{
    /// <summary>The row's y, with NaN for a missing cell.</summary>
    public double[] Observed { get; } = new double[model.ObservedNames.Count];

    /// <summary>d.</summary>
    public double[] ObsIntercept { get; } = new double[model.ObservedNames.Count];

    /// <summary>Z, a row for each element of y.</summary>
    public double[][] Design { get; } = Zeros(model.ObservedNames.Count, model.StateCount);

    /// <summary>H.</summary>
    public double[][] ObsCov { get; } = Zeros(model.ObservedNames.Count, model.ObservedNames.Count);

    /// <summary>c.</summary>
    public double[] StateIntercept { get; } = new double[model.StateCount];

    /// <summary>T.</summary>
    public double[][] Transition { get; } = Zeros(model.StateCount, model.StateCount);

    /// <summary>R, a row for each state. It starts as the identity.</summary>
    public double[][] Selection { get; } = Identity(model.StateCount, model.ShockCount);

    /// <summary>Q. It starts as the identity.</summary>
    public double[][] StateCov { get; } = Identity(model.ShockCount, model.ShockCount);

    /// <summary>The mean of the state before the first row.</summary>
    public double[] InitialState { get; } = new double[model.StateCount];

    /// <summary>Its covariance.</summary>
    public double[][] InitialStateCov { get; } = Zeros(model.StateCount, model.StateCount);

    /// <summary>The constant of each output.</summary>
    public double[] OutputIntercept { get; } = new double[model.OutputNames.Count];

    /// <summary>Each output's slopes in the state.</summary>
    public double[][] OutputDesign { get; } = Zeros(model.OutputNames.Count, model.StateCount);

    /// <summary>The log of y's slope in the data, where y is a function of them. It is added to the row's log density.</summary>
    public double LogSlope { get; set; }

    private static double[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    private static double[][] Identity(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => i == j ? 1.0 : 0).ToArray())];
}
