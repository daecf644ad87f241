using System.Collections.Immutable;

namespace Ham.Models.Language;

/// <summary>A sample's columns as a model's variables, with the file's earlier rows. Before those, the earliest value repeats.</summary>
internal sealed class DataColumns(Sample sample, int deepestLag)
{
    private readonly Sample? earlier = sample.Before(deepestLag);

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

        return row >= 0 || earlier is null ? Of(sample, column)[Math.Max(0, row)] : Of(earlier, column)[Math.Max(0, earlier.Length + row)];
    }

    private static ImmutableArray<double> Of(Sample rows, Column column) => column.Variable.Kind switch
    {
        VariableKind.Price => column.IsLagged ? rows.LaggedPrice : rows.Price,
        VariableKind.Fundamental => column.IsLagged ? rows.LaggedFundamental : rows.Fundamental,
        VariableKind.Return => rows.Return,
        VariableKind.Trend => rows.Trend,
        VariableKind.Dividend when !rows.Dividend.IsEmpty => rows.Dividend,
        VariableKind.Series when rows.Series.TryGetValue(column.Variable.Name, out var series) => series,
        _ => throw new HamException($"The model reads '{column.Variable.Name}', and the data has no such series."),
    };
}
