namespace Ham.Numerics;

/// <summary>A filter's runs at several points, the first of which is the centre. Under one seed all points share their random numbers.</summary>
/// <param name="cells">By point and seed, the log densities of short stretches of rows; null for a run that failed.</param>
/// <param name="logPriors">What to add at each point.</param>
/// <param name="cellsInBlock">The cells in a stretch that is long beside a filter's memory.</param>
internal sealed class Sweep(double[]?[][] cells, double[] logPriors, int cellsInBlock)
{
    private readonly double[][]?[] blocks = Array.ConvertAll(cells, runs => Array.Exists(runs, run => run is null)
        ? null
        : Array.ConvertAll(runs, run => InBlocks(run!, cellsInBlock)));

    public int Seeds => cells[0].Length;

    public bool IsSound(int point) => blocks[point] is not null && double.IsFinite(logPriors[point]);

    /// <summary>
    /// A log likelihood lies low by half its variance, which pulls a search to where the filter is at ease.
    /// Taking the log of the seeds' mean in each block leaves about the bias of one run with all their particles.
    /// </summary>
    public double Value(int point) => !IsSound(point)
        ? double.NegativeInfinity
        : logPriors[point] + blocks[point]![0].Select((_, block) => FilterReport.LogOfMean(InBlock(point, block)).Value).Sum();

    /// <summary>The standard deviation of one run at the centre.</summary>
    public double RunSd => Noise((0, 1)) * Math.Sqrt(Seeds);

    /// <summary>The standard error of a weighted sum of values, from its spread over the seeds in each block.</summary>
    public double Noise(params (int Point, double Weight)[] terms)
    {
        double Variance(int block)
        {
            double[] sums = [.. Enumerable.Range(0, Seeds).Select(seed => terms.Sum(term => term.Weight * blocks[term.Point]![seed][block]))];
            return Math.Pow(Series.StandardDeviation(sums), 2);
        }

        return Math.Sqrt(blocks[0]![0].Select((_, block) => Variance(block)).Sum() / Seeds);
    }

    /// <summary>Each cell's rise from one point to another, as a mean over the even seeds or over the odd ones.</summary>
    public double[] Rises(int from, int to, int parity)
    {
        var rises = new double[cells[from][0]!.Length];
        for (var seed = parity; seed < Seeds; seed += 2)
        {
            Series.AddScaled(cells[to][seed], 2.0 / Seeds, rises);
            Series.AddScaled(cells[from][seed], -2.0 / Seeds, rises);
        }

        return rises;
    }

    private static double[] InBlocks(double[] run, int cellsInBlock)
    {
        var sums = new double[(run.Length + cellsInBlock - 1) / cellsInBlock];
        for (var cell = 0; cell < run.Length; cell++)
        {
            sums[cell / cellsInBlock] += run[cell];
        }

        return sums;
    }

    private double[] InBlock(int point, int block) => Array.ConvertAll(blocks[point]!, run => run[block]);
}
