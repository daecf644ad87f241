namespace Ham.Tests;

internal static class AnnualMarket
{
    /// <summary>A seeded file of the years from 1800, whose log price reverts to the dividend's path. It can lack one row.</summary>
    public static string Write(Scratch scratch, int rows = 200, int without = -1)
    {
        var random = new SeededRandom(7);
        var lines = new List<string> { "year,price,dividend,rate" };
        double dividend = 0, gap = 0;
        for (var row = 0; row < rows; row++)
        {
            dividend += 0.01 + (0.03 * random.NextNormal());
            gap = (0.6 * gap) + (0.08 * random.NextNormal());
            var line = $"{1800 + row},{20 * Math.Exp(dividend + gap):R},{Math.Exp(dividend):R},{random.NextNormal():R}";
            if (row != without)
            {
                lines.Add(line);
            }
        }

        return scratch.Write($"annual-{rows}-{without}.csv", string.Join('\n', lines));
    }
}
