using System.Globalization;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

/// <summary>
/// A random linear Gaussian system with missing cells: its model file, its data, and the exact answers from the joint normal law.
/// Hidden series x0, x1... and observed ones y0, y1... read each other at lags up to 2, with slopes that move with an outside series u.
/// The parameters a and s scale the slopes and the sds; the answers are for a = s = 1.
/// </summary>
internal sealed class LinearGaussianModel
{
    private const int Lags = 2;

    private readonly SeededRandom random;
    private readonly List<Equation> equations = [];
    private readonly double[,] correlation;
    private readonly Dictionary<string, double[]> columns;
    private readonly (double Mean, double Sd)[] initial;
    private readonly Vector<double> mean;
    private readonly Matrix<double> covariance;

    /// <param name="isPlain">Leaves out what only the Kalman filter is sure to take: loops, correlations and reads of missing cells.</param>
    public LinearGaussianModel(int seed, int rows = 12, bool isPlain = false)
    {
        (random, Rows) = (new SeededRandom(seed), rows);
        (Hidden, Observed) = (Names("x", 1 + random.NextIndex(3)), Names("y", 1 + random.NextIndex(3)));
        initial = [.. Hidden.Select(_ => (Number(-1, 1), Number(0.5, 2)))];
        for (var i = 0; i < Count; i++)
        {
            equations.Add(DrawEquation(i, isPlain));
        }

        correlation = DrawCorrelation(isPlain);
        columns = Systems.Noise(Lags + rows, seed, [.. Observed, "u"]);
        (mean, covariance) = JointLaw();
        DrawData();
    }

    public static double[] Theta => [1, 1];

    public int Rows { get; }

    public string[] Hidden { get; }

    public string[] Observed { get; }

    public Sample Sample => Systems.Rows(columns, first: Lags);

    public string Text
    {
        get
        {
            var text = new StringBuilder($"observed {string.Join(", ", Observed)}\nseries u\n");
            text.Append("parameter a in [0.5, 1.5]\nparameter s in [0.5, 2]\n");
            foreach (var (i, equation) in equations.Index())
            {
                var terms = equation.Terms.Select(term => $" + a * ({term.Slope} + {term.InU} * tanh(u)) * {NameOf(term.Source)}{At(term.Lag)}");
                text.Append(CultureInfo.InvariantCulture, $"{NameOf(i)} ~ normal({equation.Constant}{string.Concat(terms)}, s * {equation.Sd})\n");
                text.Append(i < Hidden.Length ? $"initial {NameOf(i)} ~ normal({initial[i].Mean}, s * {initial[i].Sd})\noutput {NameOf(i)}\n" : "");
                var partners = Enumerable.Range(0, i).Where(j => correlation[i, j] != 0);
                text.AppendJoin("", partners.Select(j => $"correlation {NameOf(i)}, {NameOf(j)} = {correlation[i, j]}\n"));
            }

            return text.ToString();
        }
    }

    public double LogLikelihood
    {
        get
        {
            var (cells, gaps) = Cells(Rows - 1);
            var factor = Part(cells, cells).Cholesky();
            return -0.5 * ((gaps * factor.Solve(gaps)) + factor.DeterminantLn + (cells.Length * Math.Log(2 * Math.PI)));
        }
    }

    private int Count => Hidden.Length + Observed.Length;

    public (double Mean, double Sd) Filtered(int hidden, int row) => Given(hidden, row, lastRow: row);

    public (double Mean, double Sd) Smoothed(int hidden, int row) => Given(hidden, row, lastRow: Rows - 1);

    private static string[] Names(string letter, int count) => [.. Enumerable.Range(0, count).Select(i => $"{letter}{i}")];

    private static string At(int lag) => lag == 0 ? "" : $"[t-{lag}]";

    private string NameOf(int i) => i < Hidden.Length ? Hidden[i] : Observed[i - Hidden.Length];

    private double Number(double low, double high) => Math.Round(low + ((high - low) * random.NextUniform()), 2);

    private Equation DrawEquation(int i, bool isPlain)
    {
        const double ShareOfTerms = 0.35;
        var isHidden = i < Hidden.Length;
        bool MayRead(int source, int lag) => source < Hidden.Length
            ? lag > 0 || source < i
            : !isPlain && (lag > 0 || (!isHidden && source != i));
        bool MustRead(int source, int lag) => isHidden ? (source, lag) == (i, 1) : i == Hidden.Length && source < i && lag == 0;
        var terms =
            from source in Enumerable.Range(0, Count)
            from lag in Enumerable.Range(0, Lags + 1)
            where MustRead(source, lag) || (MayRead(source, lag) && random.NextUniform() < ShareOfTerms)
            select new Term(source, lag, Number(0.1, 0.4) * Math.Sign(random.NextNormal()), Number(0, 0.1));
        return new(Number(-1, 1), Number(0.5, 1.5), [.. terms]);
    }

