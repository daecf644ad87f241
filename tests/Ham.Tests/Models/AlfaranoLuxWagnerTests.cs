using Ham.Models.Language;

namespace Ham.Tests;

public sealed class AlfaranoLuxWagnerTests
{
    private const int Traders = 100, Paths = 4096, Days = 2000;

    [Theory]
    [InlineData(0.0003, 0.0014)]
    [InlineData(0.002, 0.0005)]
    [InlineData(0.01, 0.000001)]
    [InlineData(0.01, 0.02)]
    public void The_sentiment_has_the_variances_of_continuous_time_from_the_first_day(double a, double b)
    {
        // The number of optimists is beta-binomial with both shapes a / b, and x reverts at the rate 2 a.
        var variance = ((2 * a / b) + Traders) / (Traders * ((2 * a / b) + 1));
        var varianceOfChange = 2 * variance * (1 - Math.Exp(-2 * a));

        var paths = Simulate(a, b);

        AssertMean(variance, paths.Select(path => path.First * path.First));
        AssertMean(variance, paths.Select(path => path.SumOfSquares / Days));
        AssertMean(varianceOfChange, paths.Select(path => path.SumOfSquaredChanges / Days));
    }

    [Theory]
    [InlineData(0.000001, 0.000001)]
    [InlineData(0.000001, 0.02)]
    [InlineData(0.01, 0.02)]
    public void The_sentiment_stays_in_its_range_at_the_bounds(double a, double b) =>
        Assert.All(Simulate(a, b, days: 200), path => Assert.InRange(path.Largest, 0, 1));

    [Fact]
    public void A_return_is_the_change_in_sentiment_plus_the_news()
    {
        const double A = 0.01, B = 0.01, News = 0.1;
        var variance = ((2 * A / B) + Traders) / (Traders * ((2 * A / B) + 1));

        var returns = Texts.Simulate(Texts.Shipped("alw"), 100_001, A, B, News).Returns();

        AssertMean((2 * variance * (1 - Math.Exp(-2 * A))) + (News * News), returns.Chunk(1000).Select(block => block.Average(r => r * r)));
    }

    private static void AssertMean(double expected, IEnumerable<double> independent)
    {
        double[] values = [.. independent];
        var stdError = Series.StandardDeviation(values) / Math.Sqrt(values.Length);
        Close.Absolute(expected, values.Average(), 4 * stdError);
    }

    private static Sentiment[] Simulate(double a, double b, int days = Days)
    {
        var model = Texts.Compile(Texts.Shipped("alw")).File.AsWritten;
        var optimists = model.PathPlan(12).Kept.Single(variable => variable.Name == "fraction");
        var runner = model.Paths(Paths, 12, data: null);
        var shocks = PathRunner.ShocksFrom(new SeededRandom(1));
        runner.Start([a, b, 0.03], shocks);
        runner.Advance(0, 1, shocks);
        Sentiment[] paths = [.. runner[optimists].ToArray().Select(share => new Sentiment((2 * share) - 1))];
        for (var day = 1; day <= days; day++)
        {
            runner.Advance(day, 1, shocks);
            var shares = runner[optimists];
            for (var path = 0; path < Paths; path++)
            {
                paths[path].Add((2 * shares[path]) - 1);
            }
        }

        return paths;
    }

    /// <summary>Running sums over one path of x.</summary>
    private sealed class Sentiment(double first)
    {
        private double last = first;

        public double First { get; } = first;

        public double SumOfSquares { get; private set; }

        public double SumOfSquaredChanges { get; private set; }

        public double Largest { get; private set; }

        public void Add(double x)
        {
            SumOfSquares += x * x;
            SumOfSquaredChanges += (x - last) * (x - last);
            Largest = Math.Max(Largest, Math.Abs(x));
            last = x;
        }
    }
}
