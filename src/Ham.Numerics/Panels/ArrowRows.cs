using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Slopes of a panel's series, row by row. In a family's direction each row has its slope in its own group's parameter.</summary>
internal sealed class ArrowRows
{
    /// <summary>As a share of a parameter's scale: central differences over it are good to about ten digits.</summary>
    private const double Step = 1e-5;

    /// <summary>A squared change under this share of the series' own squares is rounding.</summary>
    private const double Rounding = 1e-24;

    private readonly Arrow arrow;
    private readonly IMomentFunction function;

    /// <summary>By parameter, the rows that it moves.</summary>
    private readonly Range[] rowsOf;

    public ArrowRows(Arrow arrow, IMomentFunction function)
    {
        (this.arrow, this.function) = (arrow, function);
        rowsOf = [.. arrow.Parameters.Select(_ => ..)];
        var end = 0;
        foreach (var (places, length) in arrow.Own.Zip(function.GroupLengths))
        {
            var rows = end..(end += length);
            Array.ForEach(places, place => rowsOf[place] = rows);
        }
    }

    public double[] Steps(double[] theta) => [.. arrow.Parameters.Select((parameter, j) => Step * parameter.Scale(theta[j]))];

    /// <summary>The points on either side of <paramref name="theta"/> in a direction, within the bounds.</summary>
    public (double[] Low, double[] High) Ends(int direction, double[] theta, double[] steps)
    {
        double[] low = [.. theta], high = [.. theta];
        foreach (var j in arrow.Directions[direction])
        {
            (low[j], high[j]) = (Math.Max(theta[j] - steps[j], arrow.Parameters[j].Lower), Math.Min(theta[j] + steps[j], arrow.Parameters[j].Upper));
        }

        return (low, high);
    }

    /// <summary>For each direction, the slope of each series.</summary>
    public SeriesMatrix[] Slopes(double[] theta, double[] steps)
    {
        var below = NewSeries();
        SeriesMatrix Slope(int[] places, int direction)
        {
            var ((low, high), slope) = (Ends(direction, theta, steps), NewSeries());
            function.Evaluate(low, below);
            function.Evaluate(high, slope);
            for (var i = 0; i < slope.Count; i++)
            {
                Series.AddScaled(below[i], -1, slope[i]);
                foreach (var j in places)
                {
                    Span<double> change = slope[i][rowsOf[j]], level = below[i][rowsOf[j]];
                    var isRounding = Series.Dot(change, change) <= Rounding * Series.Dot(level, level);
                    Series.Affine(change, isRounding ? 0 : 1 / (high[j] - low[j]), 0, change);
                }
            }

            return slope;
        }

        return [.. arrow.Directions.Select(Slope)];
    }

    /// <summary>For each direction, the series times their slopes, summed within each row.</summary>
    public SeriesMatrix Weighted(SeriesMatrix[] slopes, double[] theta)
    {
        var (values, scores) = (NewSeries(), new SeriesMatrix(slopes.Length, function.Length));
        function.Evaluate(theta, values);
        for (var direction = 0; direction < slopes.Length; direction++)
        {
            for (var i = 0; i < values.Count; i++)
            {
                Span<double> value = values[i], slope = slopes[direction][i], score = scores[direction];
                for (var t = 0; t < score.Length; t++)
                {
                    score[t] += value[t] * slope[t];
                }
            }
        }

        return scores;
    }

    /// <summary>The arrow of the slopes' cross products.</summary>
    public double[][] Products(SeriesMatrix[] slopes) => Array.ConvertAll(slopes, slope => rowsOf.Select((_, j) => Product(slope, slopes, j)).ToArray());

    /// <summary>The cross product of <paramref name="slope"/> with a parameter's own, over that parameter's rows.</summary>
    public double Product(SeriesMatrix slope, SeriesMatrix[] slopes, int place) =>
        Enumerable.Range(0, slope.Count).Sum(i => Series.Dot(slope[i][rowsOf[place]], slopes[arrow.DirectionOf(place)][i][rowsOf[place]]));

    private SeriesMatrix NewSeries() => new(function.Moments.Count, function.Length);
}
