using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>Where a descent ended, and the steps of its last differences.</summary>
internal sealed record Descent(Point End, bool Converged, double[] Steps);

/// <summary>Levenberg's (1944) damped Gauss-Newton steps within the unit cube, trying several dampings at once.</summary>
internal static class LevenbergMarquardt
{
    /// <summary>A fall in J below this, plus <see cref="NegligibleShare"/> of J, is far less than simulation noise.</summary>
    private const double Negligible = 0.005, NegligibleShare = 0.003;

    private const double FirstDamping = 10, LeastDamping = 1e-4;

    /// <summary>The dampings tried, as multiples of the last good one. The second list is for when none of the first helps.</summary>
    private static readonly double[][] Attempts = [[0.03, 0.2, 1, 5], [25, 150, 1000, 10_000]];

    /// <param name="held">A coordinate to leave as it is, or -1.</param>
    public static Descent Descend(Criterion criterion, Descent from, int mostSteps, WorkContext context, int held = -1)
    {
        var (point, steps, damping) = (from.End, from.Steps, FirstDamping);
        int[] free = [.. Enumerable.Range(0, point.Place.Length).Where(j => j != held)];
        for (var step = 0; step < mostSteps && point.Errors is not null && free.Length > 0; step++)
        {
            var slopes = criterion.Slopes(point, free, steps, context);
            steps = Criterion.StepsFor(slopes);
            var before = point;
            (point, damping) = Improve(criterion, point, slopes, damping, context);
            if (before.J - point.J < Negligible + (NegligibleShare * point.J))
            {
                return new Descent(point, Converged: true, steps);
            }
        }

        return new Descent(point, Converged: free.Length == 0, steps);
    }

    public static Descent StartAt(Point point) => new(point, Converged: false, [.. point.Place.Select(_ => Criterion.WidestStep)]);

    private static (Point Point, double Damping) Improve(Criterion criterion, Point point, Matrix<double> slopes, double damping, WorkContext context)
    {
        foreach (var factors in Attempts)
        {
            var dampings = Array.ConvertAll(factors, factor => Math.Max(LeastDamping, factor * damping));
            var trials = criterion.At(Array.ConvertAll(dampings, trial => Step(point, slopes, trial)), context);
            var (index, best) = trials.Index().MinBy(trial => trial.Item.J);
            if (best.J < point.J)
            {
                return (best, dampings[index]);
            }
        }

        return (point, damping);
    }

    /// <summary>A coordinate that would leave the cube stops at its face, and the others are solved for again.</summary>
    private static double[] Step(Point point, Matrix<double> slopes, double damping)
    {
        var (place, errors, remaining) = ((double[])[.. point.Place], point.Errors!, slopes.Clone());
        var ridge = Matrix<double>.Build.DenseDiagonal(place.Length, damping * (1 + (point.J / errors.Count)));
        while (true)
        {
            var move = -(remaining.TransposeThisAndMultiply(remaining) + ridge).Solve(remaining.TransposeThisAndMultiply(errors));
            double[] reached = [.. place.Select((share, j) => double.IsFinite(move[j]) ? share + move[j] : share)];
            double Overshoot(int j) => Math.Abs(reached[j] - Math.Clamp(reached[j], 0, 1));
            var worst = Enumerable.Range(0, place.Length).MaxBy(Overshoot);
            if (Overshoot(worst) == 0)
            {
                return reached;
            }

            var face = Math.Clamp(reached[worst], 0, 1);
            errors += remaining.Column(worst) * (face - place[worst]);
            place[worst] = face;
            remaining.ClearColumn(worst);
        }
    }
}
