using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>A filter's log likelihood, with any log prior, over coordinates without bounds. Any number of threads may use it.</summary>
internal sealed class FilterSurface(FilterLikelihood filter, int rows, ICoordinates coordinates, Func<IReadOnlyList<double>, double>? logPrior)
{
    /// <summary>The scores of this many stretches of rows give their outer product to a few percent.</summary>
    private const int MostCells = 1024;

    private const int MostBlocks = 20, FewestRowsInBlock = 50;

    private readonly int rowsInCell = (rows + MostCells - 1) / MostCells;
    private long evaluations;

    public long Evaluations => evaluations;

    /// <summary>Runs the filter at points so near the first that, under each seed, all can resample in the rows in which it does.</summary>
    /// <param name="points">The centre comes first.</param>
    /// <param name="particles">Those of each run.</param>
    /// <param name="seeds">The runs at each point.</param>
    /// <param name="key">The state to order the particles by, which becomes the one that these runs found best. If null, a run finds it first.</param>
    /// <param name="context">The sweep's own.</param>
    public Sweep Around(IReadOnlyList<Vector<double>> points, int particles, int seeds, ref int? key, WorkContext context)
    {
        var centre = Values(points[0]);
        var order = key ?? filter.Lead(centre, particles, key: null, context.Random("pilot"), context.Cancellation).Found.Key;
        var leads = new (double[]? Rows, Coupling Found)[seeds];
        context.For(seeds, seed => leads[seed] = filter.Lead(centre, particles, order, RandomOf(seed, context), context.Cancellation));
        key = leads[0].Found.Key;
        double[]? ByRow(int point, int seed) => point == 0 || leads[seed].Rows is null
            ? leads[seed].Rows
            : filter.ByRow(Values(points[point]), particles, leads[seed].Found with { Key = order }, RandomOf(seed, context), context.Cancellation);
        return Run(points, seeds, ByRow, context);
    }

    /// <summary>Runs the filter at points that may be far apart.</summary>
    public Sweep Apart(IReadOnlyList<Vector<double>> points, int particles, int seeds, WorkContext context)
    {
        double[]? ByRow(int point, int seed) => filter.ByRow(Values(points[point]), particles, coupling: null, RandomOf(seed, context), context.Cancellation);
        return Run(points, seeds, ByRow, context);
    }

    private static SeededRandom RandomOf(int seed, WorkContext context) => context.Random($"seed {seed}");

    private Sweep Run(IReadOnlyList<Vector<double>> points, int seeds, Func<int, int, double[]?> byRow, WorkContext context)
    {
        var cells = points.Select(_ => new double[]?[seeds]).ToArray();
        context.For(points.Count * seeds, run =>
        {
            var (point, seed) = Math.DivRem(run, seeds);
            cells[point][seed] = byRow(point, seed) is { } densities ? InCells(densities) : null;
        });
        Interlocked.Add(ref evaluations, points.Count * seeds);
        var rowsInBlock = Math.Max(FewestRowsInBlock, rows / MostBlocks);
        return new Sweep(cells, [.. points.Select(point => logPrior?.Invoke([.. point]) ?? 0)], Math.Max(1, rowsInBlock / rowsInCell));
    }

    private double[] InCells(double[] byRow)
    {
        var cells = new double[(rows + rowsInCell - 1) / rowsInCell];
        for (var row = 0; row < rows; row++)
        {
            cells[row / rowsInCell] += byRow[row];
        }

        return cells;
    }

    private double[] Values(Vector<double> point) => coordinates.ToValues([.. point]);
}
