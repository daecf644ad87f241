using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The bands of a state space's outputs: exact for a linear one, and over fixed points of the state's law for any other.</summary>
internal sealed class OutputBands(IStateSpace model, int rows)
{
    private const double Z90 = 1.6448536269514722;

    /// <summary>With 510 points, the 26th and the 485th lie at the 5% and 95% quantiles exactly.</summary>
    private const int PointCount = 510, LowerPoint = 25;

    private readonly double[][] means = Roots.Zeros(model.OutputNames.Count, rows), sds = Roots.Zeros(model.OutputNames.Count, rows);
    private readonly double[][] lowers = Roots.Zeros(model.OutputNames.Count, rows), uppers = Roots.Zeros(model.OutputNames.Count, rows);
    private readonly double[] state = new double[model.StateCount], values = new double[PointCount];

    public PathBand this[int output] => new(means[output], sds[output], lowers[output], uppers[output]);

    private double[][] Points => field ??= LatinHypercube(model.StateCount);

    /// <summary>Takes the state's law in the row that the model read last.</summary>
    public void Add(int row, StateLaw law, StateSpaceRow matrices)
    {
        for (var output = 0; output < means.Length; output++)
        {
            (means[output][row], sds[output][row], lowers[output][row], uppers[output][row]) =
                model.IsLinear(output) ? Linear(output, law, matrices) : OverPoints(output, law);
        }
    }

    private static (double Mean, double Sd, double Lower, double Upper) Linear(int output, StateLaw law, StateSpaceRow matrices)
    {
        var slopes = matrices.OutputDesign[output];
        var (mean, sd) = (matrices.OutputIntercept[output] + Roots.Dot(slopes, law.Mean), law.Sd(slopes));
        return (mean, sd, mean - (Z90 * sd), mean + (Z90 * sd));
    }

    /// <summary>Each axis takes every midpoint quantile of the normal law once, in an order of its own that is the same in every run.</summary>
    private static double[][] LatinHypercube(int axes)
    {
        var (points, random) = (Roots.Zeros(PointCount, axes), new SeededRandom(1));
        for (var axis = 0; axis < axes; axis++)
        {
            foreach (var (rank, point) in points.OrderBy(_ => random.NextUniform()).Index())
            {
                point[axis] = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank + 0.5) / PointCount);
            }
        }

        return points;
    }

    private (double Mean, double Sd, double Lower, double Upper) OverPoints(int output, StateLaw law)
    {
        for (var i = 0; i < PointCount; i++)
        {
            law.At(Points[i], state);
            values[i] = model.Output(output, state);
        }

        Array.Sort(values);
        return double.IsNaN(values[0])
            ? (double.NaN, double.NaN, double.NaN, double.NaN)
            : (Series.Mean(values), Series.StandardDeviation(values), values[LowerPoint], values[^(LowerPoint + 1)]);
    }
}
