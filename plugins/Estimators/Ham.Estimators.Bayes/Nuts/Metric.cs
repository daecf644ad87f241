using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>
/// The axes along which the posterior is about standard normal. Each dense coordinate has an axis that may move every coordinate,
/// and each other coordinate an axis along itself. So it is dense for a few parameters, diagonal for very many, and in a panel
/// lets each group's own follow the common ones.
/// </summary>
internal sealed class Metric
{
    private readonly double[][] columns;
    private readonly double[] scales;

    /// <param name="axes">A column for each dense coordinate, and a row for every coordinate; null if none is dense.</param>
    /// <param name="ownScales">For every coordinate; those of the dense ones are not read.</param>
    public Metric(int[] dense, Matrix<double>? axes, IReadOnlyList<double> ownScales)
    {
        (Dense, Dimensions, scales) = (dense, ownScales.Count, Blocks.Padded(ownScales, ownScales.Count));
        Array.ForEach(dense, place => scales[place] = 0);
        Rest = [.. Enumerable.Range(0, Dimensions).Except(dense)];
        columns = [.. dense.Select((_, axis) => Blocks.Padded(axes!.Column(axis).ToArray(), Dimensions))];
        DenseAxes = axes is null ? null : Matrix<double>.Build.Dense(dense.Length, dense.Length, (row, axis) => axes[dense[row], axis]);
        DenseInverse = DenseAxes?.Inverse();
    }

    public int Dimensions { get; }

    public int[] Dense { get; }

    public int[] Rest { get; }

    /// <summary>The dense coordinates' rows of their axes.</summary>
    public Matrix<double>? DenseAxes { get; }

    public Matrix<double>? DenseInverse { get; }

    public IReadOnlyList<double> Scales => scales;

    public double LogVolume => Rest.Sum(place => Math.Log(scales[place])) + (DenseAxes?.QR().R.Diagonal().Sum(x => Math.Log(Math.Abs(x))) ?? 0);

    public static Metric Diagonal(int[] dense, IReadOnlyList<double> scales) => new(
        dense,
        dense.Length == 0 ? null : Matrix<double>.Build.Dense(scales.Count, dense.Length, (row, axis) => row == dense[axis] ? scales[row] : 0),
        scales);

    /// <summary>Moves a position by <paramref name="time"/> times a velocity that is given along the axes.</summary>
    public void Move(double[] velocity, double time, double[] position)
    {
        if (Rest.Length > 0)
        {
            AddProduct(velocity, time, position);
        }

        for (var axis = 0; axis < columns.Length; axis++)
        {
            Blocks.AddScaled(columns[axis], time * velocity[Dense[axis]], position);
        }
    }

    /// <summary>Writes a gradient's part along each axis.</summary>
    public void Project(double[] gradient, double[] force)
    {
        if (Rest.Length > 0)
        {
            Array.Clear(force);
            AddProduct(gradient, 1, force);
        }

        for (var axis = 0; axis < columns.Length; axis++)
        {
            force[Dense[axis]] = Blocks.Dot(columns[axis], gradient);
        }
    }

    /// <summary>The square of a gap's length along the axes. The gap is overwritten.</summary>
    public double SquaredLength(double[] gap)
    {
        Span<double> along = stackalloc double[Dense.Length];
        for (var axis = 0; axis < along.Length; axis++)
        {
            for (var row = 0; row < along.Length; row++)
            {
                along[axis] += DenseInverse!.At(axis, row) * gap[Dense[row]];
            }
        }

        var sum = 0.0;
        for (var axis = 0; axis < along.Length; axis++)
        {
            sum += along[axis] * along[axis];
            Blocks.AddScaled(columns[axis], -along[axis], gap);
        }

        foreach (var place in Rest)
        {
            sum += gap[place] * gap[place] / (scales[place] * scales[place]);
        }

        return sum;
    }

    private void AddProduct(double[] values, double factor, double[] sum)
    {
        var own = Blocks.Of(scales);
        var x = Blocks.Of(values)[..own.Length];
        var y = Blocks.Of(sum)[..own.Length];
        for (var i = 0; i < own.Length; i++)
        {
            y[i] += factor * own[i] * x[i];
        }
    }
}
