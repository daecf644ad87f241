using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Why the Kalman filter cannot go on.</summary>
/// <param name="Row">The row in which it stopped.</param>
/// <param name="Cause">The cause and the remedy, as sentences.</param>
public sealed record KalmanFault(int Row, string Cause);

/// <summary>
/// The Kalman filter in square-root form, a row at a time. The state is <see cref="Mean"/> + <see cref="Root"/> z, for a standard normal z.
/// A row writes the observations and the new state in independent sources: the old z, the shocks and the errors.
/// Making those loadings triangular conditions on one observation after another, and leaves the new root. It belongs to one thread.
/// </summary>
public sealed class KalmanFilter
{
    /// <summary>A predictive sd under this share of the numbers that it comes from is rounding.</summary>
    private const double Singular = 1e-13;

    private static readonly double LogRootTwoPi = 0.5 * Math.Log(2 * Math.PI);

    private readonly IStateSpace model;
    private readonly int states, shocks, kept;
    private readonly double[] mean, predicted, errors, standardised, scales;
    private readonly double[][] root, shockRoot, errorRoot, loadings, lower;
    private readonly int[] present;
    private int presentCount;

    /// <summary>A filter, which <see cref="Start"/> must start.</summary>
    public KalmanFilter(IStateSpace model)
        : this(model, looksBack: false)
    {
    }

    internal KalmanFilter(IStateSpace model, bool looksBack)
    {
        var observed = model.ObservedNames.Count;
        (this.model, states, shocks) = (model, model.StateCount, model.ShockCount);
        kept = looksBack ? states + shocks : 0;
        (mean, predicted) = (new double[states], new double[states]);
        (errors, standardised, scales, present) = (new double[observed], new double[observed], new double[observed], new int[observed]);
        (root, shockRoot, errorRoot) = (Roots.Zeros(states, states), Roots.Zeros(shocks, shocks), Roots.Zeros(observed, observed));
        loadings = Roots.Zeros(observed + states + kept, states + shocks + observed);
        lower = Roots.Zeros(loadings.Length, loadings.Length);
        Matrices = new StateSpaceRow(model);
    }

    /// <summary>The matrices of the last row.</summary>
    public StateSpaceRow Matrices { get; }

    /// <summary>The state's mean, given the rows so far.</summary>
    public ReadOnlySpan<double> Mean => mean;

    /// <summary>The lower triangular root of its covariance.</summary>
    public ReadOnlySpan<double[]> Root => root;

    /// <summary>The state's mean before the last row's data were seen.</summary>
    public ReadOnlySpan<double> Predicted => predicted;

    /// <summary>The last row's errors, each given all before it, in units of its predictive sd; NaN for a cell that is missing.</summary>
    public ReadOnlySpan<double> Errors => errors;

    /// <summary>The first fault since the start; null if there was none.</summary>
    public KalmanFault? Fault { get; private set; }

    /// <summary>Takes all the model's parameters, and goes back to before the first row.</summary>
    public void Start(ReadOnlySpan<double> theta)
    {
        Fault = null;
        model.Start(theta, Matrices);
        Matrices.InitialState.CopyTo(mean, 0);
        Roots.Factor(Matrices.InitialStateCov, root);
    }

    /// <summary>Takes in the next row, and gives its log density: zero in the burn-in, and NaN after a <see cref="Fault"/>.</summary>
    public double Step(int row)
    {
        model.Read(row, Matrices);
        FindPresent(row);
        Predict();
        Observe();
        Roots.Triangularise(loadings.AsSpan(0, presentCount + states + kept), lower);
        var logDensity = Update(row) + (row < model.BurnIn ? 0 : Matrices.LogSlope);
        if (Fault is null && (double.IsNaN(logDensity) || FirstInfiniteState() >= 0))
        {
            Fault = new(row, model.ExplainUndefined() ?? Overflow());
        }

        return Fault is null ? logDensity : double.NaN;
    }

