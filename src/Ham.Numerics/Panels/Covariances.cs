using Ham.Abstractions;
using Rows = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlyList<double>>;

namespace Ham.Numerics;

/// <summary>Works on a covariance matrix without writing out one that is a <see cref="GroupCovariance"/>.</summary>
internal static class Covariances
{
    /// <summary>An entry costs the square of the factors, so with more than these the dense matrix is the cheaper.</summary>
    private const int MostNewFactors = 16;

    /// <summary>The matrix of the parameters at those places. A null place stands for one with no variance.</summary>
    public static Rows Select(Rows matrix, IReadOnlyList<int?> places) => GroupCovariance.Behind(matrix) is { } compact
        ? (compact with { Parameters = [.. places.Select(place => place is { } i ? compact.Parameters[i] : null)] }).AsRows()
        : [.. places.Select(row => places.Select(column => (row, column) is ({ } i, { } j) ? matrix[i][j] : double.NaN).ToArray())];

    /// <summary>Any matrix in the compact form. In one that was dense, each parameter with a variance is a factor.</summary>
    public static GroupCovariance Compact(Rows matrix)
    {
        if (GroupCovariance.Behind(matrix) is { } compact)
        {
            return compact;
        }

        int[] known = [.. Enumerable.Range(0, matrix.Count).Where(j => double.IsFinite(matrix[j][j]))];
        CovarianceTerms? Factor(int place) =>
            known.Contains(place) ? new([.. known.Select(j => j == place ? 1.0 : 0)], new double[known.Length], Group: null, Slot: 0, Own: []) : null;
        return new(Select(matrix, [.. known]), [.. Enumerable.Range(0, matrix.Count).Select(Factor)]);
    }

    /// <summary>The matrix times a vector, over the parameters that have a variance; NaN for the others.</summary>
    public static double[] Times(Rows matrix, double[] vector)
    {
        if (GroupCovariance.Behind(matrix) is { } compact)
        {
            return Times(compact, vector);
        }

        int[] known = [.. Enumerable.Range(0, vector.Length).Where(j => double.IsFinite(matrix[j][j]))];
        return [.. matrix.Select((row, i) => double.IsFinite(row[i]) ? known.Sum(j => row[j] * vector[j]) : double.NaN)];
    }

    /// <summary>The matrix with some parameters' rows and columns replaced.</summary>
    public static Rows WithRows(Rows matrix, List<(int Place, double[] Row)> rows)
    {
        if (GroupCovariance.Behind(matrix) is { } compact && rows.Count <= MostNewFactors)
        {
            return rows.Aggregate(compact, (earlier, one) => WithFactor(earlier, one.Place, one.Row)).AsRows();
        }

        double[][] dense = [.. matrix.Select(row => row.ToArray())];
        foreach (var (place, row) in rows)
        {
            for (var j = 0; j < row.Length; j++)
            {
                dense[place][j] = dense[j][place] = row[j];
            }
        }

        return dense;
    }

    private static GroupCovariance WithFactor(GroupCovariance compact, int place, double[] row)
    {
        var zeros = new double[compact.Factors.Count];
        CovarianceTerms? Extend(CovarianceTerms? terms, int i) => i == place
            ? new([.. zeros, 1], [.. zeros, 0], Group: null, Slot: 0, Own: [])
            : terms is null ? null : terms with { Loadings = [.. terms.Loadings, 0], Cross = [.. terms.Cross, row[i]] };
        double[][] factors = [.. compact.Factors.Select(old => (double[])[.. old, 0]), [.. zeros, row[place]]];
        return new GroupCovariance(factors, [.. compact.Parameters.Select(Extend)]);
    }

    private static double[] Times(GroupCovariance matrix, double[] vector)
    {
        var known = matrix.Parameters.Zip(vector).Where(pair => pair.First is not null).Select(pair => (Terms: pair.First!, Weight: pair.Second)).ToList();
        double[] Combined(Func<CovarianceTerms, IReadOnlyList<double>> part) =>
            [.. matrix.Factors.Select((_, a) => known.Sum(one => one.Weight * part(one.Terms)[a]))];
        static double Dot(IReadOnlyList<double> left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

        var (loadings, cross) = (Combined(terms => terms.Loadings), Combined(terms => terms.Cross));
        double[] withFactors = [.. matrix.Factors.Select((row, a) => Dot(row, loadings) + cross[a])];
        var byGroup = known.Where(one => one.Terms.Group is not null).ToLookup(one => one.Terms.Group);
        double Entry(CovarianceTerms terms) =>
            Dot(terms.Loadings, withFactors) + Dot(terms.Cross, loadings) + byGroup[terms.Group].Sum(one => terms.Own[one.Terms.Slot] * one.Weight);
        return [.. matrix.Parameters.Select(terms => terms is null ? double.NaN : Entry(terms))];
    }
}
