namespace Ham.Diagnostics.TimeSeries;

/// <summary>The regression of Δy[t] on deterministic terms, lagged differences and y[t-1], whose t statistic is the test.</summary>
internal sealed record UnitRootRegression(double Statistic, int Lags, int Observations, double ResidualSquares)
{
    /// <summary>The share of its length below which what is left of a regressor, or of the target, is rounding.</summary>
    private const double Collinear = 1e-10, ExactFit = 1e-8;

    /// <summary>Runs the regression on the rows after the first <paramref name="skipped"/> differences.</summary>
    /// <exception cref="HamException">The statistic does not exist.</exception>
    public static UnitRootRegression Fit(
        IReadOnlyList<double> y, Deterministic terms, int lags, int? skipped = null, CancellationToken cancellation = default)
    {
        var (first, deterministic) = (1 + (skipped ?? lags), (int)terms);
        var (rows, columns) = (y.Count - first, deterministic + lags + 1);
        if (rows < columns + 2)
        {
            throw new HamException($"The series is too short: {y.Count} values leave {Math.Max(0, rows)} rows for {columns} coefficients. Use fewer lags or a longer sample.");
        }

        double Change(int t) => y[t] - y[t - 1];
        double[] Column(Func<int, double> valueAt) => [.. Enumerable.Range(first, rows).Select(valueAt)];
        var target = Column(Change);

        // Rounding in the logs and the detrending leaves about 1e-15, which is not variation.
        if (target.Max() - target.Min() < 1e-12 * Math.Max(1, y.Max(Math.Abs)))
        {
            throw new HamException("The series is constant or exactly linear in time, so it has no shocks to test.");
        }

        double[] Regressor(int j)
        {
            if (j < deterministic)
            {
                return Column(t => Math.Pow(t - first + 1, j));
            }

            return j < columns - 1 ? Column(t => Change(t - (j - deterministic + 1))) : Column(t => y[t - 1]);
        }

        // A QR decomposition by modified Gram-Schmidt (Björck 1967), which unlike a library's can stop between columns.
        var basis = new List<double[]>();
        for (var j = 0; j < columns; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            var regressor = Regressor(j);
            var remainder = Orthogonalise(regressor, basis, Collinear);
            Series.Affine(regressor, 1 / remainder, 0, regressor);
            basis.Add(regressor);
        }

        // With y[t-1] last, its t statistic is its own component of Q'y over the residual standard deviation.
        var component = Series.Dot(basis[^1], target);
        var residual = Orthogonalise(target, basis, ExactFit);
        var statistic = component * Math.Sqrt(rows - columns) / residual;
        return new(statistic, lags, rows, residual * residual);
    }

    /// <summary>Chooses among 0 to <paramref name="most"/> lags on common rows, and then refits on all rows.</summary>
    public static UnitRootRegression Select(
        IReadOnlyList<double> y, Deterministic terms, int most, bool schwarz, CancellationToken cancellation = default)
    {
        var best = Enumerable.Range(0, most + 1).Select(lags => Fit(y, terms, lags, most, cancellation))
            .MinBy(fit => (fit.Observations * Math.Log(fit.ResidualSquares)) + (fit.Lags * (schwarz ? Math.Log(fit.Observations) : 2)))!;
        return Fit(y, terms, best.Lags, cancellation: cancellation);
    }

    /// <summary>Removes from <paramref name="column"/> its part along each unit vector, and gives the length of what is left.</summary>
    private static double Orthogonalise(double[] column, List<double[]> basis, double leastShare)
    {
        var length = Math.Sqrt(Series.Dot(column, column));
        foreach (var unit in basis)
        {
            Series.AddScaled(unit, -Series.Dot(unit, column), column);
        }

        var remainder = Math.Sqrt(Series.Dot(column, column));
        return remainder > leastShare * length
            ? remainder
            : throw new HamException("The series follows an exact recurrence, so the regression has no residuals or is collinear.");
    }
}
