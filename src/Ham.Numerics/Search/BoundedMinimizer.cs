using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Where one local search ended.</summary>
/// <param name="Values">The best point found.</param>
/// <param name="Criterion">The objective there; infinity if the start had no value.</param>
/// <param name="Converged">Whether no step from there lowers the objective.</param>
/// <param name="Evaluations">How often the objective was computed.</param>
public sealed record LocalResult(IReadOnlyList<double> Values, double Criterion, bool Converged, int Evaluations);

/// <summary>
/// Projected BFGS within bounds (Nocedal and Wright 2006, chapters 6 and 16.7), for objectives on a χ² scale.
/// It steps back from infinite values, and allocates nothing between steps. It belongs to one thread.
/// </summary>
public sealed class BoundedMinimizer
{
    private const int MaximumIterations = 400;
    private const int PatientSteps = 6;
    private const double LongestStep = 1.5;
    private const double Tolerance = 1e-10;

    /// <summary>The move, in a search's coordinates, over which a curvature is measured.</summary>
    private const double CurvatureStep = 1e-7;

    /// <summary>On a χ² scale, a fall that is not worth another descent.</summary>
    private const double IdleFall = 1e-4;

    /// <summary>Curvatures within this ratio of each other are learnt in a few steps, so their scale is not why a descent stalled.</summary>
    private const double EvenCurvatures = 1e4;

    private const int MostRescalings = 4;

    /// <summary>A leg has this many steps, and one more for each parameter.</summary>
    private const int LegIterations = 20, MostLegs = 30;

    /// <summary>Products of larger ones overflow.</summary>
    private const double LargestCurvature = 1e100;

    private readonly SearchSpace space;
    private readonly int n;
    private readonly BfgsModel curvature;
    private readonly double[] x, gradient, trial, trialGradient, theta, direction, diagonal, measured;
    private readonly bool[] held;
    private int evaluations;

    /// <summary>Prepares to search over <paramref name="parameters"/>.</summary>
    public BoundedMinimizer(IReadOnlyList<Parameter> parameters)
    {
        (space, n) = (new SearchSpace(parameters), parameters.Count);
        curvature = new BfgsModel(n);
        (x, gradient, trial, trialGradient) = (new double[n], new double[n], new double[n], new double[n]);
        (theta, direction, held) = (new double[n], new double[n], new bool[n]);
        (diagonal, measured) = (new double[n], new double[n * n]);
    }

    /// <summary>Searches downhill from <paramref name="start"/>.</summary>
    public LocalResult Minimize(IObjective objective, IReadOnlyList<double> start, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        evaluations = 0;
        for (var j = 0; j < n; j++)
        {
            x[j] = space.ToCoordinate(j, start[j]);
        }

        var value = Evaluate(objective, x);
        var converged = double.IsFinite(value) && TryGradient(objective, gradient)
            && (space.IsBounded ? Descend(objective, ref value, cancellation) : DescendUnscaled(objective, ref value, cancellation));
        var best = new double[n];
        for (var j = 0; j < n; j++)
        {
            best[j] = space.ToValue(j, x[j]);
        }

        return new LocalResult(best, value, converged, evaluations);
    }

    private enum Ending
    {
        Level,
        Stalled,
        Unfinished,
    }

    /// <summary>
    /// Bounds far wider than the data need make one coordinate far steeper than the rest, and a descent then stalls on a slope.
    /// So one that stalls goes on from each coordinate's own curvature.
    /// </summary>
    private bool Descend(IObjective objective, ref double value, CancellationToken cancellation)
    {
        curvature.Reset();
        var ending = Iterate(objective, ref value, MaximumIterations, cancellation);
        for (var round = 0; round < MostRescalings && ending == Ending.Stalled && TryRescale(objective); round++)
        {
            var before = value;
            ending = Iterate(objective, ref value, MaximumIterations, cancellation);
            if (before - value < IdleFall)
            {
                return true;
            }
        }

        return ending != Ending.Unfinished;
    }

    /// <summary>
    /// With an infinite bound the coordinates may be off by any factor, and a small slope proves nothing. So this descends in short legs,
    /// each from the measured Hessian, until one gains nothing.
    /// </summary>
    private bool DescendUnscaled(IObjective objective, ref double value, CancellationToken cancellation)
    {
        for (var leg = 0; leg < MostLegs; leg++)
        {
            if (!TryMeasureCurvature(objective))
            {
                curvature.Reset();
            }
            else if (leg == 0)
            {
                // Far from a minimum the cross terms mislead.
                curvature.Reset(diagonal);
            }
            else
            {
                curvature.Reset(measured, diagonal);
            }

            var before = value;
            var ending = Iterate(objective, ref value, LegIterations + n, cancellation);
            if (leg > 0 && ending != Ending.Unfinished && before - value < IdleFall)
            {
                return true;
            }
        }

        return false;
    }

    private bool TryRescale(IObjective objective)
    {
        if (!TryMeasureCurvature(objective))
        {
            return false;
        }

        curvature.Reset(diagonal);
        return diagonal.Max() > EvenCurvatures * diagonal.Min();
    }

