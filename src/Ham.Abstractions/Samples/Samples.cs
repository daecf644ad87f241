using System.Collections.Immutable;

namespace Ham.Abstractions;

/// <summary>Builds the samples that are not one price.</summary>
public static class Samples
{
    /// <summary>Rows of named series with no price. A missing cell is NaN.</summary>
    public static Sample OfSeries(ImmutableArray<DateOnly> dates, IReadOnlyDictionary<string, ImmutableArray<double>> series)
    {
        ImmutableArray<double> none = [.. Enumerable.Repeat(double.NaN, dates.Length)];
        return new Sample
        {
            Dates = dates,
            Series = series,
            HasPrice = false,
            HasFundamental = false,
            Price = none,
            LaggedPrice = none,
            Return = none,
            Trend = none,
            Fundamental = none,
            LaggedFundamental = none,
        };
    }

    /// <summary>A panel, whose columns are those of its groups end to end.</summary>
    /// <param name="groups">Each group's name and rows.</param>
    /// <param name="calibration">The panel to take means and scales from, if not this one.</param>
    public static Sample Stack(IReadOnlyList<(string Name, Sample Rows)> groups, Sample? calibration = null)
    {
        ImmutableArray<T> Join<T>(Func<Sample, ImmutableArray<T>> column) => [.. groups.SelectMany(group => column(group.Rows))];
        var (first, members) = (groups[0].Rows, new List<SampleGroup>());
        var panel = first with
        {
            Groups = members.AsReadOnly(),
            Dates = Join(rows => rows.Dates),
            Price = Join(rows => rows.Price),
            LaggedPrice = Join(rows => rows.LaggedPrice),
            Return = Join(rows => rows.Return),
            Trend = Join(rows => rows.Trend),
            Fundamental = Join(rows => rows.Fundamental),
            LaggedFundamental = Join(rows => rows.LaggedFundamental),
            Dividend = Join(rows => rows.Dividend),
            Series = first.Series.Keys.ToDictionary(name => name, name => Join(rows => rows.Series[name])),
            EarlierReturns = [],
            EarlierRows = null,
            LaterRows = null,
            SpanLength = groups.Sum(group => group.Rows.SpanLength),
            Calibration = calibration!,
        };

        // The groups point back to the panel, so they are added once it exists.
        var start = 0;
        foreach (var (name, rows) in groups)
        {
            members.Add(new SampleGroup(name, start, rows with { Calibration = panel.Calibration }));
            start += rows.Length;
        }

        return panel;
    }
}
