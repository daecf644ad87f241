namespace Ham.Data;

/// <summary>Checks that the column taken for the price does not hold returns.</summary>
internal static class PriceCheck
{
    /// <summary>With fewer values than this, a price's autocorrelation may be low by chance.</summary>
    private const int LeastValues = 30;

    /// <summary>A price stays near its last value, while a return forgets it.</summary>
    private const double LeastPersistence = 0.5;

    /// <summary>Even a bull market falls in more periods than this.</summary>
    private const double LeastShareOfFalls = 0.15;

    /// <summary>How far the median gross return may be from 1, or from 100.</summary>
    private const double GrossMargin = 0.15;

    /// <summary>Under a heading that says "return", a median below this is no total-return index.</summary>
    private const double LeastIndexLevel = 2;

    public static void RefuseReturns(string name, double[] prices, bool wasAsked, string source, ReadLog log)
    {
        var values = new List<double>(prices).FindAll(double.IsFinite);
        var saysReturns = ColumnNames.SaysReturns(name);
        var forgets = values.Count >= LeastValues && Persistence(values) < LeastPersistence;
        if (values.Count == 0 || !(forgets || saysReturns))
        {
            return;
        }

        var isSigned = values.Count(value => value < 0) >= LeastShareOfFalls * values.Count;
        var median = values.Select(Math.Abs).Order().ElementAt(values.Count / 2);
        var saysPrice = ColumnNames.IsPrice(name);
        var isGross = Math.Abs(median - 1) < GrossMargin || (!saysPrice && Math.Abs((median / 100) - 1) < GrossMargin);
        var fitsValues = forgets && (isSigned || isGross || saysReturns);
        var fitsHeading = saysReturns && !wasAsked && (isSigned || median < LeastIndexLevel);
        if (!fitsValues && !fitsHeading)
        {
            return;
        }

        var finding = $"{source}: column '{Names.Clip(name)}' seems to hold returns, not prices.";
        if (isSigned || !(wasAsked || saysPrice))
        {
            throw new HamException($"{finding} Give {Returns.Advice}{(isSigned ? "" : ", or name the column of prices with --price")}.");
        }

        log.Suspect($"{finding} It was read as prices; if that is wrong, so is every estimate. For returns, give {Returns.Advice}.");
    }

    /// <summary>The first autocorrelation of the sizes' ranks, which neither a sign for midpoints nor a misprint disturbs.</summary>
    private static double Persistence(List<double> values)
    {
        const int MostValues = 2000;
        var sizes = Array.ConvertAll(values[..Math.Min(values.Count, MostValues)].ToArray(), Math.Abs);
        var sorted = (double[])sizes.Clone();
        Array.Sort(sorted);
        var ranks = Array.ConvertAll(sizes, size => (double)Array.BinarySearch(sorted, size));
        var mean = ranks.Average();
        var (variation, covariation) = (0.0, 0.0);
        for (var t = 0; t < ranks.Length; t++)
        {
            variation += (ranks[t] - mean) * (ranks[t] - mean);
            covariation += t == 0 ? 0 : (ranks[t - 1] - mean) * (ranks[t] - mean);
        }

        return variation == 0 ? 1 : covariation / variation;
    }
}