    /// <summary>Fills <see cref="measured"/> by differences of the gradient, and <see cref="diagonal"/> with positive curvatures.</summary>
    private bool TryMeasureCurvature(IObjective objective)
    {
        for (var j = 0; j < n; j++)
        {
            var stride = space.Stride(j, x[j]);
            var step = x[j] + CurvatureStep <= space.Extent[j] ? CurvatureStep * stride : -CurvatureStep;
            x.CopyTo(trial, 0);
            trial[j] += step;
            if (!double.IsFinite(Evaluate(objective, trial)) || !TryGradient(objective, trialGradient))
            {
                return false;
            }

            for (var i = 0; i < n; i++)
            {
                var isHeld = i != j && (PushesOut(i, -gradient[i]) || PushesOut(j, -gradient[j]));
                measured[(j * n) + i] = isHeld ? 0 : (trialGradient[i] - gradient[i]) / step;
            }

            // The slope stands in where there is hardly any curvature, which keeps the first step within one unit.
            var least = Math.Max(Math.Abs(gradient[j]) / stride, (space.IsBounded ? 1e-8 : 1e-16) / (stride * stride));
            diagonal[j] = Math.Max(Math.Abs(measured[(j * n) + j]), least);
        }

        return space.IsBounded || Array.TrueForAll(measured, entry => Math.Abs(entry) < LargestCurvature);
    }

    private Ending Iterate(IObjective objective, ref double value, int most, CancellationToken cancellation)
    {
        for (int iteration = 0, stalls = 0; iteration < most; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (slope, steepest) = ChooseDirection();
            var negligible = Tolerance * (1 + Math.Abs(value));
            var isLevel = space.IsBounded
                ? steepest <= 100 * negligible || (-slope <= negligible && steepest <= 1e4 * negligible)
                : -slope <= negligible / 100;
            if (isLevel)
            {
                return Ending.Level;
            }

            var next = LineSearch(objective, value, slope, cancellation);
            if (!(next < value) || !TryGradient(objective, trialGradient))
            {
                // Even the steepest descent fails at a kink, or where rounding hides the slope: a minimum all the same.
                if (curvature.IsFresh)
                {
                    return next < value ? Ending.Unfinished : Ending.Stalled;
                }

                curvature.Reset();
                continue;
            }

            stalls = value - next <= negligible ? stalls + 1 : 0;
            curvature.Update(x, trial, gradient, trialGradient, held);
            trial.CopyTo(x, 0);
            trialGradient.CopyTo(gradient, 0);
            value = next;

            // One idle step proves little: a model that overrates the curvature needs a few to unlearn it.
            if (stalls == PatientSteps)
            {
                return Ending.Stalled;
            }
        }

        return Ending.Unfinished;
    }

    /// <summary>The quasi-Newton direction in the coordinates that no bound holds, its slope, and the largest free gradient.</summary>
    private (double Slope, double Steepest) ChooseDirection()
    {
        double steepest = 0;
        for (var j = 0; j < n; j++)
        {
            held[j] = PushesOut(j, -gradient[j]);
            steepest = held[j] ? steepest : Math.Max(steepest, Math.Abs(gradient[j]));
        }

        for (var blocked = true; blocked;)
        {
            curvature.Direction(gradient, held, direction);
            blocked = false;
            for (var j = 0; j < n; j++)
            {
                if (!held[j] && PushesOut(j, direction[j]))
                {
                    blocked = held[j] = true;
                }
            }
        }

        double slope = 0;
        for (var j = 0; j < n; j++)
        {
            slope += gradient[j] * direction[j];
        }

        return (slope, steepest);
    }

    private bool PushesOut(int j, double move) => (x[j] <= space.Floor[j] && move < 0) || (x[j] >= space.Extent[j] && move > 0);

    /// <summary>Leaves an acceptable point in <see cref="trial"/> as the last one evaluated, and returns its value.</summary>
    private double LineSearch(IObjective objective, double value, double slope, CancellationToken cancellation)
    {
        double longest = 0, reach = double.PositiveInfinity;
        for (var j = 0; j < n; j++)
        {
            longest = Math.Max(longest, Math.Abs(direction[j]) / space.Stride(j, x[j]));
            reach = direction[j] == 0 ? reach : Math.Min(reach, ((direction[j] > 0 ? space.Extent[j] : space.Floor[j]) - x[j]) / direction[j]);
        }

        // Going a hair past the nearest bound lands exactly on it after clamping.
        var step = Math.Min(Math.Min(1, LongestStep / longest), (reach * (1 + 1e-9)) + (1e-9 / longest));
        while (slope < 0 && step * longest > (space.IsBounded ? 1e-10 : 1e-15))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = 0; j < n; j++)
            {
                trial[j] = Math.Clamp(x[j] + (step * direction[j]), space.Floor[j], space.Extent[j]);
            }

            var next = Evaluate(objective, trial);
            if (next <= value + (1e-4 * step * slope))
            {
                return next;
            }

            var parabola = -slope * step / (2 * (next - value - (slope * step)));
            step *= double.IsFinite(next) ? Math.Clamp(parabola, 0.1, 0.5) : 0.3;
        }

        return double.PositiveInfinity;
    }

    private double Evaluate(IObjective objective, double[] point)
    {
        for (var j = 0; j < n; j++)
        {
            theta[j] = space.ToValue(j, point[j]);
        }

        evaluations++;
        var value = objective.Value(theta);
        return double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    private bool TryGradient(IObjective objective, double[] result)
    {
        objective.Gradient(theta, result);
        var finite = true;
        for (var j = 0; j < n; j++)
        {
            result[j] *= space.Slope(j, theta[j]);
            finite &= double.IsFinite(result[j]);
        }

        return finite;
    }
}
