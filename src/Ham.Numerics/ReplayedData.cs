using System.Collections.Immutable;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Data for a simulation that is longer than the sample. A simulator that runs out of rows starts them again,
/// and its fundamental, dividend and further series then leap from their last values to their first.
/// </summary>
public static class ReplayedData
{
    /// <summary>The data after <paramref name="lead"/> more rows, in which the series that a simulator replays stand at their first values.</summary>
    public static Sample AfterLead(Sample data, int lead)
    {
        var held = Rows(data, lead + data.Length, period => Math.Max(0, period - lead));
        ImmutableArray<double> After(double first, ImmutableArray<double> column) => [.. Enumerable.Repeat(first, lead), .. column];

        // Returns are simulated and never replayed. Repeating them keeps their mean and variance, which a simulator may take.
        ImmutableArray<double> Repeated(ImmutableArray<double> column) => [.. Enumerable.Range(0, lead).Select(t => column[t % column.Length]), .. column];
        return held with
        {
            Price = After(data.LaggedPrice[0], data.Price),
            Fundamental = After(data.LaggedFundamental[0], data.Fundamental),
            Return = Repeated(data.Return),
            Trend = Repeated(data.Trend),
            PriceIntercept = data.PriceIntercept - (lead * data.PriceDrift),
        };
    }

    /// <summary>At least <paramref name="periods"/> rows, which go through the data forwards and backwards in turn.</summary>
    public static Sample BackAndForth(Sample data, int periods) =>
        periods <= data.Length ? data : Rows(data, periods, period => RowOf(period, data.Length));

    /// <summary>The row of a period, where passes go forwards and backwards in turn through <paramref name="rows"/> rows.</summary>
    public static int RowOf(int period, int rows)
    {
        var (pass, row) = Math.DivRem(period, rows);
        return pass % 2 == 0 ? row : rows - 1 - row;
    }

    /// <summary>The data with the series that a simulator may replay in reverse order, which leaves their means as they are.</summary>
    public static Sample Reversed(Sample data)
    {
        var reversed = Rows(data, data.Length, period => data.Length - 1 - period);
        return data with
        {
            Fundamental = reversed.Fundamental,
            LaggedFundamental = reversed.LaggedFundamental,
            Dividend = reversed.Dividend,
            Series = reversed.Series,
            PriceIntercept = data.PriceIntercept + ((data.Length - 1) * data.PriceDrift),
            PriceDrift = -data.PriceDrift,
        };
    }

    private static Sample Rows(Sample data, int periods, Func<int, int> rowOf)
    {
        ImmutableArray<T> Of<T>(ImmutableArray<T> column) =>
            column.IsEmpty ? column : [.. Enumerable.Range(0, periods).Select(period => column[rowOf(period)])];
        return data with
        {
            Dates = Of(data.Dates),
            Price = Of(data.Price),
            LaggedPrice = Of(data.LaggedPrice),
            Return = Of(data.Return),
            Trend = Of(data.Trend),
            Fundamental = Of(data.Fundamental),
            LaggedFundamental = Of(data.LaggedFundamental),
            Dividend = Of(data.Dividend),
            Series = data.Series.ToDictionary(series => series.Key, series => Of(series.Value)),
            Calibration = data.Calibration,
        };
    }
}
