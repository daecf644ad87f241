using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Ranking;

/// <summary>An observed series, with the mean and sd that standardise it.</summary>
internal sealed record ScaledSeries(string Name, double Centre, double Scale)
{
    public static ScaledSeries Of(Sample sample, string name)
    {
        double[] known = [.. sample.Series[name].Where(double.IsFinite).DefaultIfEmpty()];
        return new(name, Series.Mean(known), Series.StandardDeviation(known));
    }
}

/// <summary>A sample's standardised series with their lags. A lag stays in its group, and is NaN where there is none.</summary>
internal sealed class LaggedSeries
{
    private readonly double[][] spaced;

    /// <summary>Each row's place in <see cref="spaced"/>, where every group has its own past before it.</summary>
    private readonly int[] places;

    public LaggedSeries(Sample sample, IReadOnlyList<ScaledSeries> observed, int lags)
    {
        var groups = sample.EachGroup.Select(group => (group.Rows, Past: group.Rows.Before(lags))).ToList();
        IEnumerable<double> WithPast(string name) => groups.SelectMany(group =>
            Enumerable.Repeat(double.NaN, lags).Concat(group.Past?.Series[name] ?? []).TakeLast(lags).Concat(group.Rows.Series[name]));
        spaced = [.. observed.Select(one => WithPast(one.Name).Select(value => (value - one.Centre) / one.Scale).ToArray())];
        places = [.. sample.EachGroup.SelectMany((group, g) => Enumerable.Range(group.Start + ((g + 1) * lags), group.Rows.Length))];
    }

    public int Length => places.Length;

    public double this[int series, int row, int lag] => spaced[series][places[row] - lag];

    /// <summary>The rows that have every series and that many lags of each.</summary>
    public int[] Complete(int lags)
    {
        bool IsComplete(int row) => Array.TrueForAll(spaced, values => double.IsFinite(Series.Mean(values.AsSpan(places[row] - lags, lags + 1))));
        return [.. Enumerable.Range(0, Length).Where(IsComplete)];
    }

    /// <summary>Writes a row's constant, then all series at lag 1, 2 and so on, and last their current values.</summary>
    public void Write(int row, int lags, Span<double> terms)
    {
        terms[0] = 1;
        for (var k = 0; k < spaced.Length * (lags + 1); k++)
        {
            var (block, series) = Math.DivRem(k, spaced.Length);
            terms[1 + k] = this[series, row, block < lags ? block + 1 : 0];
        }
    }

    /// <summary>The mean products of those terms over some rows.</summary>
    public Matrix<double> Products(int[] rows, int lags)
    {
        var count = 1 + (spaced.Length * (lags + 1));
        var (sums, terms) = (new double[count * count], new double[count]);
        foreach (var row in rows)
        {
            Write(row, lags, terms);
            for (var i = 0; i < count; i++)
            {
                Series.AddScaled(terms, terms[i], sums.AsSpan(i * count, count));
            }
        }

        return Matrix<double>.Build.Dense(count, count, sums) / rows.Length;
    }
}
