namespace Ham.Numerics;

/// <summary>
/// Solves an arrow for a direction of descent, by symmetric elimination: each group's parameters first, and then the common ones.
/// A pivot that is negative or small is raised as it is met (Gill and Murray 1974). It allocates only when constructed.
/// </summary>
internal sealed class NewtonStep
{
    /// <summary>The least pivot, as a share of its parameter's own curvature. It is about the error of the differences.</summary>
    private const double Flat = 1e-8;

    private readonly Arrow arrow;

    /// <summary>For each parameter, those that are eliminated after it and have an entry with it, and those entries.</summary>
    private readonly int[][] later;
    private readonly double[][] entries;
    private readonly int[] order;
    private readonly double[] pivots, curvatures, slopes;

    public NewtonStep(Arrow arrow)
    {
        var count = arrow.Parameters.Count;
        (this.arrow, order, later) = (arrow, [.. arrow.Own.SelectMany(own => own), .. arrow.Common], new int[count][]);
        foreach (var (places, border) in arrow.Own.Select(own => (own, arrow.Common)).Append((arrow.Common, [])))
        {
            foreach (var (i, place) in places.Index())
            {
                later[place] = [.. places[(i + 1)..], .. border];
            }
        }

        entries = Array.ConvertAll(later, places => new double[places.Length]);
        (pivots, curvatures, slopes) = (new double[count], new double[count], new double[count]);
    }

    /// <summary>
    /// A parameter's slope stands in for a curvature that would send it further than its stride.
    /// Unless <paramref name="isCrossed"/>, the terms between parameters are left out.
    /// </summary>
    public void Solve(double[][] hessian, double[] gradient, bool[] held, double[] strides, bool isCrossed, double[] direction)
    {
        foreach (var j in order)
        {
            (pivots[j], slopes[j]) = (curvatures[j] = arrow.Entry(hessian, j, j), held[j] ? 0 : gradient[j]);
            for (var a = 0; a < later[j].Length; a++)
            {
                entries[j][a] = isCrossed && !held[j] && !held[later[j][a]] ? arrow.Entry(hessian, j, later[j][a]) : 0;
            }
        }

        foreach (var j in order)
        {
            var least = Math.Max(Math.Abs(slopes[j]) / strides[j], Flat * Math.Abs(curvatures[j]));
            pivots[j] = Math.Max(Math.Abs(pivots[j]), least) is var pivot && pivot > 0 ? pivot : double.PositiveInfinity;
            Eliminate(j);
        }

        for (var turn = order.Length - 1; turn >= 0; turn--)
        {
            var j = order[turn];
            var slope = slopes[j];
            for (var a = 0; a < later[j].Length; a++)
            {
                slope += entries[j][a] * direction[later[j][a]];
            }

            direction[j] = -slope / pivots[j];
        }
    }

    private void Eliminate(int j)
    {
        var (others, row) = (later[j], entries[j]);
        for (var a = 0; a < others.Length; a++)
        {
            var (other, factor) = (others[a], row[a] / pivots[j]);
            pivots[other] -= factor * row[a];
            slopes[other] -= factor * slopes[j];
            for (var b = a + 1; b < others.Length; b++)
            {
                entries[other][b - a - 1] -= factor * row[b];
            }
        }
    }
}
