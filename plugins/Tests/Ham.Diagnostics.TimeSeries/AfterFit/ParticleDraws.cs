using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Series = Ham.Numerics.Series;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>
/// A particle filter whose particles are the lanes of a process. A history is one particle's line of ancestors, which is a draw from
/// the smoother (Kitagawa 1996). Those of one run share their early rows, so many histories take many runs.
/// </summary>
internal sealed class ParticleDraws(Subject subject, int group, int asked) : IHiddenFilter
{
    /// <summary>The particles are drawn anew when fewer than this share of them count.</summary>
    private const double ResampleBelow = 0.5;

    /// <summary>The most parents that one run keeps, which is 512 MB.</summary>
    private const long MostParents = 1 << 27;

    private readonly int particles = Subject.LanesFor(asked), rows = subject.Groups[group].Rows.Length;
    private readonly ConcurrentBag<double> effective = [];

    public bool IsExact => false;

    public string Method => $"a filter of {particles} particles";

    public double EffectiveParticles => effective.IsEmpty ? double.PositiveInfinity : effective.Median();

    public double[][] DrawLastStates(double[] theta, int count, WorkContext context)
    {
        var (lanes, _) = Begin(theta, context);
        return Run(lanes, context) is { } weights ? Array.ConvertAll(Choose(weights, count, context.Random("last")), lanes.StateOf) : [];
    }

    public History[] DrawHistories(double[] theta, int count, WorkContext context)
    {
        if ((long)rows * particles > MostParents)
        {
            throw new HamException($"The histories of {particles} particles over {rows} rows take too much memory. Set 'particles' to {MostParents / rows} or less.");
        }

        var ((lanes, start), parents) = (Begin(theta, context), new int[]?[rows]);
        if (Run(lanes, context, parents) is not { } weights)
        {
            return [];
        }

        var lines = Array.ConvertAll(Choose(weights, count, context.Random("last")), last => LineOf(last, parents));
        var laws = lanes.Shocks.Count;
        var histories = Array.ConvertAll(lines, line => new History([.. Enumerable.Range(0, start.Count).Select(k => start[k][line[0]])], new double[rows * laws]));

        // To draw the shocks again is cheaper than to have kept them.
        var random = new BulkRandom(context.Random("shocks"));
        for (var row = 0; row < rows; row++)
        {
            lanes.DrawShocks(random);
            for (var i = 0; i < count * laws; i++)
            {
                var (history, law) = Math.DivRem(i, laws);
                histories[history].Shocks[(row * laws) + law] = lanes.Shocks[law][lines[history][row]];
            }
        }

        return histories;
    }

    public double[][] Errors(double[] theta, WorkContext context)
    {
        var (lanes, _) = Begin(theta, context);
        double[][] errors = [.. Enumerable.Range(0, subject.Explained).Select(_ => new double[rows])];
        void Predict(int row, double[] weights)
        {
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i][row] = ScoreOfMixture(lanes.Process.ErrorOf(i, lanes.Shocks), weights);
            }
        }

        return Run(lanes, context, predict: Predict) is null ? throw Hidden.LostTrack() : errors;
    }

    /// <summary>The normal quantile of the mean of Φ(score). Both tails are added up, so that an outlier keeps its digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ScoreOfMixture(ReadOnlySpan<double> scores, double[] weights)
    {
        var (below, above) = (0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            if (!double.IsNaN(scores[i]))
            {
                var tail = 0.5 * SpecialFunctions.Erfc(Math.Abs(scores[i]) / Constants.Sqrt2);
                below += weights[i] * (scores[i] < 0 ? tail : 1 - tail);
                above += weights[i] * (scores[i] < 0 ? 1 - tail : tail);
            }
        }

        return below + above > 0 ? Math.CopySign(Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Min(below, above) / (below + above)), below - above) : double.NaN;
    }

    /// <summary>The lane of a particle's ancestor in each row.</summary>
    private static int[] LineOf(int last, int[]?[] parents)
    {
        var line = new int[parents.Length];
        for (var row = parents.Length - 1; row >= 0; row--)
        {
            line[row] = last;
            last = parents[row]?[last] ?? last;
        }

        return line;
    }

    /// <summary>Systematic resampling, by weights that add up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Choose(double[] weights, int count, SeededRandom random)
    {
        var (chosen, offset, last) = (new int[count], random.NextUniform(), Array.FindLastIndex(weights, weight => weight > 0));
        var (lane, reached) = (0, count * weights[0]);
        for (var i = 0; i < count; i++)
        {
            while (reached < i + offset && lane < last)
            {
                reached += count * weights[++lane];
            }

            chosen[i] = lane;
        }

        return chosen;
    }

    /// <summary>Multiplies the weights by the densities, and brings their sum back to 1. It says whether any is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Reweigh(double[] weights, ReadOnlySpan<double> logDensity)
    {
        var (peak, sum) = (double.NegativeInfinity, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            peak = weights[i] > 0 && logDensity[i] > peak ? logDensity[i] : peak;
        }

        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] = logDensity[i] <= peak ? weights[i] * Math.Exp(logDensity[i] - peak) : 0;
        }

        Series.Affine(weights, 1 / sum, 0, weights);
        return double.IsNormal(sum);
    }

    /// <summary>The particles before the first row, and a copy of their state.</summary>
    private (Lanes Lanes, SeriesMatrix Start) Begin(double[] theta, WorkContext context)
    {
        var lanes = new Lanes(subject.Create(group, particles), particles);
        lanes.SetParameters([theta], particles);
        lanes.Process.Start(lanes.State, new BulkRandom(context.Random("start")));
        var start = new SeriesMatrix(lanes.State.Count, particles);
        Lanes.Copy(lanes.State, start);
        return (lanes, start);
    }

    /// <summary>The weights after the last row; null if some row left none.</summary>
    /// <param name="parents">Takes each lane's parent, for the rows before which the particles were drawn anew.</param>
    /// <param name="predict">Is called after each row is followed, with the weights from before it.</param>
    private double[]? Run(Lanes lanes, WorkContext context, int[]?[]? parents = null, Action<int, double[]>? predict = null)
    {
        var (shocks, offsets) = (new BulkRandom(context.Random("shocks")), context.Random("resampling"));
        var (weights, counts) = (new double[particles], new double[rows]);
        Array.Fill(weights, 1.0 / particles);
        for (var row = 0; row < rows; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (row > 0 && counts[row - 1] < ResampleBelow * particles)
            {
                var chosen = Choose(weights, particles, offsets);
                lanes.Inherit(chosen);
                parents?[row] = chosen;
                Array.Fill(weights, 1.0 / particles);
            }

            lanes.DrawShocks(shocks);
            if (predict is null)
            {
                lanes.Weigh(row);
            }
            else
            {
                lanes.Follow(row);
                predict(row, weights);
            }

            if (row >= lanes.Process.BurnIn && !Reweigh(weights, lanes.LogDensity[0]))
            {
                return null;
            }

            counts[row] = 1 / Series.Dot(weights, weights);
        }

        effective.Add(counts.Median());
        return weights;
    }
}
