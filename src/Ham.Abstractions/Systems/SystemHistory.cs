using System.Collections.Immutable;

namespace Ham.Abstractions;

/// <summary>A system's columns on one sample, with the rows of its lags before them. It belongs to one thread.</summary>
internal sealed class SystemHistory
{
    private readonly SystemModel model;
    private readonly Sample sample;
    private readonly string[] names;
    private readonly double[][] columns;

    /// <summary>Holds the sample's rows and, as far as the file has them, <paramref name="later"/> more.</summary>
    public SystemHistory(SystemModel model, Sample sample, int later = 0)
    {
        (this.model, this.sample, names) = (model, sample, [.. model.SeriesNames]);
        (ObservedCount, Lags, State) = (model.Observed.Count, model.Lags, new double[model.StateCount]);
        var (before, after) = (sample.Before(Lags), sample.After(later));
        var lacking = Lags - (before?.Length ?? 0);
        double[] Column(string name) =>
            [.. Enumerable.Repeat(model.Initial(name), lacking), .. Values(before, name), .. Values(sample, name), .. Values(after, name)];

        columns = Array.ConvertAll(names, Column);
        (BurnIn, Rows) = (Math.Max(model.BurnIn, lacking), sample.Length + (after?.Length ?? 0));
    }

    public int ObservedCount { get; }

    public int Lags { get; }

    public int Rows { get; }

    /// <summary>The model's own, or the rows whose lags the data lack if those are more.</summary>
    public int BurnIn { get; }

    public double[] State { get; }

    /// <summary>Whether a process fills the observed columns, so that a NaN there is its own and no missing cell.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>A cell. A negative row is before the sample's first.</summary>
    public ref double this[int series, int row] => ref columns[series][Lags + row];

    /// <summary>Writes the laws of one row. One that the model leaves unwritten, or whose sd is not positive, gives NaN.</summary>
    public void Advance(int row, ReadOnlySpan<double> theta, Span<NormalLaw> laws)
    {
        laws.Fill(new NormalLaw(double.NaN, double.NaN));
        model.Next(new SystemPeriod(this, row), theta, laws);
        foreach (ref var law in laws)
        {
            law = law.Sd >= 0 ? law : law with { Sd = double.NaN };
        }
    }

    public double Read(string name, int row, int lag)
    {
        var series = PlaceOf(name);
        var isObserved = series < ObservedCount;
        if (lag < (isObserved ? 1 : 0) || lag > Lags)
        {
            throw WrongLag(name, lag);
        }

        var value = this[series, row - lag];
        return double.IsNaN(value) && !(IsSimulated && isObserved) ? throw Missing(name, row, lag) : value;
    }

    private static ImmutableArray<double> Values(Sample? rows, string name)
    {
        if (rows is null)
        {
            return [];
        }

        return rows.Series.TryGetValue(name, out var values) ? values : throw new HamException($"The data lack the series '{name}'.");
    }

    private int PlaceOf(string name)
    {
        for (var series = 0; series < names.Length; series++)
        {
            if (names[series] == name)
            {
                return series;
            }
        }

        throw new HamException($"Model '{model.Name}' reads the series '{name}'. List it in the model's Observed or Outside.");
    }

    private HamException WrongLag(string name, int lag) => new(lag > Lags
        ? $"Model '{model.Name}' reads {name} at lag {lag}, and its Lags is {Lags}. Raise Lags."
        : $"Model '{model.Name}' looks ahead: it reads {name} at lag {lag}, which is not known in period t.");

    private MissingCellException Missing(string name, int row, int lag)
    {
        string DateOf(int t) => sample.Time.Format(t >= 0 && t < sample.Length ? sample.Dates[t] : sample.Time.After(sample.Dates[0], t));
        return new($"{name} is missing in {DateOf(row - lag)}, and model '{model.Name}' reads it there for {DateOf(row)}; fill the cell or narrow the dates");
    }
}

/// <summary>A system read a cell that the data leave empty.</summary>
internal sealed class MissingCellException(string message) : HamException(message);
