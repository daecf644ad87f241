using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Dynamics;

/// <summary>A steady state. <paramref name="Value"/> is what <see cref="Map.Advance"/> observes there.</summary>
internal sealed record Rest(double[] State, double Value, IReadOnlyList<Eigenvalue> Eigenvalues, bool HasKink)
{
    /// <summary>A modulus this near 1 cannot be told from it.</summary>
    public const double Margin = 1e-6;

    public double Modulus => Eigenvalues.Count == 0 ? 0 : Eigenvalues[0].Modulus;

    public bool? IsStable => HasKink || Math.Abs(Modulus - 1) <= Margin ? null : Modulus < 1;
}

/// <summary>Finds steady states by Newton's method, which reaches the unstable ones too.</summary>
internal static class SteadyStates
{
    /// <summary>A map such as sin has no end of them.</summary>
    public const int MostListed = 12;

    /// <summary>Enough for a triple root, where each step gains only a third.</summary>
    private const int MostIterations = 60;

    private const int MostHalvings = 12;

    private const double Solved = 1e-11, Exact = 1e-15;

    private const double SameState = 1e-6;

    private static readonly double[] Distances = [0.01, 0.03, 0.1, 0.3, 0.6, 1, 2, 5];

    /// <param name="hints">States that paths have reached.</param>
    public static List<Rest> Find(Map map, IEnumerable<double[]> hints, CancellationToken cancellation)
    {
        var found = new List<Rest>();
        foreach (var start in hints.Prepend(map.Start).Concat(Starts(map)))
        {
            cancellation.ThrowIfCancellationRequested();
            var root = found.Count < MostListed ? Solve(map, start) : null;
            if (root is not null && !found.Exists(known => AreOne(map, known.State, root)) && Describe(map, root) is { } rest)
            {
                found.Add(rest);
            }
        }

        return [.. found.OrderBy(rest => rest.Value)];
    }

    /// <summary>The steady state that Newton's method reaches from a state; null if none.</summary>
    public static Rest? Near(Map map, double[] start) => Solve(map, start) is { } root ? Describe(map, root) : null;

    private static IEnumerable<double[]> Starts(Map map)
    {
        var random = new SeededRandom(1);
        foreach (var distance in Distances.SelectMany(size => new[] { size, -size }))
        {
            yield return map.Shocked(distance);
            yield return Array.ConvertAll(map.Start, value => value + distance);
            yield return Array.ConvertAll(map.Start, value => value + (distance * random.NextNormal()));
        }
    }

    private static Rest? Describe(Map map, double[] root)
    {
        var value = map.Advance(root, new double[map.Size]);
        if (!(Math.Abs(value) < map.Subject.FarthestRest))
        {
            return null;
        }

        var eigenvalues = Linearisation.Eigenvalues(map, root);
        return new Rest(root, WithoutRounding(value), eigenvalues ?? [], eigenvalues is null || Linearisation.HasKink(map, root));
    }

    public static double WithoutRounding(double value) => Math.Abs(value) < Solved ? 0 : value;

    /// <summary>Two roots with only roots between them are a multiple root, or a line of steady states.</summary>
    private static bool AreOne(Map map, double[] first, double[] second)
    {
        double[] Between(double share) => [.. first.Zip(second, (a, b) => a + (share * (b - a)))];
        return Map.Distance(first, second) < SameState || (Miss(map, Between(0.382)) < Solved && Miss(map, Between(0.707)) < Solved);
    }

    private static double Miss(Map map, double[] state)
    {
        var next = new double[map.Size];
        map.Advance(state, next);
        return Map.Distance(state, next);
    }

    private static double[]? Solve(Map map, double[] start)
    {
        var state = start;
        var miss = Miss(map, state);
        for (var iteration = 0; iteration < MostIterations && miss > Exact; iteration++)
        {
            if (Improve(map, state, miss) is not { } better)
            {
                break;
            }

            (state, miss) = (better, Miss(map, better));
        }

        return miss < Solved && Map.Scale(state) < Orbit.LargestState ? state : null;
    }

    private static double[]? Improve(Map map, double[] state, double miss)
    {
        var next = new double[map.Size];
        map.Advance(state, next);
        var now = Vector<double>.Build.Dense(state);
        var slopes = Matrix<double>.Build.DenseIdentity(map.Size) - Linearisation.Jacobian(map, state);
        var step = slopes.LU().Solve(Vector<double>.Build.Dense(next) - now);
        for (var halving = 0; halving < MostHalvings && step.ForAll(double.IsFinite); halving++, step /= 2)
        {
            var trial = (now + step).ToArray();
            if (Miss(map, trial) < miss)
            {
                return trial;
            }
        }

        return null;
    }
}
