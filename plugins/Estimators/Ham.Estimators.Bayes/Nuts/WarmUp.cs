using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>Adapts the metric, the standardisation and the step in windows. The chains wait for each other after each, and share what they learn.</summary>
internal sealed class WarmUp(NutsChain[] chains, Prior prior, WorkContext context)
{
    /// <summary>Without a peak the chains first find the posterior, in short windows of short trajectories, until they stop climbing.</summary>
    private const int SearchWindow = 10, SearchDepth = 6, FewestSearches = 3, MostSearches = 50;

    /// <summary>The last window tunes the step alone.</summary>
    private const int StepWindow = 60;

    private static readonly int[] FromPeak = [40, 80], FromAfar = [25, 50, 100];

    /// <summary>The mean of the last window's draws, once <see cref="FitMetric"/> is done.</summary>
    public double[] Centre { get; private set; } = [];

    /// <summary>The transitions of each chain so far.</summary>
    public int Length { get; private set; }

    public Metric Metric => chains[0].Trajectory.Metric;

    public Tally Tally => Tally.Sum(chains.Select(chain => chain.Tally));

    /// <summary>False if it gave up, after a window whose trajectories had over <paramref name="mostSteps"/> on average.</summary>
    public bool FitMetric(bool isAtPeak, double acceptance, double mostSteps, Action<double> report)
    {
        if (!isAtPeak)
        {
            Search(acceptance);
        }

        var (windows, done) = (isAtPeak ? FromPeak : FromAfar, 0.0);
        foreach (var length in windows)
        {
            Run(length, acceptance, Trajectory.DeepestTree);
            if (Tally.MeanSteps > mostSteps)
            {
                return false;
            }

            Learn();
            report((done += length) / windows.Sum());
        }

        return true;
    }

    /// <summary>Gives all chains one step: the median of theirs.</summary>
    public void FitStep(double acceptance)
    {
        Run(StepWindow, acceptance, Trajectory.DeepestTree);
        var step = MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(Array.ConvertAll(chains, chain => chain.Step));
        Array.ForEach(chains, chain => chain.Step = step);
    }

    private void Search(double acceptance)
    {
        // The log density of a normal law's draws has a variance of half the dimensions.
        var noise = 3 * Math.Sqrt(Metric.Dimensions);
        for (var windows = 1; windows <= MostSearches; windows++)
        {
            var before = Array.ConvertAll(chains, chain => chain.Trajectory.LogDensity);
            Run(SearchWindow, acceptance, SearchDepth);
            var heights = Array.ConvertAll(chains, chain => chain.Trajectory.LogDensity);
            Learn();
            if (windows >= FewestSearches && heights.Max() - before.Min() < 2 * noise && heights.Average() - before.Average() < noise / 2)
            {
                return;
            }
        }
    }

    private void Run(int length, double acceptance, int deepest)
    {
        context.For(chains.Length, c => chains[c].WarmUp(length, acceptance, deepest));
        Length += length;
    }

    private void Learn()
    {
        Standardiser.Refit(prior, chains[0].Target, [.. chains.SelectMany(chain => chain.Window)]);
        var gradients = new List<double[]>[chains.Length];
        context.For(chains.Length, c => gradients[c] = chains[c].Window.ConvertAll(point => GradientAt(chains[c].Target, point)));
        var (draws, centre) = Centred(Array.ConvertAll(chains, chain => chain.Window));
        var (slopes, meanSlope) = Centred(gradients);
        var metric = MetricEstimate.From(Metric, draws, slopes);

        // The gradient's mean is zero, so a Newton step from the draws' mean takes out most of its noise.
        var force = Blocks.New(metric.Dimensions);
        metric.Project(meanSlope, force);
        metric.Move(force, 1, centre);
        Centre = centre;
        Array.ForEach(chains, chain => chain.Trajectory.Place(chain.Window[^1], metric));
    }

    private static double[] GradientAt(Target target, double[] point)
    {
        var gradient = new double[point.Length];
        target.Evaluate(point, gradient);
        return gradient;
    }

    /// <summary>The rows, each less its own chain's mean, and the mean of all.</summary>
    private (Matrix<double> Rows, double[] Mean) Centred(List<double[]>[] byChain)
    {
        var (length, size) = (byChain[0].Count, Metric.Dimensions);
        var (rows, overall) = (Matrix<double>.Build.Dense(length * byChain.Length, size), Blocks.New(size));
        foreach (var (c, chain) in byChain.Index())
        {
            var mean = Blocks.New(size);
            chain.ForEach(row => Blocks.AddScaled(row, 1.0 / length, mean));
            Blocks.AddScaled(mean, 1.0 / byChain.Length, overall);
            for (var j = 0; j < size; j++)
            {
                // The mean of equal numbers can miss them by rounding, which must not pass for a spread.
                var isStill = chain[0][j] == chain[^1][j] && chain[0][j] == chain[length / 2][j];
                for (var i = 0; i < length && !isStill; i++)
                {
                    rows.At((c * length) + i, j, chain[i][j] - mean[j]);
                }
            }
        }

        return (rows, overall);
    }
}
