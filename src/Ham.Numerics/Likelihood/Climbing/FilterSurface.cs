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

    /// <summary>Runs the filter at points so near the first that all can resample in the same rows.</summary>
    public Sweep Around(IReadOnlyList<Vector<double>> points, int particles, int seeds, WorkContext context)
    {
        var coupling = filter.Couple(Values(points[0]), particles, context.Random("pilot"), context.Cancellation);
        return Run(points, particles, seeds, coupling, context);
    }

    /// <summary>Runs the filter at points that may be far apart.</summary>
    public Sweep Apart(IReadOnlyList<Vector<double>> points, int particles, int seeds, WorkContext context) =>
        Run(points, particles, seeds, coupling: null, context);

    private Sweep Run(IReadOnlyList<Vector<double>> points, int particles, int seeds, Coupling? coupling, WorkContext context)
    {
        var cells = points.Select(_ => new double[]?[seeds]).ToArray();
        context.For(points.Count * seeds, run =>
        {
            var (point, seed) = Math.DivRem(run, seeds);
            var byRow = filter.ByRow(Values(points[point]), particles, coupling, context.Random($"seed {seed}"), context.Cancellation);
            cells[point][seed] = byRow is null ? null : InCells(byRow);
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
