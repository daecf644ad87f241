using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

/// <summary>What an exact log likelihood says of a point near its peak, by central differences.</summary>
/// <param name="Value">The log likelihood there.</param>
/// <param name="Shortfall">What a step of Newton's would gain.</param>
/// <param name="StdErrors">Those of the inverse Hessian.</param>
internal sealed record ExactPeak(double Value, double Shortfall, double[] StdErrors)
{
    public static ExactPeak Near(Func<Vector<double>, double> logLikelihood, IEnumerable<double> point, double[] stepSizes)
    {
        var (centre, steps) = (Vector<double>.Build.DenseOfEnumerable(point), Matrix<double>.Build.DenseOfDiagonalArray(stepSizes));
        var value = logLikelihood(centre);
        (double Slope, double Fall) Along(Vector<double> step)
        {
            var (ahead, behind) = (logLikelihood(centre + step), logLikelihood(centre - step));
            return ((ahead - behind) / 2, (2 * value) - ahead - behind);
        }

        var own = steps.EnumerateColumns().Select(Along).ToArray();
        var information = Matrix<double>.Build.DenseDiagonal(own.Length, own.Length, i => own[i].Fall);
        for (var i = 0; i < own.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                information[i, j] = information[j, i] = (Along(steps.Column(i) + steps.Column(j)).Fall - own[i].Fall - own[j].Fall) / 2;
            }
        }

        var slope = Vector<double>.Build.Dense(own.Length, i => own[i].Slope);
        return new(value, slope * information.Solve(slope) / 2, [.. (steps * information.Inverse() * steps).Diagonal().PointwiseSqrt()]);
    }
}
