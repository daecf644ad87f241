using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>One history of all that is hidden, drawn given all the data.</summary>
/// <param name="Initial">The state before the first row.</param>
/// <param name="States">The state in each row.</param>
/// <param name="Shocks">The standardised shocks of each row.</param>
public sealed record HiddenHistory(double[] Initial, double[][] States, double[][] Shocks);

/// <summary>
/// Rauch, Tung and Striebel's smoother, in the filter's standardised coordinates, where it inverts nothing and so takes a singular state.
/// It keeps a few matrices for each row, and belongs to one thread.
/// </summary>
public sealed class KalmanSmoother
{
    private readonly IStateSpace model;
    private readonly double[] theta;
    private readonly int states;
    private readonly StateLaw initial;
    private readonly StateLaw[] filtered;
    private readonly BackwardStep[] steps;
    private readonly double[][] predicted;

    /// <summary>Runs the filter over that many rows, at all the model's parameters.</summary>
    public KalmanSmoother(IStateSpace model, int rows, ReadOnlySpan<double> theta)
    {
        (this.model, this.theta, states) = (model, theta.ToArray(), model.StateCount);
        (filtered, steps, predicted) = (new StateLaw[rows], new BackwardStep[rows], new double[rows][]);
        var filter = new KalmanFilter(model, looksBack: true);
        filter.Start(theta);
        initial = new StateLaw(filter.Mean, filter.Root);
        for (var row = 0; row < rows && filter.Fault is null; row++)
        {
            filter.Step(row);
            (filtered[row], steps[row], predicted[row]) = (new StateLaw(filter.Mean, filter.Root), filter.LookBack(), filter.Predicted.ToArray());
        }

        Fault = filter.Fault;
    }

    /// <summary>Why the filter stopped, after which there is nothing to ask; null if it did not.</summary>
    public KalmanFault? Fault { get; }

    /// <summary>Each output's paths, and each observed series beside its forecast from the rows before.</summary>
    public (IReadOnlyList<HiddenPath> Paths, IReadOnlyList<FittedEquation> Fitted) Summarise()
    {
        RequireNoFault();
        var rows = filtered.Length;
        var smoothed = Smooth();
        var (sofar, overall) = (new OutputBands(model, rows), new OutputBands(model, rows));
        var (actual, expected) = (Roots.Zeros(model.ObservedNames.Count, rows), Roots.Zeros(model.ObservedNames.Count, rows));
        var matrices = new StateSpaceRow(model);
        model.Start(theta, matrices);
        for (var row = 0; row < rows; row++)
        {
            model.Read(row, matrices);
            sofar.Add(row, filtered[row], matrices);
            overall.Add(row, smoothed[row], matrices);
            for (var i = 0; i < actual.Length; i++)
            {
                (actual[i][row], expected[i][row]) = model.Fitted(i, predicted[row], matrices);
            }
        }

        return (
            [.. model.OutputNames.Select((_, output) => new HiddenPath(sofar[output], overall[output]))],
            [.. model.ObservedNames.Select((name, i) => new FittedEquation(name, actual[i], expected[i]))]);
    }

    /// <summary>Draws a history, from the last row back.</summary>
    public HiddenHistory Draw(SeededRandom random)
    {
        RequireNoFault();
        var history = new HiddenHistory(new double[states], Roots.Zeros(filtered.Length, states), Roots.Zeros(filtered.Length, model.ShockCount));
        double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
        var (z, sources) = (Normals(states), new double[states + model.ShockCount]);
        for (var row = filtered.Length - 1; row >= 0; row--)
        {
            filtered[row].At(z, history.States[row]);
            var (step, noise) = (steps[row], Normals(sources.Length));
            for (var i = 0; i < sources.Length; i++)
            {
                sources[i] = step.Offset(i) + Roots.Dot(step.Slopes(i), z) + Roots.Dot(step.Noise(i), noise);
            }

            sources.AsSpan(0, states).CopyTo(z);
            sources.AsSpan(states).CopyTo(history.Shocks[row]);
        }

        initial.At(z, history.Initial);
        return history;
    }

    private void RequireNoFault()
    {
        if (Fault is not null)
        {
            throw new HamException(Fault.Cause);
        }
    }

    /// <summary>Carries back the law of z given all the data, which in the last row is standard normal.</summary>
    private StateLaw[] Smooth()
    {
        var smoothed = new StateLaw[filtered.Length];
        var (zMean, earlierMean, mean) = (new double[states], new double[states], new double[states]);
        var (zRoot, root, loadings) = (Roots.Zeros(states, states), Roots.Zeros(states, states), Roots.Zeros(states, 2 * states));
        for (var i = 0; i < states; i++)
        {
            zRoot[i][i] = 1;
        }

        for (var row = filtered.Length - 1; row >= 0; row--)
        {
            filtered[row].At(zMean, mean);
            for (var i = 0; i < states; i++)
            {
                Roots.Combine(filtered[row].Root(i), zRoot, root[i]);
                earlierMean[i] = steps[row].Offset(i) + Roots.Dot(steps[row].Slopes(i), zMean);
                Roots.Combine(steps[row].Slopes(i), zRoot, loadings[i].AsSpan(0, states));
                steps[row].Noise(i)[..states].CopyTo(loadings[i].AsSpan(states));
            }

            smoothed[row] = new StateLaw(mean, root);
            (zMean, earlierMean) = (earlierMean, zMean);
            Roots.Triangularise(loadings, zRoot);
        }

        return smoothed;
    }
}
