namespace Ham.Tests;

/// <summary>One random walk, written in the shape that a test needs and read back under a study's data settings.</summary>
internal sealed class MadeFiles : IDisposable
{
    private const int Length = 120;
    private readonly Scratch scratch = new();

    public MadeFiles()
    {
        var (random, level) = (new SeededRandom(3), 80.0);
        Prices = [.. Enumerable.Range(0, Length).Select(_ => Math.Round(level *= 1 + ((random.NextIndex(201) - 100) / 5000.0), 2))];
    }

    public double[] Prices { get; }

    public DateOnly[] Months { get; } = [.. Enumerable.Range(0, Length).Select(new DateOnly(2001, 1, 1).AddMonths)];

    public DateOnly[] Days { get; } = [.. Enumerable.Range(0, Length).Select(t => new DateOnly(2001, 1, 1).AddDays((7 * (t / 5)) + (t % 5)))];

    public string Monthly(string header, Func<DateOnly, double, string> row) => string.Join('\n', Months.Zip(Prices, row).Prepend(header));

    public string Daily(string header, Func<DateOnly, double, string> row) => string.Join('\n', Days.Zip(Prices, row).Prepend(header));

    public Study Bind(string text, string settings) =>
        Studies.Bind($"{{data: {{{settings}}}, models: [he-westerhoff], estimators: [gmm]}}", scratch.Write("data.csv", text));

    public MarketData Read(string text, string settings = "") => DataReader.Read(Bind(text, settings).Data);

    /// <summary>Why the whole file cannot be fitted.</summary>
    public string Refusal(string text, string settings = "") => Assert.Throws<HamException>(() =>
    {
        var data = Read(text, settings);
        data.RequireSound(0, data.Length - 1);
    }).Message;

    public void AssertMonthly(MarketData data) => AssertSeries(Months, data);

    public void AssertDaily(MarketData data) => AssertSeries(Days, data);

    public void Dispose() => scratch.Dispose();

    private void AssertSeries(DateOnly[] dates, MarketData data)
    {
        Assert.Equal(dates, data.Dates);
        Assert.Equal(Prices, data.Price);
        Assert.Empty(data.Faults);
        Assert.Empty(data.Warnings);
    }
}
