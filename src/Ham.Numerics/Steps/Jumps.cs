using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Finds the parameters in which an objective jumps, as it does where a threshold passes an observation.</summary>
internal static class Jumps
{
    /// <summary>On a χ² scale: the least jump that counts beside a slope, and the least that counts where there is none.</summary>
    private const double LeastJump = 1e-3, LeastFlatJump = 1e-7;

    /// <summary>Beside a slope, jumps are sought within this share of the bounds.</summary>
    private const double Nearby = 0.02;

    /// <summary>As a share of the bounds: a change over so short a distance is a jump.</summary>
    private const double Instant = 1e-12;

    /// <summary>A jump is this many times the change beside it. In chaos, the changes there are as large.</summary>
    private const double Isolation = 100;

    /// <summary>Where more parameters have both jumps and a slope, the whole surface is rough, and they are no thresholds.</summary>
    private const int MostSloping = 2;

    public static List<int> Find(IObjective objective, IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta)
    {
        var gradient = new double[theta.Count];
        if (theta.Count == 0 || !double.IsFinite(objective.Value([.. theta])))
        {
            return [];
        }

        objective.Gradient([.. theta], gradient);
        bool JumpsIn(int j)
        {
            double[] point = [.. theta];
            double At(double share)
            {
                point[j] = parameters[j].At(share);
                return objective.Value(point);
            }

            var here = parameters[j].ShareOf(theta[j]);
            return gradient[j] == 0
                ? HasJump(At, here, 1, LeastFlatJump) || HasJump(At, 0, here, LeastFlatJump)
                : HasJump(At, Math.Max(0, here - Nearby), Math.Min(1, here + Nearby), LeastJump);
        }

        var deputies = Arrow.Deputies(parameters);
        var jumping = deputies.Distinct().Where(JumpsIn).ToHashSet();
        List<int> found = [.. Enumerable.Range(0, theta.Count).Where(j => jumping.Contains(deputies[j]))];
        return found.Count(j => gradient[j] != 0) > MostSloping ? found.FindAll(j => gradient[j] == 0) : found;
    }

    /// <summary>Halves an interval toward its largest second difference. That fades for a curve or a kink, and stays for a jump.</summary>
    private static bool HasJump(Func<double, double> at, double from, double to, double least)
    {
        static double Bend(double a, double b, double c) => Math.Abs(a - (2 * b) + c) is var bend && double.IsFinite(bend) ? bend : -1;

        // A moment is constant, and its criterion undefined, once its threshold is beyond all the data.
        var (left, right) = (at(from), at(to));
        while (double.IsFinite(left) != double.IsFinite(right) && to - from > Instant)
        {
            (from, to) = double.IsFinite(left) ? (from, (from + to) / 2) : ((from + to) / 2, to);
            (left, right) = (at(from), at(to));
        }

        var middle = at((from + to) / 2);
        while (to - from > Instant)
        {
            var quarter = (to - from) / 4;
            double[] values = [left, at(from + quarter), middle, at(to - quarter), right];
            var first = Enumerable.Range(0, 3).MaxBy(i => Bend(values[i], values[i + 1], values[i + 2]));
            (from, to) = (from + (first * quarter), from + ((first + 2) * quarter));
            (left, middle, right) = (values[first], values[first + 1], values[first + 2]);
            if (Bend(left, middle, right) < least)
            {
                return false;
            }
        }

        var beside = Math.Abs(at(from - Instant) - left) + Math.Abs(at(to + Instant) - right);
        return Math.Abs(right - left) > Math.Max(least, Isolation * beside);
    }
}
