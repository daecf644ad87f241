namespace Ham.Data;

/// <summary>Judges the names that may as well mean something else: <c>value</c> may be turnover, and <c>P</c> and <c>D</c> are tickers.</summary>
internal sealed class WeakNames(Layout layout, Columns columns, string source)
{
    /// <summary>No market pays half its price in a year, so a larger series is another price.</summary>
    private const double LargestYield = 0.5;

    /// <summary>Shiller's files call the nominal series P and D, and those adjusted for inflation Price and Dividend.</summary>
    public bool IsShiller => columns.Keys.Contains("p") && columns.Keys.Contains("d") && columns.Keys.Contains("cpi");

    /// <summary>Of the other columns of numbers, those that could be the price as well as a weakly named one.</summary>
    public List<int> Rivals(int price, List<int> numeric)
    {
        var key = columns.Keys[price];
        var isNotation = key == "p" && (IsShiller || (layout.Header[price] == "p" && layout.Header.Contains("d")));
        var isWeak = (key == "p" && !isNotation) || ColumnNames.VaguePrices.Contains(key);
        return isWeak ? numeric.FindAll(j => j != price && !ColumnNames.IsCompanion(layout.Header[j]) && !IsConstant(j)) : [];
    }

    /// <summary>Stops if a dividend that was found by its name may be another asset's price.</summary>
    public void RequireDividend(int dividend, int price, List<int> numeric)
    {
        var mayBeTicker = columns.Keys[dividend] == "d" || layout.Header[dividend] == "DIV";
        if (!mayBeTicker || IsShiller)
        {
            return;
        }

        var priceNamesAsset = !ColumnNames.IsPrice(layout.Header[price]) || columns.Keys[price].EndsWith("500", StringComparison.Ordinal);
        if (priceNamesAsset || Rivals(price, numeric).Count > 0 || Median(dividend) > LargestYield * Median(price))
        {
            var name = Names.Clip(layout.Header[dividend]);
            throw new HamException(
                $"{source}: column '{name}' may be the dividend of '{Names.Clip(layout.Header[price])}', or another asset's price. "
                + $"Say which with --dividend {name} or --dividend none.");
        }
    }

    private bool IsConstant(int column) => layout.Sample.Count > 2 && layout.Cells(column).Distinct().Count() == 1;

    private double Median(int column)
    {
        var sizes = layout.Cells(column).Select(NumberText.Parse).Where(number => number.IsNumber)
            .Select(number => Math.Abs(double.MinNumber(number.WithPoint, number.WithComma))).Order().ToList();

        // 1,234 has two readings, a thousand times apart, so it proves nothing.
        var isAmbiguous = layout.IsMostly(column, cell => cell.Contains(',') && !double.IsNaN(NumberText.Parse(cell).WithPoint));
        return sizes.Count == 0 || isAmbiguous ? double.NaN : sizes[sizes.Count / 2];
    }
}
