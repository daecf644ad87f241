using System.Collections;

namespace Ham.Abstractions;

/// <summary>
/// The covariance of a panel's many parameters, in memory that grows in line with them. Groups are linked only through a few factors:
/// entry (i, j) is aᵢ' F aⱼ + aᵢ' cⱼ + cᵢ' aⱼ, plus a term of their own if both belong to one group.
/// </summary>
/// <param name="Factors">F, by rows.</param>
/// <param name="Parameters">For each free parameter its terms; null where it has no variance.</param>
public sealed record GroupCovariance(IReadOnlyList<IReadOnlyList<double>> Factors, IReadOnlyList<CovarianceTerms?> Parameters)
{
    /// <summary>An entry; NaN where it does not exist.</summary>
    public double At(int row, int column)
    {
        if (Parameters[row] is not { } left || Parameters[column] is not { } right)
        {
            return double.NaN;
        }

        var sum = left.Group is not null && left.Group == right.Group ? left.Own[right.Slot] : 0;
        for (var a = 0; a < Factors.Count; a++)
        {
            sum += (left.Loadings[a] * right.Cross[a]) + (left.Cross[a] * right.Loadings[a]);
            for (var b = 0; b < Factors.Count; b++)
            {
                sum += left.Loadings[a] * Factors[a][b] * right.Loadings[b];
            }
        }

        return sum;
    }

    /// <summary>The whole matrix, for <see cref="Estimate.Covariance"/>. It computes each entry when it is read.</summary>
    public IReadOnlyList<IReadOnlyList<double>> AsRows() => new View<IReadOnlyList<double>>(this, row => new View<double>(this, column => At(row, column)));

    /// <summary>What is behind a matrix that <see cref="AsRows"/> gave; null for any other.</summary>
    public static GroupCovariance? Behind(IReadOnlyList<IReadOnlyList<double>> rows) => (rows as View<IReadOnlyList<double>>)?.Source;

    private sealed class View<T>(GroupCovariance source, Func<int, T> item) : IReadOnlyList<T>
    {
        public GroupCovariance Source => source;

        public int Count => source.Parameters.Count;

        public T this[int index] => item(index);

        public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(item).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>One parameter's part in a <see cref="GroupCovariance"/>.</summary>
/// <param name="Loadings">a: how it moves with each factor.</param>
/// <param name="Cross">c: the covariance of the rest of it with each factor.</param>
/// <param name="Group">The number of its group; null for a common one.</param>
/// <param name="Slot">Its place in the <paramref name="Own"/> of its group's parameters.</param>
/// <param name="Own">The covariance of the rest of it with the rest of each of those.</param>
public sealed record CovarianceTerms(IReadOnlyList<double> Loadings, IReadOnlyList<double> Cross, int? Group, int Slot, IReadOnlyList<double> Own);
