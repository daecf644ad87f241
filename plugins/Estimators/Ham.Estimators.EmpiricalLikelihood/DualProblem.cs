using System.Runtime.CompilerServices;

namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>
/// Maximises Σ log(1 + λ'g_s) over λ by damped Newton steps (Owen 2001, section 3.14). The maximum exists
/// exactly when zero is inside the convex hull of the points g_s, and then π_s = 1 / (S (1 + λ'g_s)).
/// </summary>
internal sealed class DualProblem(int moments, int points) : IDualProblem
{
    private const int MaximumSteps = 80;
    private const int Margins = 0, Inverses = 1, Changes = 2;

    private readonly SeriesMatrix scaled = new(moments, points);
    private readonly SeriesMatrix work = new(3, points);
    private readonly VarianceSolver solver = new(moments);
    private readonly double[] lambda = new double[moments], slope = new double[moments], step = new double[moments];
    private readonly double[] hessian = new double[moments * moments];

    public SeriesMatrix Points { get; } = new(moments, points);

    public ReadOnlySpan<double> Lambda => lambda;

    /// <summary>1 / (1 + λ'g_s) for each point, after a finite <see cref="Solve"/>.</summary>
    public ReadOnlySpan<double> Weights => work[Inverses];

    public double[] Probabilities() => [.. Weights.ToArray().Select(weight => weight / Points.Length)];

    public void Reset() => Array.Clear(lambda);

    public double Solve()
    {
        var value = Start();
        for (var iteration = 0; iteration < MaximumSteps; iteration++)
        {
            Simd.Run(new ScaleKernel(this));
            CrossProducts.Compute(scaled, scaled, 1, symmetric: true, hessian);
            if (!solver.TryFactor(hessian))
            {
                break;
            }

            solver.Solve(slope, step);
            var decrement = Series.Dot(slope, step);
            if (decrement < 1e-16)
            {
                return 2 * LogSum(0);
            }

            Project(step, Changes);
            var length = StepLength(decrement, ref value);
            Series.AddScaled(step, length, lambda);
            Series.AddScaled(work.Padded(Changes), length, work.Padded(Margins));
            if (length == 0 || IsSeparated())
            {
                break;
            }
        }

        Reset();
        return double.PositiveInfinity;
    }

    /// <summary>Starts from the last λ, shortened until it beats zero, because successive problems are alike.</summary>
    private double Start()
    {
        work.Padded(Margins).Fill(1);
        Project(lambda, Changes);
        foreach (var length in (ReadOnlySpan<double>)[1, 0.7, 0.3])
        {
            if (LogSum(length) is var value and > 0)
            {
                Series.Affine(lambda, length, 0, lambda);
                Series.AddScaled(work.Padded(Changes), length, work.Padded(Margins));
                return value;
            }
        }

        Reset();
        return 0;
    }

    private double StepLength(double decrement, ref double value)
    {
        // The objective is self-concordant, so a full step is safe once the decrement is small.
        if (decrement < 0.05)
        {
            return 1;
        }

        for (double length = 1; length > 1e-8; length /= 2)
        {
            if (LogSum(length) is var next && next >= value + (0.1 * length * decrement))
            {
                value = next;
                return length;
            }
        }

        return 0;
    }

    /// <summary>With every λ'g_s positive, λ separates zero from the hull.</summary>
    private bool IsSeparated()
    {
        foreach (var margin in work[Margins])
        {
            if (margin <= 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Σ log(margin + length · change), as logs of running products, which are far cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogSum(double length)
    {
        Span<double> margins = work[Margins], changes = work[Changes];
        double sum = 0, product = 1;
        for (var s = 0; s < margins.Length; s++)
        {
            product *= margins[s] + (length * changes[s]);
            if (!(product is > 1e-100 and < 1e100))
            {
                if (!(product > 0))
                {
                    return double.NegativeInfinity;
                }

                (sum, product) = (sum + Math.Log(product), 1);
            }
        }

        return sum + Math.Log(product);
    }

    private void Project(double[] direction, int series)
    {
        work.Padded(series).Clear();
        for (var i = 0; i < direction.Length; i++)
        {
            Series.AddScaled(Points.Padded(i), direction[i], work.Padded(series));
        }
    }

    /// <summary>Divides each point by its margin; the sums are the gradient, and the cross products the Hessian.</summary>
    private readonly struct ScaleKernel(DualProblem dual) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double margins = ref dual.work.Start(Margins), inverses = ref dual.work.Start(Inverses);
            nint end = dual.work.PaddedLength;
            for (nint s = 0; s < end; s += T.Count)
            {
                T.Store(1 / T.Load(ref margins, s), ref inverses, s);
            }

            for (var i = 0; i < dual.slope.Length; i++)
            {
                ref double point = ref dual.Points.Start(i), scaled = ref dual.scaled.Start(i);
                T sum = 0;
                for (nint s = 0; s < end; s += T.Count)
                {
                    var value = T.Load(ref point, s) * T.Load(ref inverses, s);
                    T.Store(value, ref scaled, s);
                    sum += value;
                }

                dual.slope[i] = T.Sum(sum);
            }
        }
    }
}
