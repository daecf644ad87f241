using System.Runtime.CompilerServices;

namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>
/// Maximises Σ ρ(λ'g_s) over λ by damped Newton steps (Newey and Smith 2004), with ρ(v) = 1 - exp(-v) for exponential
/// tilting and v / (1 + v/2) for the Hellinger distance. Both are bounded, but have a maximum only where <see cref="DualProblem"/> has.
/// </summary>
internal sealed class GeneralisedDual(Divergence divergence, int moments, int points) : IDualProblem
{
    private const int MaximumSteps = 80;
    private const double Converged = 1e-16, ShortestStep = 1e-8, SufficientShare = 0.1;

    /// <summary>A gain below this could be lost in the rounding of the sum, so a step is not asked to show it.</summary>
    private const double Rounding = 1e-11;

    private const int Index = 0, Change = 1, Slope = 2, RootCurvature = 3;

    private readonly SeriesMatrix scaled = new(moments, points);
    private readonly SeriesMatrix work = new(4, points);
    private readonly VarianceSolver solver = new(moments);
    private readonly double[] lambda = new double[moments], gradient = new double[moments], step = new double[moments];
    private readonly double[] hessian = new double[moments * moments];

    public SeriesMatrix Points { get; } = new(moments, points);

    public ReadOnlySpan<double> Lambda => lambda;

    public ReadOnlySpan<double> Weights => work[Slope];

    public double[] Probabilities()
    {
        var weights = Weights.ToArray();
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    public void Reset() => Array.Clear(lambda);

    public double Solve()
    {
        var value = Start();
        for (var iteration = 0; iteration < MaximumSteps && TryNewtonStep(); iteration++)
        {
            var decrement = Series.Dot(gradient, step);
            if (decrement < Converged)
            {
                return 2 * value;
            }

            if (!TryAdvance(decrement, ref value) || IsSeparated())
            {
                break;
            }
        }

        Reset();
        return double.PositiveInfinity;
    }

    /// <summary>Starts from the last λ if it beats zero, because successive problems are alike.</summary>
    private double Start()
    {
        work[Index].Clear();
        Project(lambda);
        var value = Evaluate(1);
        if (value > 0)
        {
            work[Change].CopyTo(work[Index]);
            return value;
        }

        Reset();
        return Evaluate(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryNewtonStep()
    {
        var roots = work[RootCurvature];
        for (var i = 0; i < gradient.Length; i++)
        {
            Span<double> point = Points[i], target = scaled[i];
            gradient[i] = Series.Dot(point, work[Slope]);
            for (var s = 0; s < point.Length; s++)
            {
                target[s] = point[s] * roots[s];
            }
        }

        CrossProducts.Compute(scaled, scaled, 1, symmetric: true, hessian);
        if (!solver.TryFactor(hessian))
        {
            return false;
        }

        solver.Solve(gradient, step);
        return true;
    }

    private bool TryAdvance(double decrement, ref double value)
    {
        Project(step);
        for (double length = 1; length > ShortestStep; length /= 2)
        {
            var next = Evaluate(length);
            if (next >= value + (SufficientShare * length * decrement) - (Rounding * (1 + value)))
            {
                value = next;
                Series.AddScaled(step, length, lambda);
                Series.AddScaled(work[Change], length, work[Index]);
                return true;
            }
        }

        return false;
    }

    /// <summary>With every λ'g_s positive, λ separates zero from the hull.</summary>
    private bool IsSeparated()
    {
        foreach (var index in work[Index])
        {
            if (index <= 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Σ ρ(index + length · change). It leaves ρ' and √(-ρ'') at each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double length)
    {
        Span<double> indices = work[Index], changes = work[Change], slopes = work[Slope], roots = work[RootCurvature];
        double sum = 0;
        for (var s = 0; s < indices.Length; s++)
        {
            var v = indices[s] + (length * changes[s]);
            (var term, slopes[s], roots[s]) = divergence == Divergence.Hellinger ? Hellinger(v) : Tilting(v);
            sum += term;
        }

        return sum;
    }

    private static (double Term, double Slope, double RootCurvature) Tilting(double v)
    {
        var root = Math.Exp(-v / 2);
        return (1 - (root * root), root * root, root);
    }

    private static (double Term, double Slope, double RootCurvature) Hellinger(double v)
    {
        var inverse = 1 / (1 + (v / 2));
        return v > -2 ? (v * inverse, inverse * inverse, inverse * Math.Sqrt(inverse)) : (double.NegativeInfinity, 0, 0);
    }

    private void Project(double[] direction)
    {
        work[Change].Clear();
        for (var i = 0; i < direction.Length; i++)
        {
            Series.AddScaled(Points[i], direction[i], work[Change]);
        }
    }
}
