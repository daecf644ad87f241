namespace Ham.Tests;

public sealed class SuspectDataTests
{
    private const int Rows = 400, Event = 200;

    [Theory]
    [InlineData(100, "slip of units by a factor of 100")]
    [InlineData(0.001, "slip of units by a factor of 1000")]
    [InlineData(1 / 1.5, "unadjusted split")]
    [InlineData(1 / 2.0, "unadjusted split")]
    [InlineData(1 / 7.0, "unadjusted split")]
    [InlineData(3, "reverse split")]
    [InlineData(10, "reverse split")]
    public void A_step_by_a_round_factor_is_dated_in_the_samples_that_hold_it(double factor, string cause)
    {
        var data = Scaled(Walk(), factor);

        Assert.Contains(cause, Message(data));
        Assert.Contains(data.DateAt(Event), Message(data));
        Assert.Empty(data.WarningsFor(0, Event - 1));
        Assert.Empty(data.WarningsFor(Event + 1, Rows - 1));
    }

    [Theory]
    [InlineData(0.795)]
    [InlineData(0.735)]
    [InlineData(0.58)]
    public void A_crash_is_not_suspect(double factor) => Assert.Empty(Scaled(Walk(), factor).WarningsFor(0, Rows - 1));

    [Fact]
    public void A_halving_amid_other_large_moves_is_not_suspect()
    {
        var data = Scaled(Walk(), 0.5);
        data.Price[Event + 1] *= 0.6;

        Assert.Empty(data.WarningsFor(0, Rows - 1));
    }

    [Fact]
    public void One_dividend_in_cents_is_found()
    {
        var data = Walk() with { Dividend = [.. Enumerable.Range(0, Rows).Select(t => t == Event ? 200.0 : 2)] };

        Assert.Contains($"On {data.DateAt(Event)} the dividend goes from 2 to 200", Message(data));
    }

    [Theory]
    [InlineData(Event, Rows - 1, "dead share")]
    [InlineData(Rows - 6, Rows - 1, "dead share")]
    [InlineData(Event, Event + 20, "suspended")]
    public void Padding_is_dated(int from, int to, string cause)
    {
        var data = Walk();
        Array.Fill(data.Price, data.Price[from], from, to - from + 1);

        Assert.Contains($"from {data.DateAt(from)} to {data.DateAt(to)}", Message(data));
        Assert.Contains(cause, Message(data));
        Assert.Empty(data.WarningsFor(0, from));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(1 / 3.0, 2 / 3.0)]
    public void Weekends_carried_forward_or_back_or_interpolated_are_found(double saturday, double sunday)
    {
        var data = Walk(everyDay: true);
        for (var friday = 4; friday + 3 < Rows; friday += 7)
        {
            var change = data.Price[friday + 3] - data.Price[friday];
            data.Price[friday + 1] = Math.Round(data.Price[friday] + (saturday * change), 2);
            data.Price[friday + 2] = Math.Round(data.Price[friday] + (sunday * change), 2);
        }

        Assert.Contains("weekend rows, from 2024-01-06", Message(data));
    }

    [Theory]
    [InlineData(0.01, 0.0)]
    [InlineData(0.06, 0.0)]
    [InlineData(0.02, 0.5)]
    public void Calm_wild_and_thin_markets_that_trade_every_day_pass(double volatility, double idleShare) =>
        Assert.All(Enumerable.Range(1, 50), seed => Assert.Empty(Walk(everyDay: true, seed, volatility, idleShare).WarningsFor(0, Rows - 1)));

    [Fact]
    public void A_simulated_market_is_never_suspect() =>
        Assert.Empty((Scaled(Walk(), 100) with { Columns = new Dictionary<string, string>() }).WarningsFor(0, Rows - 1));

    private static string Message(MarketData data)
    {
        var warning = Assert.Single(data.WarningsFor(0, Rows - 1));
        Assert.Equal("suspect-data", warning.Code);
        return warning.Message;
    }

    private static MarketData Scaled(MarketData data, double factor) =>
        data with { Price = [.. data.Price.Select((price, t) => t < Event ? price : price * factor)] };

    private static MarketData Walk(bool everyDay = false, int seed = 1, double volatility = 0.01, double idleShare = 0)
    {
        var random = new Random(seed);
        var price = new double[Rows];
        price[0] = 80;
        for (var t = 1; t < Rows; t++)
        {
            var normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
            price[t] = random.NextDouble() < idleShare ? price[t - 1] : Math.Round(price[t - 1] * Math.Exp(volatility * normal), 2);
        }

        var days = Enumerable.Range(0, 2 * Rows).Select(new DateOnly(2024, 1, 1).AddDays);
        return new MarketData
        {
            Source = "prices.csv",
            Frequency = Frequency.Daily,
            Dates = [.. days.Where(day => everyDay || day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(Rows)],
            Price = price,
            Columns = new Dictionary<string, string> { ["price"] = "price" },
        };
    }
}
