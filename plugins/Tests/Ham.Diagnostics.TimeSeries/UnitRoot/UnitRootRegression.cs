using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>The regression of Δy[t] on deterministic terms, lagged differences and y[t-1], whose t statistic is the test.</summary>
internal sealed record UnitRootRegression(double Statistic, int Lags, int Observations, double ResidualSquares)
{
    /// <summary>Runs the regression on the rows after the first <paramref name="skipped"/> differences.</summary>
    /// <exception cref="HamException">The statistic does not exist.</exception>
    public static UnitRootRegression Fit(IReadOnlyList<double> y, Deterministic terms, int lags, int? skipped = null)
    {
        var (first, deterministic) = (1 + (skipped ?? lags), (int)terms);
        var (rows, columns) = (y.Count - first, deterministic + lags + 1);
        if (rows < columns + 2)
        {
            throw new HamException($"The series is too short: {y.Count} values leave {Math.Max(0, rows)} rows for {columns} coefficients. Use fewer lags or a longer sample.");
        }

        double Change(int t) => y[t] - y[t - 1];
        var target = Vector<double>.Build.Dense(rows, i => Change(first + i));

        // Rounding in the logs and the detrending leaves about 1e-15, which is not variation.
        if (target.Maximum() - target.Minimum() < 1e-12 * Math.Max(1, y.Max(Math.Abs)))
        {
            throw new HamException("The series is constant or exactly linear in time, so it has no shocks to test.");
        }

        var design = Matrix<double>.Build.Dense(rows, columns, (i, j) =>
            j < deterministic ? Math.Pow(i + 1, j) : j < columns - 1 ? Change(first + i - (j - deterministic + 1)) : y[first + i - 1]);
        var qr = design.QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Thin);
        var projection = qr.Q.TransposeThisAndMultiply(target);
        var residual = (target - (qr.Q * projection)).L2Norm();
        if (Enumerable.Range(0, columns).Any(j => !(Math.Abs(qr.R[j, j]) > 1e-10 * design.Column(j).L2Norm())) || !(residual > 1e-8 * target.L2Norm()))
        {
            throw new HamException("The series follows an exact recurrence, so the regression has no residuals or is collinear.");
        }

        // With y[t-1] last, its t statistic is its own component of Q'y over the residual standard deviation.
        var statistic = Math.Sign(qr.R[columns - 1, columns - 1]) * projection[columns - 1] * Math.Sqrt(rows - columns) / residual;
        return new(statistic, lags, rows, residual * residual);
    }

    /// <summary>Chooses among 0 to <paramref name="most"/> lags on common rows, and then refits on all rows.</summary>
    public static UnitRootRegression Select(IReadOnlyList<double> y, Deterministic terms, int most, bool schwarz)
    {
        var best = Enumerable.Range(0, most + 1).Select(lags => Fit(y, terms, lags, most))
            .MinBy(fit => (fit.Observations * Math.Log(fit.ResidualSquares)) + (fit.Lags * (schwarz ? Math.Log(fit.Observations) : 2)))!;
        return Fit(y, terms, best.Lags);
    }
}
