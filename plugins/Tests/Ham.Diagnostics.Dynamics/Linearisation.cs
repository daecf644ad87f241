using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Dynamics;

/// <summary>A map's Jacobian by differences, and its eigenvalues.</summary>
internal static class Linearisation
{
    private const double Step = 2e-7;

    /// <summary>A slope below this is rounding. Left in a chain of k lags, it would give eigenvalues of its k-th root.</summary>
    private const double LeastSlope = 3e-8;

    /// <summary>Slopes to the left and the right that differ by less than this are one slope.</summary>
    private const double LeastKink = 1e-4;

    /// <summary>The slopes between the state moved by <paramref name="ahead"/> and by <paramref name="behind"/>, a part at a time.</summary>
    public static Matrix<double> Differences(Map map, double[] state, double ahead, double behind)
    {
        var jacobian = Matrix<double>.Build.Dense(map.Size, map.Size);
        var (high, low) = (new double[map.Size], new double[map.Size]);
        for (var column = 0; column < map.Size; column++)
        {
            state.CopyTo(high, 0);
            state.CopyTo(low, 0);
            var scale = Math.Max(1, Math.Abs(state[column]));
            high[column] += ahead * scale;
            low[column] += behind * scale;
            var width = high[column] - low[column];
            map.Advance(high, high);
            map.Advance(low, low);
            for (var row = 0; row < map.Size; row++)
            {
                jacobian[row, column] = (high[row] - low[row]) / width;
            }
        }

        return jacobian;
    }

    public static Matrix<double> Jacobian(Map map, double[] state) => Differences(map, state, Step, -Step);

    /// <summary>From the largest modulus; null where the map gives no number beside the state.</summary>
    public static List<Eigenvalue>? Eigenvalues(Map map, double[] state)
    {
        if (map.Size == 0)
        {
            return [];
        }

        // A term such as x|x| leaves an error in proportion to the step, which two steps cancel.
        var jacobian = (2 * Jacobian(map, state)) - Differences(map, state, 2 * Step, -2 * Step);
        if (!jacobian.ForAll(double.IsFinite))
        {
            return null;
        }

        jacobian.CoerceZero(LeastSlope);
        var parts = Enumerable.Range(0, map.Size).ToList();
        var found = new List<Eigenvalue>();

        // A part that feeds no other, or that no other feeds, has its own slope as an exact eigenvalue.
        bool IsLoose(int part) =>
            parts.TrueForAll(other => other == part || jacobian[other, part] == 0)
            || parts.TrueForAll(other => other == part || jacobian[part, other] == 0);
        for (var index = parts.FindIndex(IsLoose); index >= 0; index = parts.FindIndex(IsLoose))
        {
            found.Add(new Eigenvalue(jacobian[parts[index], parts[index]], 0));
            parts.RemoveAt(index);
        }

        if (parts.Count > 0)
        {
            var core = Matrix<double>.Build.Dense(parts.Count, parts.Count, (row, column) => jacobian[parts[row], parts[column]]);
            found.AddRange(core.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => new Eigenvalue(value.Real, value.Imaginary)));
        }

        return [.. found.OrderByDescending(value => value.Modulus).ThenByDescending(value => value.Imaginary)];
    }

    /// <summary>On a smooth map the slopes to the left and the right close in as the step shrinks. At a kink or a jump they do not.</summary>
    public static bool HasKink(Map map, double[] state)
    {
        double Gap(double step) => (Differences(map, state, step, 0) - Differences(map, state, 0, -step)).InfinityNorm();
        return map.Size > 0 && !(Gap(Step) < Math.Max(LeastKink, Gap(10 * Step) / 2));
    }
}
