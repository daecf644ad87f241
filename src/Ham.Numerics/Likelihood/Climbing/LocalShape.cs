using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>The slope and the downward curvature of a noisy function, in units of a climb's axes, each with an entry's standard error.</summary>
internal sealed record LocalShape(Vector<double> Slope, Matrix<double> Curvature, Vector<double> SlopeNoise, double CurvatureNoise)
{
    /// <summary>Taken for the curvature along an axis on which the filter fails, so that the axis shrinks to a quarter.</summary>
    private const double AtWall = 16;

    /// <summary>Away from the peak a function need not curve down, so a measured curvature cuts the outer product by no more.</summary>
    private const double MostCut = 0.25;

    private const double Sigmas = 2;

    /// <summary>Whether the filter ran at every point.</summary>
    public bool IsWhole { get; private init; } = true;

    /// <summary>The unit vectors along which a shape is measured: each axis, and for a Hessian the diagonal of each pair.</summary>
    public static List<Vector<double>> Directions(int axes, bool withPairs)
    {
        var single = Matrix<double>.Build.DenseIdentity(axes).EnumerateColumns().ToList();
        return withPairs ? [.. single, .. Pairs(axes).Select(pair => (single[pair.I] + single[pair.J]) / Math.Sqrt(2))] : single;
    }

    /// <summary>
    /// Takes the outer product of the rows' scores for the curvature, after Berndt, Hall, Hall and Hausman (1974), which needs no
    /// pairs of axes. Its two factors come from different seeds, so that noise adds nothing to it.
    /// </summary>
    /// <param name="sweep">The centre, and then each direction's point ahead and behind.</param>
    /// <param name="axes">How many there are.</param>
    /// <param name="radius">The points' distance from the centre.</param>
    public static LocalShape FromScores(Sweep sweep, int axes, double radius)
    {
        var lines = Enumerable.Range(0, axes).Select(k => Line.Of(sweep, k, radius)).ToList();
        var cells = sweep.Rises(0, 0, 0).Length;
        Matrix<double> Scores(int parity) => Matrix<double>.Build.DenseOfColumnArrays(
            lines.Select((line, k) => line is null ? new double[cells] : sweep.Rises(Behind(k), Ahead(k), parity))) / (2 * radius);
        var product = Scores(0).TransposeThisAndMultiply(Scores(1));
        var curvature = (product + product.Transpose()) / 2;
        foreach (var (k, line) in lines.Index())
        {
            Reconcile(curvature, k, line);
        }

        return Of(lines, Vector<double>.Build.Dense(axes, k => lines[k]?.Slope ?? 0), curvature);
    }

    /// <summary>Takes the curvature from second differences along every direction; null if the filter failed at some point.</summary>
    public static LocalShape? FromDifferences(Sweep sweep, int axes, double radius)
    {
        var directions = Directions(axes, withPairs: true);
        var lines = directions.Select((_, k) => Line.Of(sweep, k, radius)).ToList();
        if (lines.Contains(null))
        {
            return null;
        }

        var curvature = Matrix<double>.Build.DenseDiagonal(axes, axes, k => lines[k]!.Curvature);
        foreach (var (index, (i, j)) in Pairs(axes).Index())
        {
            curvature[i, j] = curvature[j, i] = lines[axes + index]!.Curvature - ((curvature[i, i] + curvature[j, j]) / 2);
        }

        var design = Matrix<double>.Build.DenseOfRowVectors(directions);
        var slopes = Vector<double>.Build.Dense(lines.Count, k => lines[k]!.Slope);
        var slope = design.TransposeThisAndMultiply(design).Solve(design.TransposeThisAndMultiply(slopes));
        return Of(lines, slope, curvature);
    }

    private static LocalShape Of(List<Line?> lines, Vector<double> slope, Matrix<double> curvature)
    {
        var slopeNoise = Vector<double>.Build.Dense(slope.Count, k => lines[k]?.SlopeNoise ?? 0);
        var curvatureNoise = Math.Sqrt(lines.Average(line => Math.Pow(line?.CurvatureNoise ?? 0, 2)));
        return new(slope, curvature, slopeNoise, curvatureNoise) { IsWhole = !lines.Contains(null) };
    }

    /// <summary>The outer product is the curvature only where the law is right and the peak near. A second difference overrules it.</summary>
    private static void Reconcile(Matrix<double> curvature, int axis, Line? line)
    {
        var own = curvature[axis, axis];
        var least = line is null ? AtWall : line.Curvature - (Sigmas * line.CurvatureNoise);
        var most = line is null ? AtWall : line.Curvature + (Sigmas * line.CurvatureNoise);
        if (own < least)
        {
            curvature[axis, axis] = least;
        }
        else if (own > Math.Max(0, most))
        {
            var scale = Math.Sqrt(Math.Max(MostCut, most / own));
            curvature.SetRow(axis, scale * curvature.Row(axis));
            curvature.SetColumn(axis, scale * curvature.Column(axis));
        }
    }

    private static IEnumerable<(int I, int J)> Pairs(int axes) =>
        Enumerable.Range(0, axes).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));

    private static int Ahead(int direction) => 1 + (2 * direction);

    private static int Behind(int direction) => 2 + (2 * direction);

    /// <summary>Central differences along one direction.</summary>
    private sealed record Line(double Slope, double Curvature, double SlopeNoise, double CurvatureNoise)
    {
        public static Line? Of(Sweep sweep, int direction, double radius)
        {
            var (ahead, behind, square) = (Ahead(direction), Behind(direction), radius * radius);
            return !sweep.IsSound(ahead) || !sweep.IsSound(behind) ? null : new(
                (sweep.Value(ahead) - sweep.Value(behind)) / (2 * radius),
                ((2 * sweep.Value(0)) - sweep.Value(ahead) - sweep.Value(behind)) / square,
                sweep.Noise((ahead, 1), (behind, -1)) / (2 * radius),
                sweep.Noise((0, 2), (ahead, -1), (behind, -1)) / square);
        }
    }
}
