using System.Text.Json.Nodes;

namespace Ham.Tests;

/// <summary>Files in shapes that people have reported, each with what it must give.</summary>
public class SharedCaseTests
{
    [Fact]
    public void Every_case_gives_what_its_list_says()
    {
        var cases = JsonNode.Parse(File.ReadAllText(Case("cases.json")))!.AsObject();

        Assert.NotEmpty(cases);
        Assert.All(cases, entry => Check(entry.Key, entry.Value!));
    }

    [Theory]
    [InlineData("dem2gbp.csv")]
    [InlineData("gbpusd.csv")]
    public void Cumulated_returns_give_back_every_return(string name)
    {
        var path = Files.Shared($"data/peers/{name}");
        double[] returns = [.. File.ReadLines(path).Skip(1).Select(line => double.Parse(line.Split(',')[1]) / 100)];

        var data = DataReader.Read(new DataSpec(path).With("returns", "ret_pct").With("returns-unit", "log-percent"));

        Assert.Equal(returns.Length + 1, data.Length);
        Assert.Empty(data.Faults);
        Assert.All(LogChanges(data).Zip(returns), pair => Assert.Equal(pair.Second, pair.First, 1e-14));
    }

    private static void Check(string name, JsonNode entry)
    {
        var expect = (string)entry["expect"]!;
        string[] names = [.. entry["names"]!.AsArray().Select(item => (string)item!)];
        var flags = ((string)entry["flags"]!).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var settings = string.Join(", ", flags.Chunk(2).Select(flag => $"{flag[0][2..]}: '{flag[1]}'"));
        MarketData data;
        try
        {
            data = DataReader.Read(Studies.Bind($"{{data: {{{settings}}}, models: [he-westerhoff], estimators: [xmm]}}", Case(name)).Data);
            data.RequireSound(0, data.Length - 1);
        }
        catch (HamException refusal) when (expect is "stops" or "either")
        {
            Assert.Contains(names, refusal.Message.Contains);
            return;
        }

        Assert.NotEqual("stops", expect);
        var warnings = data.WarningsFor(0, data.Length - 1);
        if (expect == "warns")
        {
            Assert.Contains(warnings, warning => warning.Code == WarningCodes.SuspectData && names.Any(warning.Message.Contains));
            return;
        }

        // Cumulated returns differ from the clean prices by a factor, and by their rounding to ten decimals.
        var clean = DataReader.Read(new(Case((string)entry["clean"]!)));
        Assert.Equal(clean.Dates, data.Dates);
        Assert.All(LogChanges(clean).Zip(LogChanges(data)), pair => Assert.Equal(pair.First, pair.Second, 1e-11));
        Assert.Equal(flags.Contains("--returns") ? 100 : clean.Price[0], data.Price[0]);
        Assert.Null(data.Dividend);
        Assert.Empty(warnings);
    }

    private static IEnumerable<double> LogChanges(MarketData data) =>
        data.Price.Zip(data.Price.Skip(1), (before, after) => Math.Log(after) - Math.Log(before));

    private static string Case(string name) => Files.Shared($"data/cases/{name}");
}