    /// <summary>The law of the last row's sources, the old z and then the shocks, given its data and the new z.</summary>
    internal BackwardStep LookBack()
    {
        var step = new BackwardStep(states, kept);
        for (var i = 0; i < kept; i++)
        {
            var row = lower[presentCount + states + i].AsSpan();
            step.Set(i, Roots.Dot(row[..presentCount], standardised), row.Slice(presentCount, states + i + 1));
        }

        return step;
    }

    private void FindPresent(int row)
    {
        presentCount = 0;
        for (var i = 0; i < errors.Length; i++)
        {
            errors[i] = double.NaN;
            if (row >= model.BurnIn && !double.IsNaN(Matrices.Observed[i]))
            {
                present[presentCount++] = i;
            }
        }
    }

    private void Predict()
    {
        Roots.Factor(Matrices.StateCov, shockRoot);
        for (var i = 0; i < states; i++)
        {
            var row = loadings[presentCount + i].AsSpan();
            predicted[i] = Matrices.StateIntercept[i] + Roots.Dot(Matrices.Transition[i], mean);
            Roots.Combine(Matrices.Transition[i], root, row[..states]);
            Roots.Combine(Matrices.Selection[i], shockRoot, row.Slice(states, shocks));
            row[(states + shocks)..].Clear();
        }

        for (var i = 0; i < kept; i++)
        {
            var source = loadings[presentCount + states + i];
            Array.Clear(source);
            source[i] = 1;
        }
    }

    private void Observe()
    {
        Roots.Factor(Matrices.ObsCov, errorRoot);
        for (var i = 0; i < presentCount; i++)
        {
            Roots.Combine(Matrices.Design[present[i]], loadings.AsSpan(presentCount), loadings[i]);
            errorRoot[present[i]].CopyTo(loadings[i], states + shocks);
            scales[i] = Math.Sqrt(Roots.Dot(loadings[i], loadings[i])) + Math.Abs(Matrices.Observed[present[i]]);
        }
    }

    private double Update(int row)
    {
        var logDensity = 0.0;
        for (var i = 0; i < presentCount; i++)
        {
            var (series, sd) = (present[i], lower[i][i]);
            var expected = Matrices.ObsIntercept[series] + Roots.Dot(Matrices.Design[series], predicted);
            var error = Matrices.Observed[series] - expected - Roots.Dot(lower[i].AsSpan(0, i), standardised);
            errors[series] = standardised[i] = error / sd;
            logDensity -= (0.5 * standardised[i] * standardised[i]) + Math.Log(sd) + LogRootTwoPi;
            if (double.IsFinite(sd) && sd <= Singular * scales[i])
            {
                Fault ??= new(row, NoVariance(series));
            }
        }

        for (var i = 0; i < states; i++)
        {
            var state = lower[presentCount + i].AsSpan();
            mean[i] = predicted[i] + Roots.Dot(state[..presentCount], standardised);
            state.Slice(presentCount, i + 1).CopyTo(root[i]);
        }

        return logDensity;
    }

    private int FirstInfiniteState()
    {
        for (var i = 0; i < states; i++)
        {
            if (!double.IsFinite(mean[i]) || !double.IsFinite(root[i][i]))
            {
                return i;
            }
        }

        return -1;
    }

    private string NoVariance(int series) =>
        $"The predictive variance of {model.DescribeObserved(series)} is zero, to rounding: the past and the row's other data settle it, "
        + "so it has no density. Give it an error of its own, or keep its sd above zero.";

    private string Overflow()
    {
        double[][][] covariances = [Matrices.ObsCov, Matrices.StateCov, Matrices.InitialStateCov];
        static bool IsCovariance(double[][] matrix)
        {
            var root = Roots.Zeros(matrix.Length, matrix.Length);
            Roots.Factor(matrix, root);
            return Array.TrueForAll(root, row => !Array.Exists(row, double.IsNaN));
        }

        if (!Array.TrueForAll(covariances, IsCovariance))
        {
            return "A covariance matrix of the state space is not positive semidefinite. Narrow the bounds.";
        }

        var subject = FirstInfiniteState() is >= 0 and var state ? model.DescribeState(state) : "a prediction";
        return $"The mean or the variance of {subject} overflows. Narrow the bounds, so that it does not explode.";
    }
}
