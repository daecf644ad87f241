using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>A BFGS approximation of the Hessian, kept positive definite by Powell's damping.</summary>
internal sealed class BfgsModel(int n)
{
    private readonly double[] hessian = new double[n * n];
    private readonly double[] reduced = new double[n * n];
    private readonly double[] step = new double[n], change = new double[n], predicted = new double[n];
    private readonly VarianceSolver solver = new(n);

    /// <summary>True until the first update, while directions are those of steepest descent.</summary>
    public bool IsFresh { get; private set; }

    public void Reset() => IsFresh = true;

    /// <summary>Starts again from a diagonal Hessian.</summary>
    public void Reset(double[] diagonal)
    {
        Array.Clear(hessian);
        for (var i = 0; i < n; i++)
        {
            hessian[(i * n) + i] = diagonal[i];
        }

        IsFresh = false;
    }

    /// <summary>
    /// Starts again from a measured Hessian, by rows. It is scaled to a unit diagonal first, so that no parameter's units matter,
    /// and each eigenvalue is replaced by its size, which turns a saddle's uphill step downhill (Nocedal and Wright 2006, 3.4).
    /// </summary>
    public void Reset(double[] measured, double[] diagonal)
    {
        const double Flattest = 1e-11;
        var roots = Array.ConvertAll(diagonal, Math.Sqrt);
        double Scaled(int i, int j) => i == j
            ? Math.CopySign(1, measured[(i * n) + i])
            : (measured[(i * n) + j] + measured[(j * n) + i]) / (2 * roots[i] * roots[j]);
        var eigen = Matrix<double>.Build.Dense(n, n, Scaled).Evd(Symmetricity.Symmetric);
        var sizes = Matrix<double>.Build.DiagonalOfDiagonalVector(eigen.D.Diagonal().Map(value => Math.Max(Math.Abs(value), Flattest)));
        var positive = (eigen.EigenVectors * sizes).TransposeAndMultiply(eigen.EigenVectors);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                hessian[(i * n) + j] = positive[i, j] * roots[i] * roots[j];
            }
        }

        IsFresh = false;
    }

    /// <summary>Writes the Newton direction in the coordinates that are not held, and zero in the others.</summary>
    public void Direction(double[] gradient, bool[] held, double[] direction)
    {
        double largest = 0;
        for (var i = 0; i < n; i++)
        {
            step[i] = held[i] ? 0 : -gradient[i];
            largest = Math.Max(largest, Math.Abs(step[i]));
            for (var j = 0; j < n; j++)
            {
                reduced[(i * n) + j] = held[i] || held[j] ? (i == j ? 1 : 0) : hessian[(i * n) + j];
            }
        }

        IsFresh = IsFresh || !solver.TryFactor(reduced);
        if (IsFresh)
        {
            for (var i = 0; i < n; i++)
            {
                direction[i] = largest > 0 ? 0.5 * step[i] / largest : 0;
            }
        }
        else
        {
            solver.Solve(step, direction);
        }
    }

    public void Update(double[] from, double[] to, double[] gradientBefore, double[] gradientAfter, bool[] held)
    {
        double sy = 0, ss = 0, yy = 0, sBs = 0;
        for (var i = 0; i < n; i++)
        {
            step[i] = to[i] - from[i];
            change[i] = held[i] ? 0 : gradientAfter[i] - gradientBefore[i];
            sy += step[i] * change[i];
            ss += step[i] * step[i];
            yy += change[i] * change[i];
        }

        if (IsFresh)
        {
            Array.Clear(hessian);
            for (var i = 0; i < n; i++)
            {
                hessian[(i * n) + i] = Math.Max(Math.Sqrt(yy / ss), 1e-8);
            }

            IsFresh = false;
        }

        for (var i = 0; i < n; i++)
        {
            predicted[i] = 0;
            for (var j = 0; j < n; j++)
            {
                predicted[i] += hessian[(i * n) + j] * step[j];
            }

            sBs += step[i] * predicted[i];
        }

        var trust = sy >= 0.2 * sBs ? 1 : 0.8 * sBs / (sBs - sy);
        sy = (trust * sy) + ((1 - trust) * sBs);
        for (var i = 0; i < n; i++)
        {
            change[i] = held[i] ? predicted[i] : (trust * change[i]) + ((1 - trust) * predicted[i]);
        }

        for (var i = 0; i < n; i++)
        {
            double gain = change[i] / sy, loss = predicted[i] / sBs;
            for (var j = 0; j < n; j++)
            {
                hessian[(i * n) + j] += (gain * change[j]) - (loss * predicted[j]);
            }
        }
    }
}