    private double[,] DrawCorrelation(bool isPlain)
    {
        var matrix = Matrix<double>.Build.DenseIdentity(Count).ToArray();
        for (var i = 1; i < Count && !isPlain; i++)
        {
            var j = random.NextIndex(2 * i);
            if (j < i)
            {
                matrix[i, j] = matrix[j, i] = Number(-0.4, 0.4);
            }
        }

        return matrix;
    }

    /// <summary>The initial values come first, and then each row's series.</summary>
    private int Place(int series, int row) => row < 0 ? series : Hidden.Length + (row * Count) + series;

    /// <summary>All values solve (I - slopes) values = constants + errors.</summary>
    private (Vector<double>, Matrix<double>) JointLaw()
    {
        var size = Place(0, Rows);
        var (left, errors) = (Matrix<double>.Build.DenseIdentity(size), Matrix<double>.Build.Dense(size, size));
        var constants = Vector<double>.Build.Dense(size);
        foreach (var (i, (centre, sd)) in initial.Index())
        {
            (constants[i], errors[i, i]) = (centre, sd * sd);
        }

        foreach (var (row, i) in Enumerable.Range(0, Rows).SelectMany(row => Enumerable.Range(0, Count).Select(i => (row, i))))
        {
            constants[Place(i, row)] = equations[i].Constant;
            foreach (var term in equations[i].Terms)
            {
                var slope = term.Slope + (term.InU * Math.Tanh(columns["u"][Lags + row]));
                if (row < term.Lag && term.Source >= Hidden.Length)
                {
                    constants[Place(i, row)] += slope * columns[NameOf(term.Source)][Lags + row - term.Lag];
                }
                else
                {
                    left[Place(i, row), Place(term.Source, row - term.Lag)] -= slope;
                }
            }

            for (var j = 0; j < Count; j++)
            {
                errors[Place(i, row), Place(j, row)] = correlation[i, j] * equations[i].Sd * equations[j].Sd;
            }
        }

        var inverse = left.Inverse();
        var joint = inverse * errors * inverse.Transpose();
        return (inverse * constants, (joint + joint.Transpose()) / 2);
    }

    /// <summary>The first row keeps its cells, so that there are always data to condition on.</summary>
    private void DrawData()
    {
        const double ShareMissing = 0.25;
        var values = mean + (covariance.Cholesky().Factor * Vector<double>.Build.Dense(mean.Count, _ => random.NextNormal()));
        foreach (var (k, name) in Observed.Index())
        {
            for (var row = 0; row < Rows; row++)
            {
                columns[name][Lags + row] = row > 0 && random.NextUniform() < ShareMissing ? double.NaN : values[Place(Hidden.Length + k, row)];
            }
        }
    }

    /// <summary>The places of the cells that the data have up to a row, and those cells less their means.</summary>
    private (int[] Places, Vector<double> Gaps) Cells(int lastRow)
    {
        var cells = Enumerable.Range(0, lastRow + 1)
            .SelectMany(row => Observed.Select((name, k) => (Place: Place(Hidden.Length + k, row), Value: columns[name][Lags + row])))
            .Where(cell => !double.IsNaN(cell.Value))
            .ToList();
        return ([.. cells.Select(cell => cell.Place)], Vector<double>.Build.DenseOfEnumerable(cells.Select(cell => cell.Value - mean[cell.Place])));
    }

    private Matrix<double> Part(int[] rows, int[] others) => Matrix<double>.Build.Dense(rows.Length, others.Length, (i, j) => covariance[rows[i], others[j]]);

    private (double Mean, double Sd) Given(int hidden, int row, int lastRow)
    {
        var ((cells, gaps), place) = (Cells(lastRow), Place(hidden, row));
        var cross = Part([place], cells).Row(0);
        var slopes = Part(cells, cells).Cholesky().Solve(cross);
        return (mean[place] + (slopes * gaps), Math.Sqrt(covariance[place, place] - (slopes * cross)));
    }

    private sealed record Term(int Source, int Lag, double Slope, double InU);

    private sealed record Equation(double Constant, double Sd, Term[] Terms);
}
