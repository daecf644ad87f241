namespace Ham.Numerics;

/// <summary>An objective of the form N log(S), where S is a sum over the rows. Only S has an arrow for its Hessian.</summary>
public interface ILogOfSum : IRowSum
{
    /// <summary>N.</summary>
    double Count { get; }
}

/// <summary>
/// Projected Newton steps (Bertsekas 1982) on an <see cref="Arrow"/>. A step takes one gradient for each of its directions,
/// however many groups there are. It belongs to one thread.
/// </summary>
internal sealed class ArrowMinimizer(Arrow arrow, IObjective objective, CancellationToken cancellation)
{
    private const int MostSteps = 300, MostHalvings = 30, MostIdleSteps = 4;

    /// <summary>In strides: the longest move, and the shortest and the longest over which a curvature is measured.</summary>
    private const double LongestMove = 1.5, ShortestProbe = 1e-6, LongestProbe = 1e-2;

    /// <summary>As a share of the objective, a fall that rounding in its sum hides.</summary>
    private const double Rounding = 1e-13;

    /// <summary>On a χ² scale: a fall that is not worth a step, and the most that a search may still foresee and count as converged.</summary>
    private const double IdleFall = 1e-6, SettledFall = 1e-2;

    private readonly SearchSpace space = new(arrow.Parameters);
    private readonly NewtonStep newton = new(arrow);
    private readonly double[][] hessian = arrow.NewMatrix();
    private readonly bool[] held = new bool[arrow.Parameters.Count];
    private readonly double[] x = Zeros(arrow), trial = Zeros(arrow), theta = Zeros(arrow), direction = Zeros(arrow);
    private readonly double[] gradient = Zeros(arrow), trialGradient = Zeros(arrow), strides = Zeros(arrow), probes = Zeros(arrow);
    private double value;
    private int evaluations;

    public LocalResult From(IReadOnlyList<double> start)
    {
        for (var j = 0; j < x.Length; j++)
        {
            (x[j], probes[j]) = (space.ToCoordinate(j, start[j]), ShortestProbe);
        }

        evaluations = 0;
        value = Evaluate(x);
        var converged = double.IsFinite(value) && TryGradient(gradient) && Descend();
        return new LocalResult([.. x.Select((coordinate, j) => space.ToValue(j, coordinate))], value, converged, evaluations);
    }

    private static double[] Zeros(Arrow arrow) => new double[arrow.Parameters.Count];

    private bool Descend()
    {
        for (int step = 0, idle = 0; step < MostSteps; step++)
        {
            for (var j = 0; j < x.Length; j++)
            {
                (held[j], strides[j]) = (PushesOut(j, -gradient[j]), space.Stride(j, x[j]));
            }

            MeasureHessian();
            var (foreseen, hidden, before) = (ChooseDirection(isCrossed: true), Rounding * (1 + Math.Abs(value)), value);
            if (foreseen <= hidden)
            {
                // The objective can no longer judge this step, which doubles the estimate's digits.
                TryMove(1, slack: hidden);
                return true;
            }

            var hasMoved = TryLineSearch() || (ChooseDirection(isCrossed: false) > 0 && TryLineSearch());
            idle = before - value < IdleFall ? idle + 1 : 0;
            if (!hasMoved || idle == MostIdleSteps)
            {
                return foreseen < SettledFall;
            }
        }

        return false;
    }

    /// <summary>A probe that meets no number leaves its direction without curvature.</summary>
    private void MeasureHessian()
    {
        foreach (var (d, places) in arrow.Directions.Index())
        {
            x.CopyTo(trial, 0);
            foreach (var j in places)
            {
                trial[j] += x[j] + probes[j] <= space.Extent[j] ? probes[j] * strides[j] : -probes[j];
            }

            Array.Clear(hessian[d]);
            var moved = Evaluate(trial);
            if (!double.IsFinite(moved) || !TryGradient(trialGradient))
            {
                continue;
            }

            var growth = objective is ILogOfSum log ? Math.Exp((moved - value) / log.Count) : 1;
            void Fill(int[] rows, int j)
            {
                foreach (var i in rows)
                {
                    hessian[d][i] = ((growth * trialGradient[i]) - gradient[i]) / (trial[j] - x[j]);
                }
            }

            foreach (var own in arrow.Own.Append(arrow.Common))
            {
                foreach (var j in d < arrow.Common.Length ? places : own)
                {
                    if (arrow.DirectionOf(j) == d)
                    {
                        Fill(own, j);
                    }
                }
            }
        }
    }

    /// <summary>Returns the fall that the slope foresees along the whole step.</summary>
    private double ChooseDirection(bool isCrossed)
    {
        for (var isBlocked = true; isBlocked;)
        {
            newton.Solve(hessian, gradient, held, strides, isCrossed, direction);
            isBlocked = false;
            for (var j = 0; j < x.Length; j++)
            {
                if (!held[j] && PushesOut(j, direction[j]))
                {
                    isBlocked = held[j] = true;
                }
            }
        }

        return -Series.Dot(gradient, direction);
    }

    private bool PushesOut(int j, double move) => (x[j] <= space.Floor[j] && move < 0) || (x[j] >= space.Extent[j] && move > 0);

    private bool TryLineSearch()
    {
        var length = Math.Min(1, LongestMove / direction.Select((move, j) => Math.Abs(move) / strides[j]).Max());
        for (var halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            if (TryMove(length, slack: 0))
            {
                // A step that overshot may have crossed kinks, whose curvature shows only over a distance like its own.
                for (var j = 0; j < x.Length; j++)
                {
                    probes[j] = halvings == 0 ? Math.Max(ShortestProbe, probes[j] / 4)
                        : Math.Clamp(length * Math.Abs(direction[j]) / strides[j], ShortestProbe, LongestProbe);
                }

                return true;
            }
        }

        return false;
    }

    private bool TryMove(double length, double slack)
    {
        for (var j = 0; j < x.Length; j++)
        {
            trial[j] = Math.Clamp(x[j] + (length * direction[j]), space.Floor[j], space.Extent[j]);
        }

        var next = Evaluate(trial);
        if (!(next < value + slack) || !TryGradient(trialGradient))
        {
            return false;
        }

        trial.CopyTo(x, 0);
        trialGradient.CopyTo(gradient, 0);
        value = next;
        return true;
    }

    private double Evaluate(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var j = 0; j < point.Length; j++)
        {
            theta[j] = space.ToValue(j, point[j]);
        }

        evaluations++;
        return objective.Value(theta) is var found && double.IsFinite(found) ? found : double.PositiveInfinity;
    }

    private bool TryGradient(double[] result)
    {
        objective.Gradient(theta, result);
        for (var j = 0; j < result.Length; j++)
        {
            result[j] *= space.Slope(j, theta[j]);
        }

        return Array.TrueForAll(result, double.IsFinite);
    }
}
