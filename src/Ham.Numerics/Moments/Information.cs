using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The inverse of an information matrix, or as much of it as exists.</summary>
/// <param name="Matrix">The inverse by rows, with NaN in the rows and columns of parameters that are not identified.</param>
/// <param name="Rank">The number of parameters, less those that are redundant.</param>
/// <param name="Warnings">A <c>singular-variance</c> warning that names those parameters, if there are any.</param>
public sealed record InverseInformation(double[][] Matrix, int Rank, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The inverse on the parameters that were kept, with zeros for those that were dropped as redundant.</summary>
    internal double[][] Reduced { get; init; } = Matrix;

    /// <summary>A⁻¹ B A⁻¹, where this is A⁻¹ and B is the long-run variance of the sum of <paramref name="scores"/>.</summary>
    public double[][] Sandwich(SeriesMatrix scores, LagWindow window)
    {
        var influence = new SeriesMatrix(scores.Count, scores.Length);
        for (var cell = 0; cell < scores.Count * scores.Count; cell++)
        {
            var (i, j) = Math.DivRem(cell, scores.Count);
            Series.AddScaled(scores[j], Reduced[i][j], influence[i]);
        }

        var variance = new LongRunVariance(scores.Count, scores.Length, window);
        variance.Compute(influence);
        return [.. Matrix.Select((row, i) => row.Select((entry, j) => double.IsNaN(entry) ? entry : scores.Length * variance.Matrix[(i * scores.Count) + j]).ToArray())];
    }
}

/// <summary>Turns Jacobians and variances into covariance matrices, with no ridge and no pseudo-inverse.</summary>
public static class Information
{
    /// <summary>(H' V⁻¹ H)⁻¹ / n, where <paramref name="jacobian"/> holds H by columns and V is already factored.</summary>
    public static InverseInformation Efficient(double[][] jacobian, VarianceSolver variance, double observations, IReadOnlyList<Parameter> parameters)
    {
        var solved = Array.ConvertAll(jacobian, column =>
        {
            var solution = new double[column.Length];
            variance.Solve(column, solution);
            return solution;
        });
        return Invert(Array.ConvertAll(jacobian, left => Array.ConvertAll(solved, right => observations * Series.Dot(left, right))), parameters);
    }

    /// <summary>
    /// Inverts an information matrix. A parameter that has no effect, or whose effect others can undo, gets no
    /// variance and nor do those others. The remaining variances do not depend on how that tie is broken.
    /// </summary>
    public static InverseInformation Invert(double[][] information, IReadOnlyList<Parameter> parameters)
    {
        List<int> kept = [.. Enumerable.Range(0, information.Length)];
        var unidentified = new SortedSet<int>();
        var causes = new List<string>();
        VarianceSolver solver;
        while (!TryFactor(information, kept, out solver))
        {
            var redundant = kept[solver.RedundantRow];
            var partners = Partners(information, kept[..solver.RedundantRow], redundant);
            causes.Add(partners.Count == 0
                ? $"{parameters[redundant].Name} has no effect on the criterion here"
                : $"the effect of {parameters[redundant].Name} cannot be told from that of {string.Join(" and ", partners.Select(j => parameters[j].Name))}");
            unidentified.UnionWith([redundant, .. partners]);
            kept.Remove(redundant);
        }

        var inverse = Array.ConvertAll(information, row => Array.ConvertAll(row, _ => 0.0));
        var column = new double[kept.Count];
        foreach (var j in kept)
        {
            solver.Solve([.. kept.Select(i => i == j ? 1.0 : 0)], column);
            for (var i = 0; i < kept.Count; i++)
            {
                inverse[kept[i]][j] += column[i] / 2;
                inverse[j][kept[i]] += column[i] / 2;
            }
        }

        var reduced = Array.ConvertAll(inverse, row => (double[])[.. row]);
        foreach (var j in unidentified)
        {
            Array.Fill(inverse[j], double.NaN);
            Array.ForEach(inverse, row => row[j] = double.NaN);
        }

        string[] names = [.. unidentified.Select(j => parameters[j].Name)];
        var message = $"Not identified: {string.Join("; ", causes)}. No standard error exists for {string.Join(", ", names)}, "
            + "and other values fit as well as those shown. Fix a parameter, or use more moments or a simpler model.";
        return new(inverse, kept.Count, names.Length == 0 ? [] : [new Warning(WarningCodes.SingularVariance, message) { Parameters = names }]) { Reduced = reduced };
    }

    /// <summary>The earlier rows that explain row <paramref name="redundant"/> of a singular matrix.</summary>
    internal static List<int> Partners(double[][] matrix, List<int> earlier, int redundant)
    {
        var own = matrix[redundant][redundant];
        if (!(own > 1e-290 && double.IsFinite(own)) || !TryFactor(matrix, earlier, out var solver))
        {
            return [];
        }

        var loadings = new double[earlier.Count];
        solver.Solve([.. earlier.Select(i => matrix[i][redundant])], loadings);
        return [.. earlier.Where((i, position) => Math.Abs(loadings[position]) * Math.Sqrt(matrix[i][i] / own) > 1e-4)];
    }

    private static bool TryFactor(double[][] matrix, List<int> rows, out VarianceSolver solver)
    {
        solver = new VarianceSolver(rows.Count);
        var cells = new double[rows.Count * rows.Count];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = matrix[rows[cell / rows.Count]][rows[cell % rows.Count]];
        }

        return solver.TryFactor(cells);
    }
}
