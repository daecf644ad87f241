using System.Collections.Immutable;

namespace Ham.Models.Language;

/// <summary>A sample's columns as a model's variables, with the file's earlier rows. Before those, the earliest value repeats.</summary>
internal sealed class DataColumns(Sample sample, int deepestLag)
{
    private readonly Sample? earlier = sample.Before(deepestLag);
    private readonly Dictionary<Variable, double[]> carried = [], sums = [];

    private int EarlierLength => earlier?.Length ?? 0;

    /// <summary>The value of a variable's node in a row.</summary>
    public double At(Node node, int row)
    {
        var isLagged = node.Lag > 0 && node.Variable!.Kind is VariableKind.Price or VariableKind.Fundamental;
        return At(new Column(node.Variable!, isLagged), row - node.Lag + (isLagged ? 1 : 0));
    }

    /// <summary>A negative row is before the sample.</summary>
    public double At(Column column, int row)
    {
        if (column.Variable.Kind == VariableKind.RemovedTrend)
        {
            return sample.PriceIntercept + (row * sample.PriceDrift);
        }

        if (column.Variable.Sum is { } sum)
        {
            return Summed(column.Variable, sum)[row];
        }

        if (column.Variable.Kind == VariableKind.Observed)
        {
            return Carried(column)[Math.Max(0, EarlierLength + row)];
        }

        var cell = Cell(column, row);
        return column.Variable.Kind != VariableKind.Presence ? cell : double.IsNaN(cell) ? 0 : 1;
    }

    /// <summary>Writes the rows from <paramref name="first"/> on. Any padding repeats the last row, which keeps it as well-behaved as the data.</summary>
    public void Fill(Column column, int first, Span<double> values)
    {
        var whole = column.Variable is { Kind: VariableKind.Observed, Sum: null } ? Carried(column) : null;
        for (var i = 0; i < values.Length; i++)
        {
            var row = Math.Min(first + i, sample.Length - 1);
            values[i] = whole is null ? At(column, row) : whole[Math.Max(0, EarlierLength + row)];
        }
    }

    private double[] Summed(Variable variable, MovingSum sum) =>
        sums.TryGetValue(variable, out var values) ? values : sums[variable] = SumColumn.Of(sum, sample);

    /// <summary>An observed series from the earliest row on. A missing cell takes the last known value, or failing that the first.</summary>
    private double[] Carried(Column column)
    {
        if (!carried.TryGetValue(column.Variable, out var values))
        {
            values = carried[column.Variable] = [.. earlier is null ? [] : Of(earlier, column).AsSpan(), .. Of(sample, column).AsSpan()];
            var known = values.FirstOrDefault(value => !double.IsNaN(value));
            foreach (ref var value in values.AsSpan())
            {
                value = known = double.IsNaN(value) ? known : value;
            }
        }

        return values;
    }

    private double Cell(Column column, int row) =>
        row >= 0 || earlier is null ? Of(sample, column)[Math.Max(0, row)] : Of(earlier, column)[Math.Max(0, earlier.Length + row)];

    private static ImmutableArray<double> Of(Sample rows, Column column) => column.Variable.Kind switch
    {
        VariableKind.Price => column.IsLagged ? rows.LaggedPrice : rows.Price,
        VariableKind.Fundamental => column.IsLagged ? rows.LaggedFundamental : rows.Fundamental,
        VariableKind.Return => rows.Return,
        VariableKind.Trend => rows.Trend,
        VariableKind.Dividend when !rows.Dividend.IsEmpty => rows.Dividend,
        VariableKind.Series or VariableKind.Observed or VariableKind.Presence
            when rows.Series.TryGetValue(column.Variable.Name, out var series) => series,
        _ => throw new HamException($"The model reads '{column.Variable.Name}', and the data has no such series."),
    };
}
